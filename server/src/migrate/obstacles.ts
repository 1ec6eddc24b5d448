/** The rows that would stop a change half way, for a database that cannot take the first half back. */
import type { Obstacle, TableChange } from "../db/alter";
import { qualifiedKey } from "../model/names";
import { addedColumns, alteredColumns } from "../db/alter-changes";
import type { Dialect } from "../db/dialect";
import type { Column, ForeignKey, Key, Table } from "../model/schema";

/** Whether the rows that exist get nothing in it. */
export function needsValue({ nullable, default: value, generation, computed }: Column): boolean {
  return !nullable && (value ?? generation ?? computed) === undefined;
}

/** `tables` are all that exist before the change. */
export function obstaclesTo(change: TableChange, tables: Table[], { ddl, quote }: Dialect): Obstacle[] {
  const { before, added } = change;
  const rows = `SELECT 1 FROM ${ddl.qualified(before)} AS own`;
  const exists = (table: Table | undefined, { columns }: Pick<Key, "columns">): boolean =>
    columns.every((name) => table?.columns.some((column) => column.name === name));
  const isSet = ({ columns }: Key): string => columns.map((name) => `own.${quote(name)} IS NOT NULL`).join(" AND ");
  const label = ({ columns }: Key): string => `${before.name}.${columns.join("+")}`;

  function orphans(key: ForeignKey): Obstacle[] {
    const { columns, target } = key;
    const parent = tables.find((table) => qualifiedKey(table) === qualifiedKey(target));
    const meaning = `${label(key)} refers to a row that ${target.name} lacks`;
    if (!parent) return [{ query: `${rows} WHERE ${isSet(key)}`, meaning }];
    if (!exists(parent, target)) return [];
    const match = columns.map((name, index) => `other.${quote(target.columns[index]!)} = own.${quote(name)}`);
    const parents = `SELECT 1 FROM ${ddl.qualified(target)} AS other WHERE ${match.join(" AND ")}`;
    return [{ query: `${rows} WHERE ${isSet(key)} AND NOT EXISTS (${parents})`, meaning }];
  }

  const uniques = [...added.primaryKeys, ...added.uniques, ...added.indexes.filter((it) => it.unique && !it.where)];
  return [
    ...addedColumns(change)
      .filter(needsValue)
      .map(({ name }) => ({ query: rows, meaning: `the rows of ${before.name} have no value for ${name}` })),
    ...alteredColumns(change)
      .filter((it) => it.before.nullable && !it.after.nullable)
      .map(({ after: { name } }) => ({
        query: `${rows} WHERE ${quote(name)} IS NULL`,
        meaning: `${before.name}.${name} holds NULL`,
      })),
    ...uniques
      .filter((key) => exists(before, key))
      .map((key) => ({
        query: `${rows} WHERE ${isSet(key)} GROUP BY ${key.columns.map(quote).join(", ")} HAVING count(*) > 1`,
        meaning: `${label(key)} holds a value twice`,
      })),
    ...added.foreignKeys.filter((key) => exists(before, key)).flatMap(orphans),
  ];
}
