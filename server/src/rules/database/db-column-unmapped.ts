import type { DifferenceOf } from "../../diff/difference";
import { liveTableOf } from "../../diff/differences";
import { relationsOf } from "../../model/entity";
import { mainTable, targetEntity } from "../../orm/entities";
import { label, type Rule, type RuleContext, type RuleFinding } from "../rule";
import { differencesOf, meantColumns } from "./live-names";
import { code, error, fixesFor, hint, outcome, syncDoes, warning } from "./outcome";

type Unmapped = DifferenceOf<"column-unmapped">;

export const dbColumnUnmapped: Rule = {
  id: "db-column-unmapped",
  summary: "A table has a column that no property maps.",
  page: {
    explanation: `The table has a column that no entity of the unit maps. It is an error when the column is required and has no default,
since every insert fails, and a hint otherwise. It is a hint too where a \`BEFORE INSERT\` trigger may fill it.

Fix: add the property or relation.`,
    wrong: `import { Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}`,
    right: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}`,
    given: { sql: "CREATE TABLE dog (id integer PRIMARY KEY AUTOINCREMENT NOT NULL, name varchar NOT NULL);" },
  },
  check: (entity, context) =>
    differencesOf("column-unmapped", entity, context)
      .filter((unmapped) => unmapped.implied.origin && !followsFromOtherMistake(unmapped, context))
      .map((unmapped) => finding(unmapped, context)),
};

function followsFromOtherMistake(unmapped: Unmapped, context: RuleContext): boolean {
  const { implied, live, actual, renamedTo } = unmapped;
  if (renamedTo || (!implied.primaryKey && live.primaryKey?.columns.includes(actual.name))) return true;
  const missing = differencesOf("column-missing", implied.origin!.entity, context);
  const isMeant = missing.some((each) => each.implied === implied && meantColumns(each, context)[0] === actual.name);
  return isMeant || isKeyOfOwnerlessRelation(unmapped, context);
}

/** A one-to-one that neither side owns maps no column. */
function isKeyOfOwnerlessRelation({ implied, live, actual }: Unmapped, { unit, database }: RuleContext): boolean {
  const key = live.foreignKeys.find(({ columns }) => columns.includes(actual.name));
  if (!key) return false;
  return relationsOf(implied.origin!.entity).some((relation) => {
    const target = relation.cardinality === "one-to-one" && !relation.join ? targetEntity(relation, unit) : undefined;
    const table = mainTable(target, unit);
    if (!table || relationsOf(target!).some(({ path, join }) => path === relation.inverse?.value && join)) return false;
    return liveTableOf(table, database!) === database!.table(key.target.name, key.target.schema);
  });
}

function finding(unmapped: Unmapped, context: RuleContext): RuleFinding {
  const { implied, live, actual, required } = unmapped;
  const { role, entity, property, at } = implied.origin!;
  const mapper = role === "link-table" && property ? label(property) : `\`${entity.name}\``;
  const dropping = "drops it with its data";
  const effect = required
    ? error("It is required and has no default, so every insert fails.")
    : hint(`It is never loaded. ${syncDoes(dropping, context)}`);
  const { severity, text } = outcome(implied, effect, warning(dropping), context);
  return {
    severity,
    message: `${code(live.name)} in ${context.database!.label} has a column ${code(actual.name)} that ${mapper} does not map. ${text}`,
    at,
    subject: actual.name,
    fixes: fixesFor([unmapped], context),
  };
}
