/** What a change writes to each column: what was typed, and what the ORM would add. */
import { randomUUID } from "node:crypto";
import type { Cell } from "../model/cells";
import type { RowChange } from "../protocol/rows";
import { fieldInfo } from "./layout";
import { textOf } from "./reading";
import { fieldNamed, fieldWithRole, type Field, type Sheet } from "./sheet";
import { InvalidValue, writtenValue } from "./values";

export type Assignment = { field: Field; value: Cell } | { field: Field; expression: string };

export interface Assignments {
  assignments: Assignment[];
  problems: { column: string; message: string }[];
}

export function assignmentsOf(sheet: Sheet, change: RowChange): Assignments {
  const found = "values" in change ? typed(sheet, change) : { assignments: [], problems: [] };
  const { assignments, problems } = found;
  const { storage, dialect, fields, discriminator } = sheet;
  if (change.action === "create") {
    const given = new Map(change.values);
    const variant =
      discriminator && textOf(given.get(discriminator.name) ?? storage!.discriminator!.variants[0]!.value);
    for (const field of fields.filter(({ name }) => !given.has(name))) {
      const { required, variants } = fieldInfo(sheet, field);
      const filled = field === discriminator ? { field, value: variant! } : onCreate(sheet, field);
      if (filled) assignments.push(filled);
      else if (required && (variants?.includes(variant!) ?? true)) {
        problems.push({ column: field.name, message: "A value is required." });
      }
    }
    assignments.sort((a, b) => fields.indexOf(a.field) - fields.indexOf(b.field));
    return found;
  }
  if (change.action === "delete") return found;
  if (change.action !== "update") {
    const field = fieldWithRole(sheet, "delete-date");
    if (!field) throw new Error(`${sheet.title} has no column that marks a row as deleted.`);
    assignments.push({ field, expression: change.action === "restore" ? "NULL" : storage!.now });
  }
  if (assignments.length + problems.length === 0) throw new Error("Nothing was changed.");
  const [version, updatedAt] = [fieldWithRole(sheet, "version"), fieldWithRole(sheet, "update-date")];
  if (version) assignments.push({ field: version, expression: `${dialect.quote(version.name)} + 1` });
  if (updatedAt) assignments.push({ field: updatedAt, expression: storage!.now });
  return found;
}

function onCreate({ storage }: Sheet, field: Field): Assignment | undefined {
  const role = field.stored?.role;
  if (role === "version") return { field, expression: "1" };
  if (field.column.default !== undefined) return undefined;
  if (role === "uuid") return { field, value: randomUUID() };
  return role === "create-date" || role === "update-date" ? { field, expression: storage!.now } : undefined;
}

function typed(sheet: Sheet, change: Extract<RowChange, { values: unknown }>): Assignments {
  const found: Assignments = { assignments: [], problems: [] };
  const before = new Map(change.action === "update" ? change.original : []);
  for (const [column, given] of new Map(change.values)) {
    const field = fieldNamed(sheet, column);
    const { fixed, nullable, choices, editor } = fieldInfo(sheet, field);
    try {
      if (fixed[change.action]) throw new InvalidValue(`This cannot be set: ${fixed[change.action]}.`);
      if (given === null && !nullable) throw new InvalidValue("A value is required.");
      const chosen = given === null || field.kind === "boolean" ? [] : [textOf(given)];
      const items = editor === "set" ? chosen.flatMap((text) => text.split(",").filter(Boolean)) : chosen;
      const stray = choices && items.find((item) => !choices.some(({ value }) => value === item));
      if (stray !== undefined) throw new InvalidValue(`"${stray}" is not one of the choices.`);
      found.assignments.push({ field, value: writtenValue(sheet, field, given, before.get(column)) });
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      found.problems.push({ column, message: error.message });
    }
  }
  return found;
}
