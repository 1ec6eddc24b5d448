import type { Entity, RelationProperty } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { textOption, placeOfOption } from "../../../model/values";
import { isPrimary } from "../../../orm/mikro-orm/schema/columns";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import type { UnitModel } from "../../../orm/unit-model";
import { comesFrom } from "../../shared/key-columns";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { certainProperties, retype } from "./questions";

export const setNullOnRequired: Rule = {
  id: "set-null-on-required",
  orm: "mikro-orm",
  summary: "A foreign key has the rule `set null`, but its column is NOT NULL.",
  page: {
    explanation:
      "MySQL and MariaDB refuse to create such a key. PostgreSQL and SQLite create it, and refuse to delete or " +
      "update a row that is referred to. The columns of a pivot table are never nullable.\n\nThe fixes make the " +
      "relation nullable, or change the rule.",
    wrong: ownerAndDog([], ['@ManyToOne(() => Owner, { deleteRule: "set null" })\nowner!: Owner;']),
    right: ownerAndDog([], ['@ManyToOne(() => Owner, { deleteRule: "set null", nullable: true })\nowner?: Owner;']),
  },
  check: (entity, { unit }) =>
    certainProperties(entity).flatMap((property) =>
      property.kind === "relation" ? findings(property, entity, unit) : [],
    ),
};

function requiredColumn(relation: RelationProperty, entity: Entity, unit: UnitModel): string | undefined {
  const tables = unit.tablesOf(unit.rootOf(entity)).filter(({ managed }) => managed !== false);
  const required = tables.flatMap(({ foreignKeys, columns }) => {
    const names = foreignKeys.filter((key) => comesFrom(key, relation)).flatMap((key) => ifKnown(key.columns) ?? []);
    return names.filter((name) => columns.some((column) => column.name === name && column.nullable === false));
  });
  return required[0];
}

function findings(relation: RelationProperty, entity: Entity, unit: UnitModel): RuleFinding[] {
  const { options, member } = relation;
  const keys = ["deleteRule", "updateRule"].filter(
    (key) => ifKnown(textOption(options, key))?.toLowerCase() === "set null",
  );
  const column = keys.length > 0 ? requiredColumn(relation, entity, unit) : undefined;
  if (column === undefined) return [];
  const effect = /mysql|mariadb/.test(unit.info.dialect ?? "")
    ? "The database refuses the foreign key."
    : `${keys[0] === "deleteRule" ? "Deleting" : "Changing the key of"} a row that is referred to fails.`;
  // Under reflection, a union would hide a target that the decorator does not name.
  const canRetype = member.annotation && !member.optional && options.entries.has("entity");
  const nullable = [setOptions(relation, { nullable: true }), canRetype ? retype(member, { nullable: true }) : []];
  return [
    {
      severity: "error",
      message: `${label(relation)} has \`${keys[0]}: "set null"\`, but \`${column}\` is NOT NULL. ${effect}`,
      at: placeOfOption(relation, keys[0]!),
      fixes: [
        ...(relation.join && isPrimary(relation) === false ? offer("Make the key nullable", ...nullable) : []),
        ...["restrict", "cascade"].flatMap((rule) =>
          offer(`Change the rule to ${rule}`, setOptions(relation, Object.fromEntries(keys.map((key) => [key, rule])))),
        ),
      ],
    },
  ];
}
