/** SQLite takes any words as a type. TypeORM takes these, in both 0.3 and 1.x. */
import type { Column } from "../../../model/schema";
import type { ColumnType, ColumnTypes } from "./column-types";
import { plainNumber, quotedText } from "../../print/sql-text";

interface Family {
  names: string[];
  holds: string;
  /** What the driver returns, where TypeORM converts it. */
  stored?: string;
  size?: "length" | "precision" | "precision-and-scale";
}

const families: Family[] = [
  {
    names: ["integer", "int", "tinyint", "smallint", "mediumint", "bigint", "unsigned big int", "int2", "int8"],
    holds: "number",
  },
  {
    names: ["varchar", "character", "varying character", "nchar", "native character", "nvarchar", "text", "clob"],
    holds: "string",
    size: "length",
  },
  {
    names: ["real", "double", "double precision", "float", "numeric", "decimal"],
    holds: "number",
    size: "precision-and-scale",
  },
  { names: ["blob"], holds: "Uint8Array", size: "length" },
  { names: ["boolean"], holds: "boolean", stored: "number" },
  { names: ["date", "time"], holds: "string", size: "precision" },
  { names: ["datetime"], holds: "Date", stored: "string", size: "precision" },
  { names: ["json"], holds: "unknown", stored: "string" },
];

const familyByName = new Map(families.flatMap((family) => family.names.map((name) => [name, family] as const)));

/** The first match wins: other databases' names for a type, then SQLite's own rules of affinity. */
const substitutes: [declared: RegExp, accepted: string][] = [
  [/^(timestamp|datetime|smalldatetime)/, "datetime"],
  [/^time(tz| with)/, "time"],
  [/^bool$/, "boolean"],
  [/^jsonb$/, "json"],
  [/^char$/, "character"],
  [/^(uuid|guid|uniqueidentifier)$|varchar|character varying/, "varchar"],
  [/^(bytea|binary|varbinary)$/, "blob"],
  [/^(number|dec|money|(numeric|decimal) unsigned)$/, "numeric"],
  [/^(small|big)?serial$|(?<!po)int(?!erval)/, "integer"],
  [/char|clob|text/, "text"],
  [/blob/, "blob"],
  [/real|floa|doub/, "real"],
];

function typeOf(column: Column): ColumnType {
  if (column.enum) return { name: "simple-enum", holds: ["string"], holdsInView: ["string"] };
  const name = familyByName.has(column.type)
    ? column.type
    : substitutes.find(([declared]) => declared.test(column.type))?.[1];
  const family = familyByName.get(name ?? "");
  if (name === undefined || !family) return looseType(column.type);
  const size = column.length ?? column.precision;
  return {
    name,
    approximate: name !== column.type || undefined,
    length: family.size === "length" ? size : undefined,
    precision: family.size?.startsWith("precision") ? size : undefined,
    scale: family.size === "precision-and-scale" ? column.scale : undefined,
    holds: [family.holds],
    holdsInView: [family.stored ?? family.holds],
  };
}

/** A column without a type keeps whatever it is given. Under a name that says nothing, numbers and text both stay. */
function looseType(declared: string): ColumnType {
  const [name, holds] =
    declared === "" || declared === "any" ? ["blob", ["unknown"]] : ["numeric", ["number", "string"]];
  return { name, approximate: true, holds, holdsInView: holds };
}

/** As a default, SQLite reads a double-quoted or bare word as text too. In an INSERT it would be a column. */
function textOfDefault(expression: string): string | undefined {
  if (expression.startsWith("'")) return quotedText(expression);
  if (/^"([^"]|"")*"$/.test(expression)) return expression.slice(1, -1).replaceAll('""', '"');
  const isKeyword = /^(null|true|false|current_(date|time|timestamp))$/i.test(expression);
  return /^[a-z_]\w*$/i.test(expression) && !isKeyword ? expression : undefined;
}

export const sqliteColumnTypes: ColumnTypes = {
  typeOf,
  quoteMark: '"',
  booleanLiterals: ["0", "1"],
  numberOfDefault: plainNumber,
  textOfDefault,
};
