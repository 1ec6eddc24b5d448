/** Questions about a change that every database asks. */
import { isDeepStrictEqual } from "node:util";
import { qualifiedKey } from "../model/names";
import type { Column, ForeignKey, Table } from "../model/schema";
import type { ColumnChange, TableChange, Transition } from "./alter";
import { namesIn } from "./ddl-mentions";

export const typeFields = [
  "type",
  "length",
  "precision",
  "scale",
  "unsigned",
  "width",
  "zerofill",
  "array",
  "enum",
  "domain",
  "spatial",
] as const;

export type AlteredColumn = ColumnChange & { before: Column; after: Column };

export function differsIn(a: Column, b: Column, fields: readonly (keyof Column)[]): boolean {
  return fields.some((field) => !isDeepStrictEqual(a[field] ?? false, b[field] ?? false));
}

export function isRetyped({ before, after }: ColumnChange): boolean {
  return !!before && !!after && differsIn(before, after, [...typeFields, "charset", "collation"]);
}

export function addedColumns({ columns }: Pick<TableChange, "columns">): Column[] {
  return columns.flatMap(({ before, after, recreated }) => (after && (!before || recreated) ? [after] : []));
}

export function droppedColumns({ columns }: Pick<TableChange, "columns">): Column[] {
  return columns.flatMap(({ before, after, recreated }) => (before && (!after || recreated) ? [before] : []));
}

export function alteredColumns({ columns }: Pick<TableChange, "columns">): AlteredColumn[] {
  return columns.filter((change): change is AlteredColumn => !!change.before && !!change.after && !change.recreated);
}

export function mentions(sql: string | undefined, names: string[]): boolean {
  if (sql === undefined || names.length === 0) return false;
  const found = namesIn(sql);
  return names.some((name) => found.has(name.toLowerCase()));
}

export function startsWith(columns: string[], first: string[]): boolean {
  return first.every((name, index) => columns[index] === name);
}

export interface OwnedKey {
  table: Table;
  key: ForeignKey;
}

/** The foreign keys that stay, but that a change to their own table or to their target cannot get past. */
export function keysInTheWay(
  { after, changed, created }: Transition,
  blocks: (columns: string[], change: TableChange, side: "own" | "target") => boolean,
): OwnedKey[] {
  const changes = new Map(changed.map((change) => [qualifiedKey(change.after), change]));
  return after
    .filter((table) => !created.includes(table))
    .flatMap((table) => table.foreignKeys.map((key) => ({ table, key })))
    .filter(({ table, key }) => {
      const [own, target] = [changes.get(qualifiedKey(table)), changes.get(qualifiedKey(key.target))];
      if (own?.added.foreignKeys.includes(key)) return false;
      return (own && blocks(key.columns, own, "own")) || (target && blocks(key.target.columns, target, "target"));
    });
}

/** Foreign keys go first and come last, so that nothing else depends on the order of tables. */
export function foreignKeyChanges({ changed, created, removed }: Transition): Record<"dropped" | "added", OwnedKey[]> {
  const owned = (table: Table, keys = table.foreignKeys): OwnedKey[] => keys.map((key) => ({ table, key }));
  return {
    dropped: [
      ...changed.flatMap(({ before, dropped }) => owned(before, dropped.foreignKeys)),
      ...removed.flatMap((table) => owned(table)),
    ],
    added: [
      ...created.flatMap((table) => owned(table)),
      ...changed.flatMap(({ after, added }) => owned(after, added.foreignKeys)),
    ],
  };
}
