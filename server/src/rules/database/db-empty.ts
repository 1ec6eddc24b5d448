import { refKey } from "../../model/facts";
import type { Table } from "../../model/schema";
import type { Rule, RuleContext } from "../rule";
import { differencesOf } from "./live-names";
import { hint, outcome, warning } from "./outcome";

export const dbEmpty: Rule = {
  id: "db-empty",
  summary: "The database has no tables yet.",
  page: {
    explanation: `The database has no tables, or only the ORM's own, such as its table of migrations. One warning on the
unit's first entity stands for all the missing tables.`,
    wrong: `import { Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}`,
    right: `import { Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}`,
    migration:
      "-- Run the migrations; the entity stays as it is.\nCREATE TABLE dog (id integer PRIMARY KEY AUTOINCREMENT NOT NULL);",
    given: { sql: "CREATE TABLE migrations (id integer PRIMARY KEY, timestamp bigint, name varchar);" },
  },
  check(entity, context) {
    if (!isEmpty(context) || context.shared(firstWithMissingTable) !== refKey(entity.ref)) return [];
    const { implied } = differencesOf("table-missing", entity, context)[0]!;
    const effect = warning("Every query fails until they are created.");
    const { severity, text } = outcome(implied, effect, hint("creates them"), context);
    const message = `${context.database!.label} is empty: it has none of the entities' tables. ${text}`;
    return [{ severity, message, at: implied.origin?.at ?? entity.nameAt, fixes: [] }];
  },
};

/** Extensions bring views of their own. */
export function isEmpty({ database, unit, mappingsOf }: RuleContext): boolean {
  const isIncidental = (table: Table): boolean =>
    table.kind === "view" ? mappingsOf(table).length === 0 : unit.sync.isBookkeeping(table.name);
  if (!database) return false;
  const { tables } = database.schema;
  // With views alone, an entity's name may be a slip for one of them.
  return tables.every(isIncidental) && (tables.length === 0 || tables.some(({ kind }) => kind === "table"));
}

function firstWithMissingTable(context: RuleContext): string | undefined {
  const { unit } = context;
  const first = unit.entityRefs().find((ref) => {
    const entity = unit.entity(ref);
    return entity && differencesOf("table-missing", entity, context).length > 0;
  });
  return first && refKey(first);
}
