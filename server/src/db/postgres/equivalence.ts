import type { Equivalence, TypeFamily, TypeShape } from "../equivalence";

const aliases = new Map([
  ["int", "integer"],
  ["int2", "smallint"],
  ["int4", "integer"],
  ["int8", "bigint"],
  ["decimal", "numeric"],
  ["float", "double precision"],
  ["float4", "real"],
  ["float8", "double precision"],
  ["bool", "boolean"],
  ["char", "character"],
  ["varchar", "character varying"],
  ["varbit", "bit varying"],
  ["time", "time without time zone"],
  ["timetz", "time with time zone"],
  ["timestamp", "timestamp without time zone"],
  ["timestamptz", "timestamp with time zone"],
]);

const families: [RegExp, TypeFamily][] = [
  [/^(smallint|integer|bigint)$/, "integer"],
  [/^(numeric|real|double precision)$/, "number"],
  [/^boolean$/, "boolean"],
  [/^(character|text$|citext$|enum$|name$)/, "text"],
  [/^jsonb?$/, "json"],
  [/^(date$|time)/, "time"],
];

const clocks = `now current_timestamp transaction_timestamp localtimestamp current_date current_time localtime`;

export const equivalence: Equivalence = {
  shapeOf,
  // No ORM has names for the fields of an interval, or for `character` without a length.
  standsFor: (actual, wanted) =>
    wanted.type === "interval"
      ? actual.type.startsWith("interval ")
      : actual.type === "bpchar" && wanted.type.startsWith("character"),
  familyOf: (type) => families.find(([names]) => names.test(type))?.[1] ?? "other",
  sameCollation: (wanted = "default", actual = "default") => wanted === actual,
  actionOf: (action) => action,
  // The column's type decides what is kept of the time.
  clocks: new Map(clocks.split(" ").map((name) => [name, "now"])),
  keepsSqlText: false,
  enforcesTypes: true,
};

function shapeOf({ type: written, length, precision, scale, array }: TypeShape): TypeShape {
  const type = aliases.get(written) ?? written;
  if (type === "numeric") return { type, array, precision, scale: precision === undefined ? undefined : (scale ?? 0) };
  if (/^(time|interval)/.test(type)) return { type, array, precision: precision ?? 6 };
  return { type, array, length: length ?? (type === "character" || type === "bit" ? 1 : undefined) };
}
