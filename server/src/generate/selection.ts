/** Which tables a request means. */
import { closest, distance } from "fastest-levenshtein";
import type { Dialect } from "../db/dialect";
import type { TableRef } from "../model/draft";
import { groupBy } from "../model/groups";
import { escapeRegExp } from "../model/names";
import type { Schema, Table } from "../model/schema";

const bookkeepingTables = new Set(
  `__diesel_schema_migrations __drizzle_migrations __efmigrationshistory __efmigrationslock _prisma_migrations
  _sqlx_migrations alembic_version ar_internal_metadata databasechangelog databasechangeloglock django_migrations
  flyway_schema_history goose_db_version knex_migrations knex_migrations_lock kysely_migration kysely_migration_lock
  mikro_orm_migrations query-result-cache schema_migrations sequelizemeta typeorm_metadata typeorm_migrations`.split(
    /\s+/,
  ),
);

/** A table called `migrations` may be about birds, so its columns must agree. */
const migrationColumns = new Set(["id", "name", "timestamp", "migration", "batch", "run_on", "up", "down"]);

function isBookkeeping(table: Table): boolean {
  const name = table.name.toLowerCase();
  if (name === "migrations") return table.columns.every((column) => migrationColumns.has(column.name.toLowerCase()));
  return bookkeepingTables.has(name);
}

/** Such a table is chosen only by its exact name. */
export function leftOutByDefault(table: Table): "bookkeeping" | "partition" | undefined {
  return table.partitionOf ? "partition" : isBookkeeping(table) ? "bookkeeping" : undefined;
}

/** What people call a table, and what chooses it: its name, after the schema's unless that is the default one. */
export function labelOf({ schema, name }: TableRef, { defaultSchema }: Schema): string {
  return schema === undefined || schema === defaultSchema ? name : `${schema}.${name}`;
}

/** Throws for a name or pattern that matches nothing. */
export function selectTables(
  schema: Schema,
  dialect: Dialect,
  wanted: string[] | undefined,
): { chosen: Table[]; leftOut: Table[] } {
  if (wanted?.length === 0) throw new Error("No tables were chosen.");
  const { tables } = schema;
  const fold = (name: string): string => dialect.foldName(name, "table", schema);
  // A database may cut a long name short, so the two parts are folded apart.
  const foldPath = (path: string): string => path.split(".").map(fold).join(".");
  const pathOf = (table: Table): string => (table.schema === undefined ? table.name : `${table.schema}.${table.name}`);
  const spellings = [(table: Table): string => labelOf(table, schema), pathOf, (table: Table): string => table.name];
  const lookups = spellings.map((spell) => groupBy(wanted ? tables : [], (table) => foldPath(spell(table))));

  const named = new Set<Table>();
  const matched = new Set(wanted ? [] : tables);
  for (const name of wanted ?? []) {
    const exact = lookups.map((lookup) => lookup.get(foldPath(name))).find((found) => found !== undefined);
    if (exact && exact.length > 1)
      throw new Error(`Several schemas have a table named "${name}". Choose from: ${exact.map(pathOf).join(", ")}.`);
    if (exact) named.add(exact[0]);
    else for (const table of tablesMatching(name)) matched.add(table);
  }
  return {
    chosen: tables.filter((table) => named.has(table) || (matched.has(table) && !leftOutByDefault(table))),
    leftOut: tables.filter((table) => !named.has(table) && matched.has(table) && leftOutByDefault(table)),
  };

  function tablesMatching(pattern: string): Table[] {
    if (!pattern.includes("*"))
      throw new Error(`The database has no table or view named "${pattern}".${suggestion(pattern, schema)}`);
    const expression = new RegExp(`^${foldPath(pattern).split(/\*+/).map(escapeRegExp).join(".*")}$`, "s");
    const spell = (table: Table): string => (pattern.includes(".") ? pathOf(table) : table.name);
    const matches = tables.filter((table) => expression.test(foldPath(spell(table))));
    if (matches.length === 0) throw new Error(`The database has no table or view that matches "${pattern}".`);
    return matches;
  }
}

function suggestion(name: string, schema: Schema): string {
  if (schema.tables.length === 0) return "";
  const labels = schema.tables.map((table) => labelOf(table, schema));
  const names = new Map(labels.map((label) => [label.toLowerCase(), label]));
  const nearest = closest(name.toLowerCase(), [...names.keys()]);
  const isNear = distance(name.toLowerCase(), nearest) <= Math.ceil(name.length / 3);
  return isNear ? ` Did you mean "${names.get(nearest)}"?` : "";
}
