import type { Entity } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { spanKey } from "../../../model/span";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { flagOption, textOption } from "../../../model/values";
import { allEntities } from "../../../orm/entities";
import { tableNameOf } from "../../../orm/mikro-orm/schema/names";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { entitiesMapping } from "../../shared/table-claims";
import { offer, type Rule } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { isChecked, throwsAtStart } from "./questions";

const pets = (table: string): string => example(entity("Dog"), entity("Cat", [], `@Entity({ tableName: "${table}" })`));

export const duplicateTableName: Rule = {
  id: "duplicate-table-name",
  orm: "mikro-orm",
  summary: "Two entities have one table.",
  page: {
    explanation:
      "MikroORM throws at start, unless they are of one inheritance tree or `discovery.checkDuplicateTableNames` " +
      "is off. It is a hint when no configuration is known to list both.\n\nThe fix names the table after its entity.",
    wrong: pets("dog"),
    right: pets("cat"),
  },
  check(checked, context) {
    const { unit } = context;
    const [table] = unit.tablesOf(checked);
    const mappers = (table ? entitiesMapping(table, context) : [])
      .map((mapper) => mapper.entity)
      .filter((other) => identityOf(other, unit) === identityOf(checked, unit));
    // The table belongs to the entity that is named after it, or else to the first.
    const first = mappers.find((other) => usualName(other, unit) === table!.name) ?? mappers[0];
    if (!first || sameRef(first.ref, checked.ref) || identityOf(checked, unit) === undefined) return [];
    if (!isChecked(unit, "checkDuplicateTableNames") || checked.decorator.condition) return [];
    if (!contextOf(unit).isV7 && !isChecked(unit, "checkDuplicateEntities")) return [];
    // Several configurations of one unit may each list one of them.
    const isListed = unit.registration() === "classes" && unit.definitions().length === 1;
    const isSure = isListed || unit.registration() === "patterns";
    // What one function makes twice is meant for two applications.
    if (!isSure && spanKey(first.at) === spanKey(checked.at)) return [];
    const name = ifKnown(usualName(checked, unit));
    const isFree = !allEntities(unit).some((other) => tableNameOf(contextOf(unit), other).name === name);
    return [
      {
        severity: isSure ? "error" : "hint",
        message: `\`${checked.name}\` and \`${first.name}\` both have the table \`${String(table!.name)}\`. ${isSure ? throwsAtStart : "MikroORM throws if one configuration has both."}`,
        at: table!.origin!.at,
        related: [{ at: first.tableName?.at ?? first.nameAt, message: `\`${first.name}\` has it here.` }],
        fixes:
          name && isFree
            ? offer(`Name the table ${name}`, setOptions(checked, { tableName: name, collection: undefined }))
            : [],
      },
    ];
  },
};

function usualName({ name }: Entity, unit: UnitModel): ReturnType<typeof tableNameOf>["name"] {
  return contextOf(unit).naming("classToTableName", name);
}

/** MikroORM compares the schema and the name as they are written. Undefined for an entity that it leaves out. */
function identityOf(checked: Entity, unit: UnitModel): string | undefined {
  const schema = textOption(checked.options, "schema");
  const name = checked.tableName?.value ?? usualName(checked, unit);
  if (isUnknown(schema) || isUnknown(name) || schema === "*" || flagOption(checked.options, "abstract"))
    return undefined;
  return `${schema ?? ""} ${name}`;
}
