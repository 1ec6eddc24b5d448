/** What a change writes to each column: what was typed, and what the ORM would add. */
import type { Cell } from "../model/cells";
import type { RowChange } from "../protocol/rows";
import { onCreate, onUpdate, stamp } from "./automatic";
import { fieldInfo } from "./layout";
import { fieldNamed, fieldWithRole, type Field, type Sheet } from "./sheet";
import { InvalidValue, textOf, writtenValue } from "./values";

export type Assignment = { field: Field; value: Cell } | { field: Field; expression: string };

export interface Assignments {
  assignments: Assignment[];
  problems: { column: string; message: string }[];
}

export function assignmentsOf(sheet: Sheet, change: RowChange): Assignments {
  const found = "values" in change ? typed(sheet, change) : { assignments: [], problems: [] };
  const { assignments, problems } = found;
  const { storage, fields, discriminator } = sheet;
  if (change.action === "create") {
    const given = new Map(change.values);
    const variant =
      discriminator && textOf(given.get(discriminator.name) ?? storage!.discriminator!.variants[0]!.value);
    for (const field of fields.filter(({ name }) => !given.has(name))) {
      const { required, variants } = fieldInfo(sheet, field);
      if (variants && !variants.includes(variant!)) continue;
      noting(found, field.name, () => {
        const filled = field === discriminator ? { field, value: variant! } : onCreate(sheet, field);
        if (filled) assignments.push(filled);
        else if (required) throw new InvalidValue("A value is required.");
      });
    }
    assignments.sort((a, b) => fields.indexOf(a.field) - fields.indexOf(b.field));
    return found;
  }
  if (change.action === "delete") return found;
  if (change.action !== "update") {
    const field = fieldWithRole(sheet, "delete-date");
    if (!field) throw new Error(`${sheet.title} has no column that marks a row as deleted.`);
    assignments.push(change.action === "restore" ? { field, expression: "NULL" } : stamp(sheet, field));
  }
  if (assignments.length + problems.length === 0) throw new Error("Nothing was changed.");
  const variant = discriminator && textOf(new Map(change.original).get(discriminator.name) ?? null);
  assignments.push(...onUpdate(sheet, variant));
  return found;
}

function noting({ problems }: Assignments, column: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    problems.push({ column, message: error.message });
  }
}

/** An ORM may fail to load a row whose array holds an item that its enum lacks, and the database may not check. */
function strayInArray({ column, stored }: Field, text: string): string | undefined {
  if (!column.array || stored?.holds !== "set") return undefined;
  const items = text.match(/"(?:[^"\\]|\\.)*"|[^\s{},][^{},]*/g) ?? [];
  return items
    .map((item) => (item.startsWith('"') ? item.slice(1, -1).replace(/\\(.)/g, "$1") : item.trim()))
    .find((item) => !stored.choices?.some(({ value }) => value === item));
}

function typed(sheet: Sheet, change: Extract<RowChange, { values: unknown }>): Assignments {
  const found: Assignments = { assignments: [], problems: [] };
  const before = new Map(change.action === "update" ? change.original : []);
  for (const [column, given] of new Map(change.values)) {
    const field = fieldNamed(sheet, column);
    const { fixed, nullable, choices, editor } = fieldInfo(sheet, field);
    noting(found, column, () => {
      if (fixed[change.action]) throw new InvalidValue(`This cannot be set: ${fixed[change.action]}.`);
      if (given === null && !nullable) throw new InvalidValue("A value is required.");
      const chosen = given === null || field.kind === "boolean" ? [] : [textOf(given)];
      const items = editor === "set" ? chosen.flatMap((text) => text.split(",").filter(Boolean)) : chosen;
      const stray = choices
        ? items.find((item) => !choices.some(({ value }) => value === item))
        : strayInArray(field, textOf(given));
      if (stray !== undefined) throw new InvalidValue(`"${stray}" is not one of the choices.`);
      found.assignments.push({ field, value: writtenValue(sheet, field, given, before.get(column)) });
    });
  }
  return found;
}
