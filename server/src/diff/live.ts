import type { Dialect } from "../db/dialect";
import type { Column, Schema, Table } from "../model/schema";

/** A live schema, indexed by name under its database's rules on letter case. */
export interface LiveDatabase {
  schema: Schema;
  dialect: Dialect;
  /** What people call it: `kennel.sqlite`. */
  label: string;
  /** A table or view. Without `schema`, the first on the search path. */
  table(name: string, schema?: string): Table | undefined;
  tablesIn(schema?: string): Table[];
  column(table: Table, name: string): Column | undefined;
  /** Whether a query on it surely fails. False too where the catalogue would not have shown it. */
  lacksTable(name: string, schema?: string): boolean;
  lacksColumn(table: Table, name: string): boolean;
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
  const searchPath = schema.searchPath?.length ? schema.searchPath.map(schemaKey) : [schemaKey(undefined)];
  const searched = (inSchema: string | undefined): string[] =>
    inSchema === undefined ? searchPath : [schemaKey(inSchema)];
  const fullyListed = schema.fullyListed?.map(schemaKey);

  function table(name: string, inSchema?: string): Table | undefined {
    const folded = foldTable(name);
    for (const key of searched(inSchema)) {
      const found = tables.get(key)?.get(folded);
      if (found) return found;
    }
    return undefined;
  }

  function column(of: Table, name: string): Column | undefined {
    if (!columns.has(of)) columns.set(of, new Map(of.columns.map((each) => [foldColumn(each.name), each])));
    return columns.get(of)?.get(foldColumn(name));
  }

  return {
    schema,
    dialect,
    label,
    table,
    tablesIn: (inSchema) => searched(inSchema).flatMap((key) => [...(tables.get(key)?.values() ?? [])]),
    column,
    lacksTable: (name, inSchema) =>
      !table(name, inSchema) &&
      !dialect.isSystemTable?.(name, inSchema) &&
      searched(inSchema).every((key) => fullyListed?.includes(key) ?? true),
    lacksColumn: (of, name) =>
      !column(of, name) && !of.mayHideColumns && !dialect.pseudoColumns(of).includes(foldColumn(name)),
  };
}
