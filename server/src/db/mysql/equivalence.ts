import type { Index } from "../../model/schema";
import type { Equivalence, TypeFamily, TypeShape } from "../equivalence";

const aliases = new Map([
  ["integer", "int"],
  ["bool", "tinyint"],
  ["boolean", "tinyint"],
  ["real", "double"],
  ["double precision", "double"],
  ["dec", "decimal"],
  ["numeric", "decimal"],
  ["fixed", "decimal"],
]);

const families: [RegExp, TypeFamily][] = [
  [/^(tiny|small|medium|big)?int$/, "integer"],
  [/^(decimal|float|double)$/, "number"],
  [/(char|text|^enum)$/, "text"],
  [/^json$/, "json"],
  [/^(date|time)/, "time"],
];

const clocks = "now current_timestamp localtime localtimestamp current_date curdate current_time curtime";

export function equivalenceFor({ jsonIsText }: { jsonIsText: boolean }): Equivalence {
  return {
    shapeOf,
    standsFor(actual, wanted) {
      // Given a length, the server picks the smallest text or blob that holds it.
      if (/^(text|blob)$/.test(wanted.type) && wanted.length !== undefined) return actual.type.endsWith(wanted.type);
      return jsonIsText && [actual.type, wanted.type].sort().join() === "json,longtext";
    },
    familyOf,
    // The catalogue leaves out what is the table's default, and a charset brings a collation with it.
    sameCollation: (wanted, actual) => !wanted || !actual || collationOf(wanted) === collationOf(actual),
    actionOf: (action) => (action === "RESTRICT" ? "NO ACTION" : action),
    // A required enum starts at its first value.
    fillsUnasked: ({ type }) => type === "enum",
    isIndexOfKey,
    chosenMethods: ["fulltext", "spatial"],
    clocks: new Map(clocks.split(" ").map((name) => [name, "now"])),
    keepsSqlText: false,
    hasMySqlStrings: true,
    hasMySqlLogic: true,
    enforcesTypes: true,
  };
}

function familyOf(type: string): TypeFamily {
  return families.find(([names]) => names.test(type))?.[1] ?? "other";
}

function shapeOf({ type: written, length, precision, scale, unsigned }: TypeShape): TypeShape {
  const type = aliases.get(written) ?? written;
  if (familyOf(type) === "integer") return { type, unsigned };
  if (type === "decimal")
    return { type, unsigned, precision: precision ?? 10, scale: precision === undefined ? 0 : (scale ?? 0) };
  if (type === "float" || type === "double") {
    if (precision !== undefined && scale !== undefined) return { type, unsigned, precision, scale };
    // A precision alone counts bits, and only chooses between the two types.
    return { type: (precision ?? 0) > 24 ? "double" : type, unsigned };
  }
  if (/^(time|timestamp|datetime)$/.test(type)) return { type, precision: precision ?? 0 };
  if (/^(char|binary|bit)$/.test(type)) return { type, length: length ?? precision ?? 1 };
  return { type, length: type === "year" ? undefined : length };
}

function collationOf(name: string): string {
  return name.toLowerCase().replace(/^utf8mb3/, "utf8");
}

/** It is named after the key or, where that had no name, after its first column. */
function isIndexOfKey(index: Index, key: { name?: string; columns: string[] }): boolean {
  if (index.unique || index.columns.join("\0") !== key.columns.join("\0")) return false;
  return index.name === key.name || [index.name, index.name.replace(/_\d+$/, "")].includes(key.columns[0] ?? "");
}
