import type { Column } from "../../model/schema";
import type { ColumnRow } from "./catalogue-queries";
import type { TableDefinition } from "./definitions";

export function buildColumn(row: ColumnRow, table: TableDefinition | undefined, isRowid: boolean): Column {
  const { collation, expression } = table?.columns.get(row.name) ?? {};
  const { type, length, precision, scale } = parseType(row.type);
  return {
    name: row.name,
    type,
    length,
    precision,
    scale,
    // Any other primary key column does take NULL, unless it is declared not to.
    nullable: !row.notnull && !isRowid,
    default: row.dflt_value?.toUpperCase() === "NULL" ? undefined : (row.dflt_value ?? undefined),
    generation: isRowid && table?.autoincrement ? "increment" : undefined,
    computed: expression === undefined ? undefined : { expression, stored: row.hidden === 3 },
    collation,
  };
}

/** A declared type is free text to SQLite, and is empty where none was given. */
function parseType(declared: string): Pick<Column, "type" | "length" | "precision" | "scale"> {
  const [words = "", sizes = ""] = declared.replace(/--.*|\/\*[^]*?\*\//g, " ").split("(");
  const type = words.trim().replace(/\s+/g, " ").toLowerCase();
  const [first, scale] = sizes.match(/-?\d+/g)?.map(Number) ?? [];
  if (first === undefined) return { type };
  const hasPrecision = scale !== undefined || /^(dec|num|float|double|real|time|datetime)/.test(type);
  return hasPrecision ? { type, precision: first, scale } : { type, length: first };
}
