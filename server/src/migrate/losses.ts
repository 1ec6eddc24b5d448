import type { ColumnChange } from "../db/alter";
import { differsIn, typeFields } from "../db/alter-changes";
import type { Dialect } from "../db/dialect";
import type { Column, Table } from "../model/schema";

/** A sentence on what a change to a column loses, if it can lose anything. */
export function lossOf(table: Table, change: ColumnChange, dialect: Dialect): string | undefined {
  const { before, after } = change;
  if (!before) return undefined;
  const name = `\`${table.name}.${before.name}\``;
  if (!after) return `Dropping ${name} loses its values.`;
  if (after.computed) return before.computed ? undefined : `Computing ${name} overwrites its values.`;
  if (before.computed?.stored === false) return `Storing ${name} does not keep the values that it now computes.`;
  const gone = lostValues(change).map((value) => `'${value}'`);
  if (gone.length > 0)
    return `Taking ${gone.join(", ")} out of the enum of ${name} leaves no room for rows that hold ${gone.length > 1 ? "them" : "it"}.`;
  if (after.enum && !before.enum) return `Making ${name} an enum leaves no room for its other values.`;
  if (!changesType(before, after) || dialect.alter.keepsValues(before, after)) return undefined;
  const [from, to] = [before, after].map((column) => describeType(column, dialect));
  return `Changing ${name} from ${from} to ${to} may round, alter or refuse its values.`;
}

export function lostValues({ before, after, renamedValue }: ColumnChange): string[] {
  const kept = after?.enum?.values ?? [];
  if (kept.length === 0) return [];
  return (before?.enum?.values ?? []).filter((value) => !kept.includes(value) && value !== renamedValue?.from);
}

/** In any way but the values or the name of an enum. */
export function changesType(before: Column, after: Column): boolean {
  return differsIn(before, after, [...typeFields.filter((field) => field !== "enum"), "charset"]);
}

function describeType(column: Column, { ddl }: Dialect): string {
  return (ddl.columnType(column) || "no type") + (column.charset ? ` in ${column.charset}` : "");
}
