import { isUtf8 } from "node:buffer";
import type { Column } from "../../model/schema";
import type { ColumnRow, TableRow } from "./catalogue-queries";

type Shape = Pick<Column, "type" | "length" | "precision" | "scale" | "width" | "unsigned" | "zerofill" | "enum">;

/** The display widths, signed and unsigned, that MariaDB shows where none was declared. */
const USUAL_WIDTHS: Record<string, [number, number] | undefined> = {
  tinyint: [4, 3],
  smallint: [6, 5],
  mediumint: [9, 8],
  int: [11, 10],
  bigint: [20, 20],
  year: [4, 4],
};

const ESCAPES: Record<string, string | undefined> = { "0": "\0", n: "\n", r: "\r", Z: "\x1a" };

export function buildColumn(row: ColumnRow, table: TableRow, onMariaDb: boolean): Column {
  const shape = parseType(row.type);
  const storage = /\b(VIRTUAL|STORED) GENERATED/.exec(row.extra)?.[1];
  const ownCollation = row.collation !== null && row.collation !== table.collation;
  const ownCharset = ownCollation && !table.collation?.startsWith(`${row.charset}_`);
  return {
    name: row.name,
    nullable: row.nullable === "YES",
    default: onMariaDb ? mariaDbDefault(row) : mySqlDefault(row, shape.type),
    onUpdate: /on update (\w+(\(\d*\))?)/i.exec(row.extra)?.[1],
    generation: row.extra.includes("auto_increment") ? "increment" : undefined,
    computed: storage
      ? { expression: expressionText(row.expression ?? "", onMariaDb), stored: storage === "STORED" }
      : undefined,
    spatial: row.srid === null ? undefined : { srid: Number(row.srid) },
    charset: ownCharset ? (row.charset ?? undefined) : undefined,
    collation: ownCollation ? (row.collation ?? undefined) : undefined,
    invisible: /\bINVISIBLE\b/.test(row.extra) || undefined,
    comment: row.comment || undefined,
    ...shape,
  };
}

/** MySQL's catalogue escapes the quotes and backslashes of an expression once more: `_utf8mb4\'a\'`. */
export function expressionText(stored: string, onMariaDb: boolean): string {
  if (onMariaDb) return stored;
  return decodedAgain(/(^|[^\\])'/.test(stored) ? stored : stored.replace(/\\(['\\])/g, "$1"));
}

/** It also makes a character of each byte, so that `é` comes as `Ã©`. Sound text is hardly ever UTF-8 a second time. */
function decodedAgain(text: string): string {
  const bytes = Buffer.from(text, "latin1");
  return bytes.toString("latin1") === text && isUtf8(bytes) ? bytes.toString() : text;
}

function mariaDbDefault(row: ColumnRow): string | undefined {
  return row.default === "NULL" ? undefined : (row.default ?? undefined);
}

/** MySQL gives a literal's value, without quotes. */
function mySqlDefault({ default: value, extra }: ColumnRow, type: string): string | undefined {
  if (value === null) return undefined;
  if (/^(timestamp|datetime)$/.test(type) && /^CURRENT_TIMESTAMP(\(\d\))?$/.test(value)) return value;
  if (extra.includes("DEFAULT_GENERATED")) return `(${expressionText(value, false)})`;
  const isNumber = USUAL_WIDTHS[type] !== undefined || /^(decimal|float|double|bit)$/.test(type);
  // It cuts a binary value at its first zero byte, which is also what a `binary` is padded with.
  if (type.endsWith("binary") && value === "0x") return "''";
  if (isNumber || (type.endsWith("binary") && /^0x[\dA-F]+$/i.test(value))) return value;
  return `'${value.replace(/['\\]/g, "$&$&")}'`;
}

/** Reads `int(10) unsigned`, `decimal(9,2)` or `enum('a','b')`. */
function parseType(declared: string): Shape {
  const [, name = "", inside, flags = ""] = /^(\w*)(?:\((.*)\))?(.*)$/s.exec(declared) ?? [];
  const type = name === "geomcollection" ? "geometrycollection" : name;
  const unsigned = flags.includes("unsigned") || undefined;
  const shape: Shape = { type, unsigned, zerofill: flags.includes("zerofill") || undefined };
  if (inside === undefined) return shape;
  const [size, scale] = inside.split(",").map(Number);
  const usualWidths = USUAL_WIDTHS[type];
  if (type === "enum" || type === "set") shape.enum = { values: parseStrings(inside) };
  else if (usualWidths) shape.width = size === usualWidths[unsigned ? 1 : 0] ? undefined : size;
  else if (/^(decimal|float|double|time|datetime)/.test(type)) Object.assign(shape, { precision: size, scale });
  else shape.length = size;
  return shape;
}

function parseStrings(list: string): string[] {
  return [...list.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs)].map(([, text = ""]) =>
    text.replace(/''|\\(.)/gs, (_, escaped?: string) => (escaped === undefined ? "'" : (ESCAPES[escaped] ?? escaped))),
  );
}
