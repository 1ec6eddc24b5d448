import type { Entity, Property } from "../../../model/entity";
import { isUnknown } from "../../../model/unknown";
import { isCertain } from "../../../orm/entities";
import { isPrimary, primaryProperties } from "../../../orm/mikro-orm/schema/columns";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { mayBeSet } from "../../../orm/options";
import { placeOfOption } from "../../../model/values";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { licensed } from "./examples";
import { throwsAtStart } from "./questions";
import { targetKeysOf } from "./target-keys";

export const referencedColumnNotUnique: Rule = {
  id: "referenced-column-not-unique",
  orm: "mikro-orm",
  summary: "`targetKey` names a property that is not unique.",
  page: {
    explanation:
      "The property must be the whole primary key, or be unique by itself. A part of a composite key or constraint " +
      "is not enough, and MikroORM throws at start.\n\nThe fixes make it unique, or refer to the primary key.",
    wrong: licensed("", "licenceNumber"),
    right: licensed(", unique: true", "licenceNumber"),
  },
  check: (entity, { unit }) =>
    targetKeysOf(entity, unit).flatMap(({ relation, target, referenced }): RuleFinding[] => {
      if (!referenced || mayBeUnique(referenced, target)) return [];
      return [
        {
          severity: "error",
          message: `${label(relation)} refers to ${label(referenced)}, which is not unique. ${throwsAtStart}`,
          at: placeOfOption(relation, "targetKey"),
          related: [{ at: referenced.member.nameAt, message: `${label(referenced)} is declared here.` }],
          fixes: [
            ...offer(`Make ${target.name}.${referenced.name} unique`, setOptions(referenced, { unique: true })),
            ...offer("Refer to the primary key", setOptions(relation, { targetKey: undefined })),
          ],
        },
      ];
    }),
};

function mayBeUnique(property: Property, entity: Entity): boolean {
  if (!isCertain(property, entity) || mayBeSet(property, "unique")) return true;
  if (property.kind === "relation" && property.cardinality === "one-to-one") return true;
  if (isPrimary(property) !== false && primaryProperties(entity).length <= 1) return true;
  return entity.constraints.some(({ kind, properties }) => {
    if (kind !== "unique" || isUnknown(properties)) return kind === "unique";
    return properties.length === 1 && (isUnknown(properties[0]!.value) || properties[0]!.value === property.path);
  });
}
