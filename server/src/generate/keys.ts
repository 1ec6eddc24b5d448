/** What a table's keys say: what identifies a row, and where its foreign keys lead. */
import { sameSet } from "../model/names";
import type { Column, ForeignKey, Key, Table } from "../model/schema";

export type FoldName = (name: string, of: "table" | "column") => string;

/** A foreign key with its names looked up. */
export interface Reference {
  key: ForeignKey;
  from: Table;
  to: Table;
  pairs: { column: Column; referenced: Column }[];
}

/** The primary key, or else the shortest unique key whose columns are never null. */
export function identityOf(table: Table): Key | undefined {
  if (table.primaryKey) return table.primaryKey;
  const required = new Set(table.columns.filter((column) => !column.nullable).map((column) => column.name));
  const [shortest] = uniqueColumnSets(table)
    .filter((columns) => columns.every((name) => required.has(name)))
    .sort((a, b) => a.length - b.length);
  return shortest && { columns: shortest };
}

/** Column lists that a primary key or unique constraint covers. */
export function constrainedColumnSets(table: Table): string[][] {
  return [...(table.primaryKey ? [table.primaryKey] : []), ...table.uniques].map((key) => key.columns);
}

/** Column lists that no two rows share, whether a constraint or an index sees to it. */
export function uniqueColumnSets(table: Table): string[][] {
  const indexes = table.indexes.filter((index) => index.unique && !index.where && !index.hasExpressions);
  return [...constrainedColumnSets(table), ...indexes.map((index) => index.columns)];
}

export function columnNames(reference: Reference): string[] {
  return reference.pairs.map(({ column }) => column.name);
}

/** Text is the reason why the key cannot be a relation. */
export function resolveKey(key: ForeignKey, from: Table, to: Table | undefined, fold: FoldName): Reference | string {
  if (to?.kind !== "table") return `there is no table ${key.target.name}`;
  const find = (table: Table, name: string | undefined): Column | undefined =>
    table.columns.find((column) => name !== undefined && fold(column.name, "column") === fold(name, "column"));
  const pairs = key.columns.flatMap((name, index) => {
    const column = find(from, name);
    const referenced = find(to, key.target.columns[index]);
    return column && referenced ? [{ column, referenced }] : [];
  });
  const targets = pairs.map(({ referenced }) => referenced.name);
  if (pairs.length < key.columns.length || !uniqueColumnSets(to).some((columns) => sameSet(columns, targets))) {
    return `it does not refer to a unique key of ${to.name}`;
  }
  return { key, from, to, pairs };
}
