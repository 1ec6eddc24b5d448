/** A column in a few words, alike for an implied and a live one. */
import { dialectById } from "../db/dialects";
import type { Column, DialectId, ImpliedColumn, ImpliedTable } from "../model/schema";
import { ifKnown, isUnknown } from "../model/unknown";
import { code } from "./markdown";
import { qualifiedName } from "./mapped";

/** Undefined when any part of it is unknown, and for an implied view's column, which has none. */
export function sqlType(column: ImpliedColumn, dialect: DialectId | undefined): string | undefined {
  const { type, length, precision, scale, unsigned, width, zerofill, array, spatial } = column;
  const parts = [type, length, precision, scale, unsigned, width, zerofill, array, spatial, column.enum];
  if (!dialect || type === "" || parts.some(isUnknown)) return undefined;
  return dialectById(dialect)?.ddl.columnType(column as Column);
}

export function describeColumn(column: ImpliedColumn, table: ImpliedTable, dialect: DialectId | undefined): string {
  const type = sqlType(column, dialect);
  const { nullable, generation } = column;
  const [fallback, computed] = [ifKnown(column.default), ifKnown(column.computed)];
  const traits = [
    type && code(type),
    table.kind === "table" && !isUnknown(nullable) && (nullable ? "nullable" : "not null"),
    ...keysOf(column, table),
    typeof generation === "string" && (generation === "increment" ? "auto-increment" : "identity"),
    // Without a dialect, a default would be in another database's spelling.
    dialect && fallback !== undefined && `default ${code(fallback)}`,
    computed && `computed as ${code(computed.expression)}`,
  ];
  return traits.filter(Boolean).join(", ");
}

function keysOf({ name }: ImpliedColumn, table: ImpliedTable): string[] {
  if (isUnknown(name)) return [];
  const primary = ifKnown(table.primaryKey?.columns) ?? [];
  const uniques = [...table.uniques, ...table.indexes.filter(({ unique, where }) => unique === true && !where)];
  const isUnique = uniques.some(({ columns }) => !isUnknown(columns) && columns.length === 1 && columns[0] === name);
  const references = table.foreignKeys.flatMap(({ columns, target }) => {
    const index = ifKnown(columns)?.indexOf(name) ?? -1;
    if (index < 0 || isUnknown(target)) return [];
    return [`foreign key to ${code([qualifiedName(target), target.columns[index]].filter(Boolean).join("."))}`];
  });
  return [
    ...(primary.includes(name) ? [primary.length > 1 ? "part of the primary key" : "primary key"] : []),
    ...(isUnique ? ["unique"] : []),
    ...references,
  ];
}
