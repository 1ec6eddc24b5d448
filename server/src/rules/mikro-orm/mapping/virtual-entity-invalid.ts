import { isToMany, type Entity, type Property } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { isVirtual } from "../../../orm/mikro-orm/read/entity";
import { isPrimary } from "../../../orm/mikro-orm/schema/columns";
import { renameDecorator } from "../../../orm/mikro-orm/spelling/imports";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { Changes } from "../../../orm/spelling";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { example } from "../example";
import { keylessEntity } from "./examples";
import { certainProperties, throwsAtStart } from "./questions";

const virtual = (decorator: string): string =>
  example(
    keylessEntity(
      "GoodDog",
      [`@${decorator}({ type: "integer" })\nid!: number;`],
      '@Entity({ expression: "select id from dog where good" })',
    ),
  );

export const virtualEntityInvalid: Rule = {
  id: "virtual-entity-invalid",
  orm: "mikro-orm",
  summary: "A virtual entity has a primary key or a to-many relation.",
  page: {
    explanation:
      "An entity with an `expression` and no `view` has no identity, so it can have neither. MikroORM throws at " +
      "start.\n\nThe fixes make the key a plain property or, in version 7, make the entity a view.",
    wrong: virtual("PrimaryKey"),
    right: virtual("Property"),
  },
  check: (entity, { unit }) =>
    (isVirtual(entity) && !entity.options.rest ? certainProperties(entity) : []).flatMap((property): RuleFinding[] => {
      const isKey = isPrimary(property) === true;
      if (!isKey && !(property.kind === "relation" && isToMany(property))) return [];
      // An inherited property is right for the base's other heirs.
      const isOwn = sameRef(property.declaredIn, entity.ref);
      return [
        {
          severity: "error",
          message: `${label(property)} is ${isKey ? "a primary key" : "a to-many relation"}, which the virtual entity \`${entity.name}\` cannot have. ${throwsAtStart}`,
          at: isOwn ? property.decorator.nameAt : entity.nameAt,
          fixes: [
            ...(isKey && isOwn ? offer("Make it a plain property", unkey(property, unit)) : []),
            ...asView(entity, unit),
          ],
        },
      ];
    }),
};

function unkey(property: Property, unit: UnitModel): Changes {
  const { decorator } = property;
  return decorator.name === "PrimaryKey"
    ? renameDecorator(contextOf(unit), decorator, "Property")
    : setOptions(property, { primary: undefined });
}

function asView(entity: Entity, unit: UnitModel): Fix[] {
  const isSql = entity.options.entries.get("expression")?.kind === "literal";
  return contextOf(unit).isV7 && isSql ? offer(`Make ${entity.name} a view`, setOptions(entity, { view: true })) : [];
}
