/** Whether two defaults fill a column alike. Where that cannot be told, they do. */
import type { Equivalence, TypeFamily, TypeShape } from "../db/equivalence";
import { compareSql, scopeOf } from "./expressions";
import { isNumeric, plainNumber, termsOf, type Term } from "./terms";

type Default = { kind: "none" | "unsure" } | { kind: "literal" | "clock" | "sql"; value: string };

const RANDOM_UUID = /^(uuid_generate_v4|gen_random_uuid|uuidv4)$/;

export function sameDefault(
  wanted: string | undefined,
  actual: string | undefined,
  shape: TypeShape,
  equivalence: Equivalence,
): boolean {
  if (wanted === actual) return true;
  const family = equivalence.familyOf(shape.type);
  const [ours, theirs] = [read(wanted, equivalence), read(actual, equivalence)];
  if (ours.kind === "none" || theirs.kind === "none") return ours.kind === theirs.kind;
  if (!("value" in ours) || !("value" in theirs) || ours.value === theirs.value) return true;
  if (ours.kind !== theirs.kind) return false;
  if (ours.kind === "sql") return compareSql(ours.value, theirs.value, scopeOf(equivalence, [])) !== "differs";
  if (ours.kind === "clock") return false;
  if (!shape.array) return sameValue(ours.value, theirs.value, family, shape, equivalence);
  const [items, others] = [itemsOf(ours.value), itemsOf(theirs.value)];
  return (
    items.length === others.length &&
    items.every((item, at) => sameValue(item, others[at]!, family, shape, equivalence))
  );
}

function read(sql: string | undefined, equivalence: Equivalence): Default {
  const terms = termsOf(sql ?? "", equivalence);
  const [first, second] = terms;
  if (sql === undefined || !first || (terms.length === 1 && first.kind === "name" && first.value === "null"))
    return { kind: "none" };
  const words = terms.filter(({ kind }) => kind !== "number").map(({ value }) => value.toLowerCase());
  // `('now'::text)::date` is how older servers write a clock, and how some ORMs still do.
  const clock =
    first.kind !== "text" || /^\(?'now'::text/.test(sql) ? equivalence.clocks.get(words.join(" ")) : undefined;
  if (clock) return { kind: "clock", value: `\0${clock}` };
  if (terms.length === 1 && isLiteral(first)) return { kind: "literal", value: first.value };
  if (terms.length === 2 && /^[+-]$/.test(first.value) && second?.kind === "number")
    return { kind: "literal", value: first.value + second.value };
  if (first.value === "array" && terms.slice(1).every((term) => isLiteral(term) || term.value === ",")) {
    const items = terms.filter(isLiteral).map(({ value }) => JSON.stringify(value));
    return { kind: "literal", value: `{${items.join()}}` };
  }
  if (terms.length === 1 && RANDOM_UUID.test(first.value)) return { kind: "sql", value: "gen_random_uuid()" };
  // As a default, SQLite reads a bare or double-quoted word as text.
  if (terms.length === 1 && equivalence.keepsSqlText && !sql.includes("("))
    return { kind: "literal", value: sql.replace(/^"(.*)"$/s, "$1").replaceAll('""', '"') };
  // Typed, cast and binary literals come back in another form.
  const isTyped = /^\s*\(*\s*(\w+\s*'|0x|cast\b|array\b|\$)/i.test(sql);
  return isTyped && !equivalence.keepsSqlText ? { kind: "unsure" } : { kind: "sql", value: sql };
}

function isLiteral({ kind }: Term): boolean {
  return kind === "text" || kind === "number";
}

function itemsOf(array: string): string[] {
  const items = [...array.matchAll(/"((?:[^"\\]|\\.)*)"|[^{},\s][^{},]*/gs)];
  return items.map(([bare, quoted]) => quoted?.replace(/\\(.)/gs, "$1") ?? bare.trim());
}

function sameValue(a: string, b: string, family: TypeFamily, shape: TypeShape, equivalence: Equivalence): boolean {
  if (a === b) return true;
  if (family === "text") return /^char(acter)?$/.test(shape.type) && a.trimEnd() === b.trimEnd();
  if (family === "boolean") return isTrue(a) === isTrue(b);
  if (family === "json") return plainJson(a) === plainJson(b);
  if ((family === "integer" || family === "number" || equivalence.keepsSqlText) && isNumeric(a) && isNumeric(b))
    return sameNumber(a, b, family === "integer" ? 0 : shape.scale, equivalence);
  if (equivalence.keepsSqlText) return false;
  if (family === "time") return / with time zone/.test(shape.type) || mayBeSameTime(a, b);
  return shape.type === "uuid" ? a.replace(/\W/g, "").toLowerCase() === b.replace(/\W/g, "").toLowerCase() : true;
}

function isTrue(text: string): boolean {
  return /^(1|t|true|y|yes|on)$/i.test(text);
}

/** A server may round a default to the column's scale. */
function sameNumber(a: string, b: string, scale: number | undefined, { enforcesTypes }: Equivalence): boolean {
  if (plainNumber(a) === plainNumber(b)) return true;
  const hasFraction = !Number.isInteger(Number(a)) && enforcesTypes && scale !== undefined && scale >= 0;
  return hasFraction && Math.abs(Number(a) - Number(b)) <= 0.5000001 * 10 ** -scale;
}

/** Only what both spell out in the standard way compares. */
function mayBeSameTime(a: string, b: string): boolean {
  return [/\d{4}-\d\d-\d\d/, /(?<![\d:+-])\d\d:\d\d:\d\d(?!\.\d*[1-9]| ?[ap]m)/i].every((part) => {
    const [ours, theirs] = [part.exec(a)?.[0], part.exec(b)?.[0]];
    return ours === undefined || theirs === undefined || ours === theirs;
  });
}

function plainJson(text: string): string {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  try {
    return JSON.stringify(JSON.parse(text, sorted));
  } catch {
    return text;
  }
}
