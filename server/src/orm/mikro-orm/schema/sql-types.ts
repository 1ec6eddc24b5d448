/** Reads the SQL of a column's type into the parts that schemas are compared by. */
import type { Column } from "../../../model/schema";
import type { SchemaContext } from "./context";

export type TypeParts = Omit<Column, "name" | "nullable" | "origin">;

const serials: Record<string, string | undefined> = { smallserial: "smallint", serial: "integer", bigserial: "bigint" };

/** Undefined for SQL that holds more than a type. */
export function typeParts({ dialect, platform }: SchemaContext, sql: string): TypeParts | undefined {
  const found = /^([\w ."]*?)\s*(?:\((.*)\))?((?:\s+(?:with(?:out)? time zone|unsigned|zerofill))*)((?:\[\])*)$/is.exec(
    sql.trim(),
  );
  if (!found || /\b(not null|default|collate|check|references)\b/i.test(found[1]!)) return undefined;
  const [, words = "", inside, after = "", brackets] = found;
  const flags = after.toLowerCase();
  const written = (words.replaceAll('"', "") + (/ with.*zone/.exec(flags)?.[0] ?? "")).toLowerCase();
  const serial = platform.id === "postgres" ? serials[written] : undefined;
  const type = serial ?? (platform.id === "sqlite" ? written : dialect.equivalence.shapeOf({ type: written }).type);
  const parts: TypeParts = { type };
  if (serial) parts.generation = "increment";
  if (brackets) parts.array = true;
  if (flags.includes("unsigned")) parts.unsigned = true;
  if (flags.includes("zerofill")) parts.zerofill = true;
  if (inside === undefined) return parts;
  if (type === "enum" || type === "set") return { enum: { values: quotedTextsIn(inside) }, ...parts };
  const [first = "", second] = inside.split(",").map((part) => part.trim());
  const scale = second === undefined ? undefined : Number(second);
  if (/^geo(metry|graphy)$/.test(type)) return { spatial: { feature: first, srid: scale }, ...parts };
  const size = Number(first);
  if (Number.isNaN(size) || Number.isNaN(scale)) return undefined;
  if (platform.id === "mysql" && /int$|^year$/.test(type)) return { width: size, ...parts };
  const isPrecision = scale !== undefined || /^(dec|num|float|double|real|time|datetime|interval)/.test(type);
  return isPrecision ? { precision: size, scale, ...parts } : { length: size, ...parts };
}

/** What stands between the quotes of each string literal. */
export function quotedTextsIn(sql: string): string[] {
  return [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = ""]) => text.replaceAll("''", "'"));
}
