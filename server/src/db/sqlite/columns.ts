import type { Column } from "../../model/schema";
import type { ColumnRow } from "./catalogue-queries";
import type { TableDefinition } from "./definitions";
import { textOf, tokenize } from "./tokens";

export function buildColumn(row: ColumnRow, table: TableDefinition | undefined, isRowid: boolean): Column {
  const { collation, expression } = table?.columns.get(row.name) ?? {};
  return {
    name: row.name,
    ...parseType(row.type),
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
  const tokens = tokenize(declared);
  const words = tokens.filter((token) => token.kind !== "group").map((token) => token.value.toLowerCase());
  const type = words.join(" ");
  const sizes = textOf(tokens.find((token) => token.kind === "group")?.children, declared);
  const [first, scale] = sizes.match(/-?\d+/g)?.map(Number) ?? [];
  if (first === undefined) return { type };
  const hasPrecision = scale !== undefined || /^(dec|num|float|double|real|time|datetime)/.test(type);
  return hasPrecision ? { type, precision: first, scale } : { type, length: first };
}
