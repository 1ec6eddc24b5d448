import type { Dialect } from "../db/dialect";
import type { Column, Schema, Table } from "../model/schema";

/** A live schema, indexed by name under its database's rules on letter case. */
export interface LiveDatabase {
  schema: Schema;
  dialect: Dialect;
  /** What people call it: `kennel.sqlite`. */
  label: string;
  /** A table or view. Without `schema`, in the default one. */
  table(name: string, schema?: string): Table | undefined;
  tablesIn(schema?: string): Table[];
  column(table: Table, name: string): Column | undefined;
}

export function liveDatabase(schema: Schema, dialect: Dialect, label: string): LiveDatabase {
  const foldTable = (name: string): string => dialect.foldName(name, "table", schema);
  const foldColumn = (name: string): string => dialect.foldName(name, "column", schema);
  // Where a database has no schemas, an ORM ignores the one that an entity names.
  const schemaKey = (name: string | undefined): string =>
    schema.defaultSchema === undefined ? "" : foldTable(name ?? schema.defaultSchema);

  const tables = new Map<string, Map<string, Table>>();
  for (const table of schema.tables) {
    const key = schemaKey(table.schema);
    tables.set(key, (tables.get(key) ?? new Map<string, Table>()).set(foldTable(table.name), table));
  }
  const columns = new Map<Table, Map<string, Column>>();

  return {
    schema,
    dialect,
    label,
    table: (name, inSchema) => tables.get(schemaKey(inSchema))?.get(foldTable(name)),
    tablesIn: (inSchema) => [...(tables.get(schemaKey(inSchema))?.values() ?? [])],
    column(table, name) {
      if (!columns.has(table))
        columns.set(table, new Map(table.columns.map((column) => [foldColumn(column.name), column])));
      return columns.get(table)?.get(foldColumn(name));
    },
  };
}
