/** A value that a column takes, as code. */
import type { ColumnProperty } from "../../model/entity";
import type { TypeFact } from "../../model/facts";
import { isDecimal, type ImpliedColumn } from "../../model/schema";
import { valueTypes } from "../../model/type-facts";
import { ifKnown } from "../../model/unknown";
import { printAccess } from "../../source/edits/print";
import type { EnumMember } from "../enum-members";
import type { Scaffolding } from "./context";
import type { NewFile } from "./new-file";

export interface Slot {
  property: ColumnProperty;
  column: ImpliedColumn;
  /** The ORM's name for its type, which is mostly that of SQL. */
  type: string;
  /** The TypeScript type that the ORM loads it as, where there is one plain answer. */
  loaded?: string;
  isArray: boolean;
  /** Set for an enum, and empty where they are not known. */
  members?: EnumMember[];
  /** Whether the application's own code converts it. */
  isConverted: boolean;
  /** Whether a plain query loads it. */
  isSelected: boolean;
  /** Whether the value must differ from those of the rows that the table has. */
  isUnique: boolean;
  /** Counts the rows of one table, from 1. */
  serial: number;
}

export interface Sample {
  code: string;
  /** The TypeScript type of `code`. Undefined where it is the property's own. */
  is?: string;
  /** Whether it is read back just as it was saved. */
  survives: boolean;
}

/** For types that take text in one form only. */
const texts: [RegExp, string][] = [
  [/^time(tz| with(out)? time zone)?$/, "12:00:00"],
  [/^interval$/, "1 day"],
  [/^inet6$/, "2001:db8::1"],
  [/^(inet4?|cidr)$/, "192.0.2.1"],
  [/^macaddr8?$/, "00:00:5e:00:53:01"],
  [/^xml$/, "<test/>"],
  [/^(tsvector|tsquery|ltree)$/, "test"],
  [/multirange$/, "{}"],
  [/range$/, "empty"],
  [/^money$/, "1"],
];
const integerLimits: Record<string, number> = { tinyint: 127, smallint: 32767, mediumint: 8388607 };

function heldType({ member }: ColumnProperty): TypeFact | undefined {
  return valueTypes(member.annotation?.type)[0];
}

function random(file: NewFile, name: "randomUUID" | "randomInt", args = ""): string {
  return `${file.nameOf({ module: "node:crypto", name }, "value")}(${args})`;
}

function enumSample(
  { property, column, members = [], serial }: Slot,
  file: NewFile,
  { source }: Scaffolding,
): Sample | undefined {
  const held = heldType(property);
  const member = members[(serial - 1) % members.length];
  if (member?.name && held?.kind === "enum" && source.isExported(held.ref))
    return { code: file.nameOf(held.ref, "value") + printAccess(file, [member.name]), survives: true };
  const value = member?.value ?? ifKnown(column.enum)?.values[0];
  if (value === undefined) return undefined;
  const code = typeof value === "string" ? file.text(value) : String(value);
  // A schema infers the property's type from its enum, which is not at hand to be named.
  return member?.name && !held
    ? { code: `${code} as never`, survives: true }
    : { code, is: typeof value, survives: true };
}

function textSample({ property, column, isUnique, serial }: Slot, file: NewFile): Sample {
  const isFixed = /^(char|character|nchar)$/.test(String(column.type));
  const length = ifKnown(column.length) ?? (isFixed ? 1 : Infinity);
  const plain = `${serial > 1 ? `${serial} ` : ""}test ${property.name}`.slice(0, length).trim();
  const code = isUnique ? random(file, "randomUUID") + (length < 36 ? `.slice(0, ${length})` : "") : file.text(plain);
  return { code, is: "string", survives: !isFixed || (isUnique && length <= 36) };
}

function numberSample({ column, isUnique, serial }: Slot, file: NewFile, holds: string): Sample {
  const type = String(column.type);
  const precision = isDecimal(type) ? ifKnown(column.precision) : undefined;
  const digits = precision === undefined ? 9 : precision - (ifKnown(column.scale) ?? 0);
  const most = Math.min(integerLimits[type] ?? 2e9, 10 ** Math.min(digits, 9) - 1);
  const isRandom = isUnique && most > 1;
  const code = isRandom ? random(file, "randomInt", `${Math.ceil(most / 2)}, ${most}`) : String(Math.min(serial, most));
  const survives = /int/.test(type);
  if (holds === "bigint") return { code: `BigInt(${code})`, is: holds, survives: false };
  if (holds !== "string") return { code, is: "number", survives };
  return { code: isRandom ? `String(${code})` : file.text(code), is: holds, survives };
}

function timeSample({ column, isUnique, serial }: Slot, file: NewFile, holds: string): Sample {
  const day = `2024-01-${String(Math.min(serial, 28)).padStart(2, "0")}`;
  const moment = isUnique ? `${random(file, "randomInt", "1e9, 2e9")} * 1000` : file.text(`${day}T12:00:00Z`);
  const date = `new Date(${moment})`;
  if (holds === "Date") return { code: date, is: "Date", survives: true };
  const code = isUnique ? `${date}.toISOString().slice(0, 10)` : file.text(day);
  return { code, is: "string", survives: column.type === "date" };
}

/** `holds` is the property's plain type, which a transformer or the driver may make other than the column's. */
function sampleFor(slot: Slot, file: NewFile, context: Scaffolding, holds: string | undefined): Sample | undefined {
  const { column, type, isUnique, loaded } = slot;
  if (slot.isArray) return { code: "[]", survives: true };
  if (slot.members) return enumSample(slot, file, context);
  if (/json|hstore/.test(type)) {
    const code = holds === "array" ? "[]" : holds === "string" ? file.text("{}") : "{}";
    return { code, is: code === "{}" ? "object" : undefined, survives: true };
  }
  if (holds === "boolean" || loaded === "boolean") return { code: "true", is: "boolean", survives: true };
  if (type === "uuid") return { code: random(file, "randomUUID"), is: "string", survives: true };
  if (type === "year") return { code: "2024", is: "number", survives: true };
  if (type === "date" || loaded === "Date") return timeSample(slot, file, holds ?? loaded!);
  const fixed = texts.find(([types]) => types.test(type))?.[1];
  if (fixed) return { code: file.text(fixed), is: "string", survives: false };
  if (/blob|bytea|binary|^Buffer$/.test(type)) {
    const content = textSample({ ...slot, column: { ...column, length: ifKnown(column.length) ?? 36 } }, file).code;
    return { code: `Buffer.from(${content})`, is: "Buffer", survives: isUnique };
  }
  if (loaded === "number" || isDecimal(type) || /^(bigint|int8)$/.test(type))
    return numberSample(slot, file, holds ?? loaded!);
  return loaded === "string" || /char|text|clob/.test(type) ? textSample(slot, file) : undefined;
}

/** Undefined where no value is known to fit. `ownType` spells the property's type, and imports its class. */
export function sampleOf(slot: Slot, ownType: () => string, file: NewFile, context: Scaffolding): Sample | undefined {
  const { property, loaded, isConverted } = slot;
  const held = heldType(property);
  const isPlain = held?.kind === "keyword" || (held?.kind === "external" && /^(Date|Buffer)$/.test(held.name));
  const holds =
    isPlain && !/^(any|unknown)$/.test(held.name) ? held.name : held?.kind === "array" ? "array" : undefined;
  if (isConverted && holds === undefined) return undefined;
  const sample = sampleFor(slot, file, context, holds);
  if (!sample) return undefined;
  if (isConverted && sample.is !== undefined && sample.is !== holds) return undefined;

  const written = property.member.annotation?.text.replace(/\s*\|\s*(null|undefined)\b/g, "").trim();
  // Text that is declared as one of a few literals may have a check to match.
  const literal = sample.is === "string" && !slot.members && /^\|?\s*["']([^"'\\]*)/.exec(written ?? "");
  const code = literal ? file.text(literal[1]!) : sample.code;
  const fits =
    sample.is === undefined ||
    written === undefined ||
    [sample.is, "any", "unknown", "Record<string, unknown>"].includes(written) ||
    (/^\|?\s*["']/.test(written) && /^["']/.test(code));
  // TypeScript allows a cast only between types that overlap.
  const overlaps = sample.is === holds || held?.kind === "enum" || (sample.is === "object" && holds === undefined);
  return {
    code: fits ? code : `${code} as ${overlaps ? ownType() : "never"}`,
    survives: sample.survives && !isConverted && (loaded === undefined || loaded === sample.is),
  };
}
