/** What a column's values are once TypeORM has loaded them. */
import type { DialectId } from "../../../model/schema";

export type Loaded = "string" | "number" | "boolean" | "Date";

const exactNumbers = /^(bigint|int8|decimal|numeric|dec|fixed)$/;

export function isExactNumber(type: string): boolean {
  return exactNumbers.test(type);
}

export function isTimestamp(type: string): boolean {
  return /^(Date|datetime|timestamp(tz| with(out)? time zone)?)$/.test(type);
}

/** `type` is as written. Undefined for documents, enums, bytes and whatever else has no one plain answer. */
export function loadedAs(type: string, dialect: DialectId | undefined): Loaded | undefined {
  if (type === "date") return "string";
  if (!dialect) return undefined;
  if (/^(String|(var)?char|character( varying)?|nvarchar|(tiny|medium|long|ci)?text|uuid|money)$/.test(type))
    return "string";
  if (/^time(tz| with(out)? time zone)?$/.test(type)) return "string";
  if (/^(Number|(tiny|small|medium)?int|integer|int[24]|float[48]?|real|double( precision)?)$/.test(type))
    return "number";
  if (isExactNumber(type)) return dialect === "sqlite" ? "number" : "string";
  if (/^(Boolean|bool|boolean)$/.test(type)) return "boolean";
  return isTimestamp(type) ? "Date" : undefined;
}
