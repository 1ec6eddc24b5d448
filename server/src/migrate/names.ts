/**
 * All changes are planned under the names that the database has, and renames come after them. The database then carries
 * a new name into its own triggers, views and keys, whose SQL need not be understood here.
 */
import { withNames } from "../db/ddl-mentions";
import type { LiveDatabase } from "../diff/live";
import { qualifiedKey } from "../model/names";
import type { ImpliedTable, Schema, Table } from "../model/schema";
import { ifKnown, isUnknown, mapKnown, type Maybe } from "../model/unknown";

export interface FormerNames {
  /** The live table that an implied one is renamed from, by the key of its new name. */
  tables: Map<string, Table>;
  /** From the new name of a column to its former one. */
  columns: Map<Table, Map<string, string>>;
}

/** Leaves out the default schema, so that a migration also runs on a database of another name. */
export function localTable<T extends ImpliedTable>(table: T, { defaultSchema }: Schema): T {
  const local = <Part extends { schema?: unknown }>(part: Part): Part =>
    part.schema !== undefined && part.schema === defaultSchema ? { ...part, schema: undefined } : part;
  return {
    ...local(table),
    columns: table.columns.map((it) => (it.enum && !isUnknown(it.enum) ? { ...it, enum: local(it.enum) } : it)),
    foreignKeys: table.foreignKeys.map((key) => ({ ...key, target: mapKnown(key.target, local) })),
  };
}

export function underLiveNames(table: ImpliedTable, former: FormerNames, database: LiveDatabase): ImpliedTable {
  const { name, schema } = table;
  if (isUnknown(name) || isUnknown(schema)) return table;
  const find = (place: { name: string; schema?: string }): Table | undefined =>
    former.tables.get(qualifiedKey(place)) ?? database.table(place.name, place.schema);
  const columnOf = (live: Table | undefined, column: string): string =>
    (live && (former.columns.get(live)?.get(column) ?? database.column(live, column)?.name)) ?? column;
  const live = find({ name, schema });
  const renamed = live && former.columns.get(live);
  const inSql = <T>(sql: T): T =>
    typeof sql === "string" && renamed ? (withNames(sql, renamed, database.dialect) as T) : sql;
  const key = <Key extends { columns: Maybe<string[]> }>(part: Key): Key => ({
    ...part,
    columns: mapKnown(part.columns, (names) => names.map((each) => columnOf(live, each))),
  });
  return {
    ...table,
    name: live?.name ?? name,
    schema: live ? live.schema : schema,
    columns: table.columns.map((column) => {
      const computed = ifKnown(column.computed);
      return {
        ...column,
        name: mapKnown(column.name, (each) => columnOf(live, each)),
        computed: computed ? { ...computed, expression: inSql(computed.expression) } : column.computed,
      };
    }),
    primaryKey: table.primaryKey && key(table.primaryKey),
    uniques: table.uniques.map(key),
    indexes: table.indexes.map((index) => ({ ...key(index), where: inSql(index.where) })),
    checks: table.checks.map((check) => ({ ...check, expression: inSql(check.expression) })),
    exclusions: table.exclusions.map((check) => ({ ...check, expression: inSql(check.expression) })),
    foreignKeys: table.foreignKeys.map((foreignKey) => ({
      ...key(foreignKey),
      target: mapKnown(foreignKey.target, (target) => {
        const other = find(target);
        const columns = target.columns.map((each) => columnOf(other, each));
        return other ? { schema: other.schema, name: other.name, columns } : target;
      }),
    })),
  };
}
