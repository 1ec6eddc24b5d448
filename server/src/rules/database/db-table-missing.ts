import { liveTableOf, type DifferenceOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import type { RelationProperty } from "../../model/entity";
import type { Fix } from "../../model/finding";
import type { ImpliedTable, Origin, Table } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import type { LinkColumnNames } from "../../orm/spelling";
import { allEntities, mainTable } from "../../orm/entities";
import { nearest } from "../nearest";
import { didYouMean, label, offer, type Rule, type RuleContext, type RuleFinding } from "../rule";
import { isEmpty } from "./db-empty";
import { columnsReferring, differencesOf, referencedTable, renaming } from "./live-names";
import { code, error, fixesFor, hint, optionAt, outcome, warning } from "./outcome";

type Missing = DifferenceOf<"table-missing">;

export const dbTableMissing: Rule = {
  id: "db-table-missing",
  summary: "The database has no such table, view or link table.",
  page: {
    explanation: `The database has no table, view or link table of that name, so queries on it fail. A link table whose default name is
made from it is not reported. A missing PostgreSQL schema is reported once, on its first table.

Fix: change to a table with a similar name. A link table is also found by its foreign keys.`,
    wrong: `import { Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}`,
    right: `import { Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity("dogs")
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}`,
    given: { sql: "CREATE TABLE dogs (id integer PRIMARY KEY AUTOINCREMENT NOT NULL);" },
  },
  check(entity, context) {
    const all = differencesOf("table-missing", entity, context);
    if (all.length === 0 || isEmpty(context)) return [];
    return all.flatMap((missing) => {
      const { origin } = missing.implied;
      if (!origin) return [];
      if (missing.schemaMissing) return wholeSchema(missing, origin, context);
      if (origin.role === "entity") return [entityTable(missing, origin, context)];
      if (origin.property?.kind === "relation") return linkTable(missing, origin, origin.property, context);
      // The ORM names a table of its own, such as a tree's closure table, after the entity's.
      if (all.some(({ implied }) => implied.origin?.role === "entity")) return [];
      return [finding(missing, "table", `Queries that \`${entity.name}\` needs it for fail.`, [], context)];
    });
  },
};

/** An empty table beside the one that was meant hides its rows. */
function finding(
  missing: Missing,
  what: string,
  effect: string,
  meant: Table[],
  context: RuleContext,
  fixes: Fix[] = [],
): RuleFinding {
  const { implied } = missing;
  const mending = meant.length > 0 && implied.kind === "table" ? warning("creates an empty one") : hint("creates it");
  const { severity, text } = outcome(implied, error(effect), mending, context);
  const message = `${absence(what, missing, context.database!)} ${text}${didYouMean(meant[0]?.name)}`;
  return { severity, message, at: implied.origin!.at, fixes: fixesFor([missing], context, fixes) };
}

/** The names of the tables in each missing schema. */
function tablesByMissingSchema(context: RuleContext): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const entity of allEntities(context.unit)) {
    for (const { schema = "", schemaMissing, name } of differencesOf("table-missing", entity, context))
      if (schemaMissing) found.set(schema, [...(found.get(schema) ?? []), name]);
  }
  return found;
}

/** Reported on its first table. The ORM's sync creates no schemas. */
function wholeSchema(missing: Missing, { role, entity, property, at }: Origin, context: RuleContext): RuleFinding[] {
  const { schema = "", name } = missing;
  const { label: database, schema: live } = context.database!;
  const [first = name, ...others] = context.shared(tablesByMissingSchema).get(schema) ?? [];
  if (first !== name) return [];
  const more = others.length > 0 ? ` and ${others.length} more of its tables` : "";
  const [meant] = nearest(schema, live.schemas ?? [], (each) => each);
  const declared = role === "link-table" && property?.kind === "relation" ? property.linkTable : entity;
  return [
    {
      severity: "error",
      message: `${database} has no schema ${code(schema)}. Every query on ${code(name)}${more} fails.${didYouMean(meant)}`,
      at: optionAt(declared, "schema", "database") ?? at,
      fixes: fixesFor([missing], context),
    },
  ];
}

function absence(what: string, { name, schema }: Missing, database: LiveDatabase): string {
  const qualified = schema === undefined || database.schema.defaultSchema === undefined ? name : `${schema}.${name}`;
  return `${database.label} has no ${what} \`${qualified}\`.`;
}

function columnsFound(implied: ImpliedTable, live: Table, database: LiveDatabase): number {
  return implied.columns.filter(({ name }) => typeof name === "string" && database.column(live, name)).length;
}

function entityTable(missing: Missing, { entity }: Origin, context: RuleContext): RuleFinding {
  const { implied, name, schema } = missing;
  const database = context.database!;
  const meant = nearest(name, database.tablesIn(schema), (table) => table.name).sort(
    (a, b) => columnsFound(implied, b, database) - columnsFound(implied, a, database),
  );
  const fixes = meant.flatMap((table) =>
    offer(
      `Change to ${table.name}`,
      context.unit.spelling.renameTable(entity, renaming(name, table.name, "table", database)),
    ),
  );
  return finding(missing, implied.kind, `Every query on \`${entity.name}\` fails.`, meant, context, fixes);
}

function linkTable(missing: Missing, origin: Origin, relation: RelationProperty, context: RuleContext): RuleFinding[] {
  const { unit } = context;
  const database = context.database!;
  const ends = [referencedTable(origin, "owner", unit), referencedTable(origin, "inverse", unit)];
  const liveEnds = ends.map((end) => end && liveTableOf(end, database));
  // A default name is made of the two tables' names, so a wrong one of those is the cause.
  if (!relation.linkTable?.name && liveEnds.includes(undefined)) return [];

  const tables = database.tablesIn(missing.schema).filter((table) => !liveEnds.includes(table));
  const keysOf = (table: Table): string[][] => ends.map((end) => columnsReferring(table, end, database));
  const linking = tables.filter((table) => {
    const keys = table.foreignKeys.length === 2 && table.columns.length <= 4 ? keysOf(table) : [[]];
    return keys.every((columns) => columns.length > 0) && new Set(keys.flat()).size === 2;
  });
  const near = nearest(missing.name, tables, (table) => table.name);
  const meant = [...new Set([...near.filter((table) => linking.includes(table)), ...linking, ...near])].slice(0, 3);

  const ownerTable = ifKnown(mainTable(origin.entity, unit)?.name);
  const rename = (table: Table): Fix[] => {
    const name = renaming(missing.name, table.name, "table", database);
    const columns =
      columnsFound(missing.implied, table, database) < missing.implied.columns.length ? soleKeys(keysOf(table)) : {};
    const changes =
      ownerTable === undefined
        ? undefined
        : unit.spelling.renameLinkTable(unit.rootOf(origin.entity), ownerTable, relation, name, columns);
    return offer(`Change to ${table.name}`, changes);
  };
  const effect = `Loading or saving ${label(relation)} fails.`;
  return [finding(missing, "link table", effect, meant, context, meant.flatMap(rename))];
}

function soleKeys(keys: string[][]): LinkColumnNames {
  const [owner, inverse] = keys.map((columns) => (columns.length === 1 ? columns[0] : undefined));
  return { owner, inverse };
}
