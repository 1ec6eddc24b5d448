/** Which tables a request means. */
import { closest, distance } from "fastest-levenshtein";
import type { Table } from "../model/schema";

export type FoldName = (name: string, of: "table" | "column") => string;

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

/** Bookkeeping tables are chosen only by their exact name. Throws for a name or pattern that matches nothing. */
export function selectTables(
  tables: Table[],
  wanted: string[] | undefined,
  fold: FoldName,
): { chosen: Table[]; bookkeeping: Table[] } {
  if (wanted?.length === 0) throw new Error("No tables were chosen.");
  const byName = new Map(tables.map((table) => [fold(table.name, "table"), table]));
  const named = new Set<Table>();
  const matched = new Set(wanted ? [] : tables);
  for (const name of wanted ?? []) {
    const exact = byName.get(fold(name, "table"));
    if (exact) named.add(exact);
    else for (const table of tablesMatching(name, tables, fold)) matched.add(table);
  }
  return {
    chosen: tables.filter((table) => named.has(table) || (matched.has(table) && !isBookkeeping(table))),
    bookkeeping: tables.filter((table) => !named.has(table) && matched.has(table) && isBookkeeping(table)),
  };
}

function tablesMatching(pattern: string, tables: Table[], fold: FoldName): Table[] {
  if (!pattern.includes("*")) {
    throw new Error(`The database has no table or view named "${pattern}".${suggestion(pattern, tables)}`);
  }
  const literals = fold(pattern, "table").split(/\*+/);
  const expression = new RegExp(`^${literals.map(escapeRegExp).join(".*")}$`, "s");
  const matches = tables.filter((table) => expression.test(fold(table.name, "table")));
  if (matches.length === 0) throw new Error(`The database has no table or view that matches "${pattern}".`);
  return matches;
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function suggestion(name: string, tables: Table[]): string {
  if (tables.length === 0) return "";
  const names = new Map(tables.map((table) => [table.name.toLowerCase(), table.name]));
  const nearest = closest(name.toLowerCase(), [...names.keys()]);
  const isNear = distance(name.toLowerCase(), nearest) <= Math.ceil(name.length / 3);
  return isNear ? ` Did you mean "${names.get(nearest)}"?` : "";
}
