/** PostgreSQL's types, and what `pg` and TypeORM make of their values. */
import type { Column } from "../../../model/schema";
import type { ColumnType, ColumnTypes } from "./column-types";
import { plainNumber, quotedText } from "../../print/sql-text";

const typesByValue: Record<string, string> = {
  number: "smallint,integer,real,double precision",
  boolean: "boolean",
  Date: "timestamp,timestamptz",
  Buffer: "bytea",
  "number[]": "cube,vector,halfvec",
  "{ x: number; y: number }": "point",
  "{ x: number; y: number; radius: number }": "circle",
  object: "interval,geometry,geography",
  unknown: "json,jsonb",
  string: `bigint,numeric,money,varchar,char,text,citext,hstore,bit,varbit,date,time,timetz,enum,uuid,xml,line,lseg,box,
    path,polygon,cidr,inet,macaddr,macaddr8,tsvector,tsquery,jsonpath,ltree,int4range,int8range,numrange,tsrange,
    tstzrange,daterange,int4multirange,int8multirange,nummultirange,tsmultirange,tstzmultirange,datemultirange`,
};

const valueOfType = new Map(
  Object.entries(typesByValue).flatMap(([holds, names]) => names.split(/,\s*/).map((name) => [name, holds] as const)),
);

const shortNames = new Map([
  ["character varying", "varchar"],
  ["character", "char"],
  ["bit varying", "varbit"],
  ["timestamp without time zone", "timestamp"],
  ["timestamp with time zone", "timestamptz"],
  ["time without time zone", "time"],
  ["time with time zone", "timetz"],
]);

function typeOf({ type, length, precision, scale, array }: Column): ColumnType {
  if (type.startsWith("interval "))
    return { name: "interval", approximate: true, holds: ["object"], holdsInView: ["object"] };
  const name = shortNames.get(type) ?? type;
  const value = valueOfType.get(name);
  if (value === undefined) return { name: "text", approximate: true, holds: ["string"], holdsInView: ["string"] };
  // `pg` parses the items of these arrays, although it leaves a single value as text.
  const parsedItem = array ? { numeric: "number" }[name] : undefined;
  const holds = [parsedItem ?? value];
  return {
    name,
    // TypeORM reads these sizes back as none, and would keep setting them.
    length: length === 1 && (name === "char" || name === "bit") ? undefined : length,
    precision: precision === 6 && name !== "numeric" ? undefined : precision,
    scale,
    holds,
    holdsInView: name === "date" ? ["Date"] : holds,
  };
}

const textOrCast = /('(?:[^']|'')*')|::(?:"[^"]*"|[\w.])+(?: varying| precision| with(?:out)? time zone)?(?:\[\])?/g;

export const postgresColumnTypes: ColumnTypes = {
  typeOf,
  generatesUuids: (column) =>
    column.type === "uuid" && /^(gen_random_uuid|uuid_generate_v4)\(\)$/.test(column.default ?? ""),
  sqlOfDefault(expression) {
    if (expression.includes("'now'::text")) return expression;
    return expression.replace(textOrCast, (_, text?: string) => text ?? "").replace(/^\d+$/, "'$&'");
  },
  quoteMark: '"',
  booleanLiterals: ["false", "true"],
  numberOfDefault: (expression) => plainNumber(quotedText(expression) ?? ""),
  textOfDefault: quotedText,
};
