/** Trying edits out, to see what they would do to the implied schema. */
import type { TextEdit } from "../model/change";
import type { ImpliedTable } from "../model/schema";
import { isUnknown } from "../model/unknown";
import type { UnitModel } from "../orm/unit-model";
import { allEntities } from "../orm/entities";

export interface Sandbox {
  units: UnitModel[];
  textOf(file: string): string | undefined;
  /** Runs `read` as if the edits had been made, and then takes them back. */
  trying<T>(edits: TextEdit[], read: () => T): T;
}

export function overlap({ at: a }: TextEdit, { at: b }: TextEdit): boolean {
  return a.file === b.file && a.start < b.end && b.start < a.end;
}

/** By place in the code, which no renaming changes. */
export function allTables(units: UnitModel[]): ImpliedTable[] {
  return units.flatMap((unit) =>
    allEntities(unit)
      .toSorted((a, b) => (a.at.file === b.at.file ? a.at.start - b.at.start : a.at.file < b.at.file ? -1 : 1))
      .flatMap(unit.tablesOf),
  );
}

/** The order of a table's columns and constraints is no difference to the ORM. */
function shapeOf(table: ImpliedTable): string {
  const print = (part: unknown): string =>
    JSON.stringify(part, (key, value: unknown) => (key === "origin" ? undefined : isUnknown(value) ? "?" : value));
  const { columns, uniques, indexes, foreignKeys, checks, exclusions, ...rest } = table;
  const lists: unknown[][] = [columns, uniques, indexes, foreignKeys, checks, exclusions];
  return print([rest, ...lists.map((list) => list.map(print).sort())]);
}

export function keepsSchema(sandbox: Sandbox, edits: TextEdit[]): boolean {
  const before = allTables(sandbox.units);
  const after = sandbox.trying(edits, () => allTables(sandbox.units));
  const isKept = (table: ImpliedTable, index: number): boolean =>
    table === after[index] || shapeOf(table) === shapeOf(after[index]!);
  return before.length === after.length && before.every(isKept);
}
