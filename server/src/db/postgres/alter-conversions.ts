import type { Column } from "../../model/schema";
import { type Capacity, fits, longestValue } from "../alter-capacity";

const fixed: Record<string, Capacity | undefined> = {
  smallint: { family: "integer", size: 16 },
  integer: { family: "integer", size: 32 },
  bigint: { family: "integer", size: 64 },
  real: { family: "float", size: 24 },
  "double precision": { family: "float", size: 53 },
  text: { family: "text", size: Infinity },
  citext: { family: "text", size: Infinity },
  boolean: { family: "printable", size: 5 },
  uuid: { family: "printable", size: 36 },
  date: { family: "printable", size: 13 },
  json: { family: "printable", size: Infinity },
  jsonb: { family: "printable", size: Infinity },
};

const alsoKept = ["jsonb > json", "boolean > integer", "date > timestamp without time zone", "cidr > inet"];

export function keepsValues(before: Column, after: Column): boolean {
  if (before.array && !after.array) return false;
  if (before.type === after.type && !capacityOf(before))
    return (after.length ?? Infinity) >= (before.length ?? Infinity);
  if (before.type === after.type && capacityOf(before)?.family === "printable") return true;
  return alsoKept.includes(`${before.type} > ${after.type}`) || fits(capacityOf(before), capacityOf(after));
}

function capacityOf(column: Column): Capacity | undefined {
  const { type, length, precision, scale = 0 } = column;
  if (column.enum) return { family: "printable", size: longestValue(column) };
  if (type === "character varying") return { family: "text", size: length ?? Infinity };
  if (type === "character") return { family: "text", size: length ?? 1, padded: true };
  if (/^(time|interval)/.test(type)) return { family: "time", name: type, size: precision ?? 6 };
  if (type !== "numeric") return Object.hasOwn(fixed, type) ? fixed[type] : undefined;
  if (precision === undefined) return { family: "decimal", size: Infinity, scale: Infinity };
  return { family: "decimal", size: precision - scale, scale };
}

/**
 * What goes after USING. A cast is to the type without its size, since an explicit cast to `varchar(20)` cuts a longer
 * value short where the assignment that follows refuses it.
 */
export function conversion(value: string, before: Column, after: Column, unsized: string): string {
  const isText = (column: Column): boolean => capacityOf(column)?.family === "text";
  const isNumber = (column: Column): boolean => /^(integer|decimal|float)$/.test(capacityOf(column)?.family ?? "");
  const isMoment = ({ type }: Column): boolean => /^(time|date)/.test(type);
  const brackets = before.array && after.array ? "[]" : "";
  const element = isText(after) ? "text" : after.type === "bit" ? "bit varying" : unsized;
  let converted: string;
  if (before.array && !after.array) converted = `${value}::text::${element}`;
  else if ((before.type === after.type && !after.enum) || (isText(before) && isText(after))) converted = value;
  else if ((isNumber(before) && isNumber(after)) || (isMoment(before) && isMoment(after))) converted = value;
  else if (before.type === "boolean" && isNumber(after)) converted = `${value}::integer${brackets}`;
  else if (isText(after)) converted = `${value}::text${brackets}`;
  else converted = `${value}::text${brackets}::${element}${brackets}`;
  return after.array && !before.array ? `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${converted}] END` : converted;
}
