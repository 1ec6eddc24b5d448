/** What a declared type does to a column. */
import type { Column, Table } from "../../model/schema";

export function affinityOf(type: string): "integer" | "text" | "blob" | "real" | "numeric" {
  if (type.includes("int")) return "integer";
  if (/char|clob|text/.test(type)) return "text";
  if (type === "" || type.includes("blob")) return "blob";
  return /real|floa|doub/.test(type) ? "real" : "numeric";
}

/** Such a column is another name for the rowid, which every insert fills. */
export function isRowidAlias({ name, type }: Column, { primaryKey, withoutRowid }: Table): boolean {
  return type === "integer" && !withoutRowid && primaryKey?.columns.length === 1 && primaryKey.columns[0] === name;
}
