/** The values that an ORM gives a row by itself. */
import { randomUUID } from "node:crypto";
import type { Assignment } from "./assignments";
import { fieldWithRole, type Field, type Sheet } from "./sheet";
import { writtenValue } from "./values";

export function onCreate(sheet: Sheet, field: Field): Assignment | undefined {
  const { role, initial, version, nullable } = field.stored ?? {};
  if (role === "version") return { field, expression: version?.first ?? "1" };
  if (role === "generated" || field.column.computed) return undefined;
  if (initial === "now") return stamp(sheet, field);
  if (typeof initial === "object") return { field, value: writtenValue(sheet, field, initial.typed) };
  if (initial) return { field, value: initial === "uuid" ? randomUUID() : timeUuid() };
  if (field.column.default !== undefined) return undefined;
  if (role === "uuid") return { field, value: randomUUID() };
  // What the application stamps only on an update stays empty until then, if it can.
  const waits = sheet.storage?.stampsItself && nullable && field.column.nullable;
  return role === "create-date" || (role === "update-date" && !waits) ? stamp(sheet, field) : undefined;
}

/** `variant` is the row's discriminator value. */
export function onUpdate(sheet: Sheet, variant: string | undefined): Assignment[] {
  const version = fieldWithRole(sheet, "version");
  const stamped = sheet.fields.filter(
    ({ stored }) => stored?.role === "update-date" && (stored.variants?.includes(variant!) ?? true),
  );
  const next = (field: Field): string => field.stored!.version?.next ?? `${sheet.dialect.quote(field.name)} + 1`;
  return [
    ...(version ? [{ field: version, expression: next(version) }] : []),
    ...stamped.map((field) => stamp(sheet, field)),
  ];
}

export function stamp(sheet: Sheet, field: Field): Assignment {
  const { now, stampsItself } = sheet.storage!;
  if (stampsItself && field.kind === "number") return { field, value: String(Date.now()) };
  return stampsItself && field.stored?.clock
    ? { field, value: writtenValue(sheet, field, new Date().toISOString()) }
    : { field, expression: now };
}

/** Version 7 is version 4 with the time in its first 48 bits. */
function timeUuid(): string {
  const time = Date.now().toString(16).padStart(12, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}
