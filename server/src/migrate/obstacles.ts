/** The rows that would stop a change half way, for a database that cannot take the first half back. */
import type { Obstacle, TableChange } from "../db/alter";
import { addedColumns, alteredColumns, mentions } from "../db/alter-changes";
import type { Dialect } from "../db/dialect";
import { qualifiedKey } from "../model/names";
import type { Column, ForeignKey, Key, Table } from "../model/schema";

/** Functions that give each row another value. */
const volatile = ["uuid", "uuid_short", "uuid_v4", "uuid_v7", "sys_guid", "rand", "random_bytes", "sysdate", "nextval"];

/** Whether the rows that exist get nothing in it. */
export function needsValue({ nullable, default: value, generation, computed }: Column): boolean {
  return !nullable && (value ?? generation ?? computed) === undefined;
}

/** `tables` are all that exist before the changes. */
export function obstaclesTo(changes: TableChange[], tables: Table[], { ddl, quote }: Dialect): Obstacle[] {
  const rowsOf = (table: Table): string => `SELECT 1 FROM ${ddl.qualified(table)}`;
  const areSet = (values: string[]): string => values.map((value) => `${value} IS NOT NULL`).join(" AND ");
  const label = (table: Table, { columns }: Key): string => `${table.name}.${columns.join("+")}`;

  /** SQL for what a row will hold in some columns, over those that it has now. Undefined where that is not known. */
  function valuesIn(table: Table, { columns }: Pick<Key, "columns">): string[] | undefined {
    const added = changes.filter(({ before }) => before === table).flatMap(addedColumns);
    const values = columns.flatMap((name) => {
      const column = added.find((it) => it.name === name);
      if (column) return firstValue(column, added) ?? [];
      return table.columns.some((it) => it.name === name) ? quote(name) : [];
    });
    return values.length > 0 && values.length === columns.length ? values : undefined;
  }

  function duplicates(table: Table, key: Key): Obstacle[] {
    const values = valuesIn(table, key);
    if (!values || values.includes("NULL")) return [];
    // A constant tells no rows apart, and a number would be taken for a position.
    const varying = values.filter((value) => mentions(value, namesOf(table.columns)));
    const grouping = varying.length > 0 ? ` GROUP BY ${varying.join(", ")}` : "";
    const query = `${rowsOf(table)} WHERE ${areSet(values)}${grouping} HAVING count(*) > 1`;
    return [{ query, meaning: `${label(table, key)} holds a value twice` }];
  }

  function orphans(table: Table, key: ForeignKey): Obstacle[] {
    const values = valuesIn(table, key);
    if (!values || values.includes("NULL")) return [];
    const referring = `${rowsOf(table)} WHERE ${areSet(values)}`;
    const meaning = `${label(table, key)} refers to a row that ${key.target.name} lacks`;
    const parent = tables.find((it) => qualifiedKey(it) === qualifiedKey(key.target));
    if (!parent) return [{ query: referring, meaning }];
    const targets = valuesIn(parent, key.target);
    if (!targets) return [];
    const known = `SELECT ${targets.join(", ")} FROM ${ddl.qualified(parent)} WHERE ${areSet(targets)}`;
    return [{ query: `${referring} AND (${values.join(", ")}) NOT IN (${known})`, meaning }];
  }

  return changes.flatMap((change) => {
    const { before, added } = change;
    const indexes = added.indexes.filter(({ unique, where, hasExpressions }) => unique && !where && !hasExpressions);
    return [
      ...addedColumns(change)
        .filter(needsValue)
        .map(({ name }) => ({
          query: rowsOf(before),
          meaning: `the rows of ${before.name} have no value for ${name}`,
        })),
      ...alteredColumns(change)
        .filter((it) => it.before.nullable && !it.after.nullable)
        .map(({ after: { name } }) => ({
          query: `${rowsOf(before)} WHERE ${quote(name)} IS NULL`,
          meaning: `${before.name}.${name} holds NULL`,
        })),
      ...[...added.primaryKeys, ...added.uniques, ...indexes].flatMap((key) => duplicates(before, key)),
      ...added.foreignKeys.flatMap((key) => orphans(before, key)),
    ];
  });
}

/** SQL for what the rows that exist get in a new column. Undefined where that cannot be asked beforehand. */
function firstValue({ default: value, generation, computed }: Column, added: Column[]): string | undefined {
  const sql = computed?.expression ?? value;
  if (generation || mentions(sql, [...volatile, ...namesOf(added)])) return undefined;
  return sql === undefined || /^null$/i.test(sql) ? "NULL" : `(${sql})`;
}

function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}
