import type { Equivalence, TypeFamily, TypeShape } from "../equivalence";
import { foldName } from "./names";
import { affinityOf, isRowidAlias } from "./types";

/** The names that SQLite's own documentation lists, and a few as common. Any other is beyond what ORMs can write. */
const usualTypes = new Set(
  `integer,tinyint,smallint,mediumint,bigint,unsigned big int,int2,int8,character,varchar,varying character,nchar,
  native character,nvarchar,text,clob,blob,real,double,double precision,float,numeric,decimal,boolean,date,time,
  datetime,json`.split(/,\s*/),
);

const families: [RegExp, TypeFamily][] = [
  [/^bool/, "boolean"],
  [/^json/, "json"],
  [/^(date|time)/, "time"],
  [/int/, "integer"],
  [/char|clob|text/, "text"],
  [/real|floa|doub|^num|^dec/, "number"],
];

export const equivalence: Equivalence = {
  shapeOf,
  standsFor(actual, wanted) {
    if (usualTypes.has(actual.type)) return false;
    const [has, wants] = [actual, wanted].map(({ type }) => affinityOf(type || "numeric"));
    // Numeric is also the affinity of every name that says nothing, such as `uuid`. No name says as little.
    return has === wants || has === "numeric" || (has === "integer" && wants === "numeric");
  },
  familyOf,
  sameCollation: (wanted = "binary", actual = "binary") => foldName(wanted) === foldName(actual),
  actionOf: (action) => action,
  fillsUnasked: isRowidAlias,
  clocks: new Map([
    ["current_timestamp", "datetime"],
    ["datetime now", "datetime"],
    ["current_date", "date"],
    ["date now", "date"],
    ["current_time", "time"],
    ["time now", "time"],
  ]),
  keepsSqlText: true,
  enumsAreChecks: true,
  enforcesTypes: false,
};

function familyOf(type: string): TypeFamily {
  return families.find(([names]) => names.test(type))?.[1] ?? "other";
}

/** The `array` that an ORM writes after a type is one more word of its name. */
function shapeOf({ type: written, length, precision, scale, array }: TypeShape): TypeShape {
  const name = written.replace(/ array$/, "");
  const shape: TypeShape = { type: name === "int" ? "integer" : name, array: array || name !== written || undefined };
  const size = length ?? precision;
  const family = familyOf(name);
  if (!usualTypes.has(shape.type)) return shape;
  if (family === "text" || name === "blob") shape.length = size;
  if (family === "number" || family === "time") shape.precision = size;
  if (family === "number" && size !== undefined) shape.scale = scale ?? 0;
  return shape;
}
