/** Writes out the database names that a renaming would change, so that it changes none. */
import type { SourceChange, TextEdit } from "../../model/change";
import type { Entity, Property } from "../../model/entity";
import type { ImpliedColumn, ImpliedTable, Origin } from "../../model/schema";
import { spanKey } from "../../model/span";
import { ifKnown, isUnknown } from "../../model/unknown";
import type { Changes, Renaming } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { allEntities, isOwner } from "../../orm/entities";
import { textEditsFor } from "../../source/edits";
import { allTables, overlap, type Sandbox } from "../trial";

export interface KeptNames {
  /** Those that the edits keep, as `table` or `table.column`. */
  names: string[];
  edits: TextEdit[];
  /** Those that may change whatever is chosen. */
  lost: string[];
}

interface Shift {
  name: string;
  /** Whether it may be made from another name that shifts, and so be mended along with that. */
  derived: boolean;
  pin: Changes;
}

export function keptNames(sandbox: Sandbox, renaming: TextEdit[]): KeptNames {
  const before = sandbox.units.map((unit) => allTables([unit]));
  const shiftsWith = (pins: TextEdit[]): Shift[] =>
    sandbox.trying([...renaming, ...pins], () =>
      sandbox.units.flatMap((unit, index) => shiftsIn(before[index]!, allTables([unit]), unit)),
    );
  const editsFor = (shifts: Shift[]): TextEdit[] => {
    // Heirs of one base class all ask for the same change.
    const changes = new Map<string, SourceChange>();
    for (const change of shifts.flatMap(({ pin }) => pin ?? [])) changes.set(JSON.stringify(change), change);
    const edits = textEditsFor([...changes.values()], sandbox.textOf);
    return edits.some((edit) => renaming.some((other) => overlap(edit, other))) ? [] : edits;
  };
  const namesOf = (shifts: Shift[]): string[] => [...new Set(shifts.map(({ name }) => name))];

  const all = shiftsWith([]);
  const unknown = [...new Set(sandbox.units.flatMap((unit) => unknownNames(unit, renaming)))];
  if (all.length === 0) return { names: [], edits: [], lost: unknown };
  const roots = all.filter(({ derived }) => !derived);
  const edits = editsFor([...roots, ...shiftsWith(editsFor(roots)).filter(({ derived }) => derived)]);
  const lost = namesOf(shiftsWith(edits));
  const names = namesOf(all).filter((name) => !lost.includes(name));
  return { names, edits: names.length > 0 ? edits : [], lost: [...lost, ...unknown] };
}

/** The renamed properties whose implicit names could not be worked out, and so cannot be written. */
function unknownNames(unit: UnitModel, renaming: TextEdit[]): string[] {
  const renamed = new Set(renaming.map(({ at }) => spanKey(at)));
  const isImplicit = (property: Property): boolean =>
    property.kind === "column"
      ? !property.columnName && property.role !== "virtual"
      : isOwner(property) && !property.linkTable?.name && !ifKnown(property.join?.columns)?.some(({ name }) => name);
  function isKnown({ path }: Property, entity: Entity): boolean {
    const isOwn = ({ origin }: { origin?: Origin }): boolean => origin?.property?.path === path;
    return unit
      .tablesOf(unit.rootOf(entity))
      .some((table) =>
        isOwn(table)
          ? !isUnknown(table.name)
          : table.columns.some((column) => isOwn(column) && !isUnknown(column.name)) ||
            table.foreignKeys.some((key) => isOwn(key) && !isUnknown(key.columns)),
      );
  }
  return allEntities(unit).flatMap((entity) =>
    entity.properties
      .filter((each) => renamed.has(spanKey(each.member.nameAt)) && isImplicit(each) && !isKnown(each, entity))
      .map(({ declaredIn, name }) => `What ${declaredIn.name}.${name} maps`),
  );
}

function shiftsIn(before: ImpliedTable[], after: ImpliedTable[], unit: UnitModel): Shift[] {
  if (before.length !== after.length) return [];
  return before.flatMap((table, index) => {
    const next = after[index]!;
    return table === next ? [] : [...tableShift(table, next, before, unit), ...columnShifts(table, next, unit)];
  });
}

function unchanged(name: string): Renaming {
  return { from: name, to: name, sameName: (a, b) => a === b };
}

function tableShift(table: ImpliedTable, next: ImpliedTable, all: ImpliedTable[], { spelling }: UnitModel): Shift[] {
  const name = ifKnown(table.name);
  if (name === undefined || name === next.name || !table.origin) return [];
  const { role, entity, property } = table.origin;
  if (role === "entity") return [{ name, derived: false, pin: spelling.renameTable(entity, unchanged(name)) }];
  const owner = ifKnown(all.find(({ origin }) => origin?.role === "entity" && origin.entity === entity)?.name);
  const isLink = property?.kind === "relation" && owner !== undefined;
  const pin = isLink ? spelling.renameLinkTable(entity, owner, property, unchanged(name), {}) : undefined;
  return [{ name, derived: true, pin }];
}

/** What a column comes from, in terms that a renaming leaves as they are. */
function sourceOf(origin: Origin | undefined): string {
  const place = origin?.property && origin.entity.properties.indexOf(origin.property);
  return [origin?.role, origin?.entity.at.file, place, origin?.join?.side, origin?.join?.index].join();
}

function columnShifts(table: ImpliedTable, next: ImpliedTable, { spelling, refactorer }: UnitModel): Shift[] {
  const label = (column: string): string => [ifKnown(table.name), column].filter(Boolean).join(".");
  const twinOf = (column: ImpliedColumn): ImpliedColumn | undefined => {
    const alike = (other: ImpliedColumn): boolean => sourceOf(other.origin) === sourceOf(column.origin);
    return next.columns.filter(alike)[table.columns.filter(alike).indexOf(column)];
  };
  const renamed = table.columns.flatMap((column): Shift[] => {
    const name = ifKnown(column.name);
    const twin = twinOf(column);
    if (name === undefined || !twin || twin.name === name) return [];
    const { property, join, role } = column.origin ?? {};
    const holder = property?.embeddedIn.find(
      (embedding, depth) => embedding.name !== twin.origin?.property?.embeddedIn[depth]?.name,
    );
    const pin = holder
      ? refactorer.keepPrefix(holder)
      : property && spelling.renameColumn(property, join, unchanged(name));
    return [{ name: label(name), derived: role !== "column", pin }];
  });

  // A relation that shared a declared column by its name alone would now get a column of its own.
  const parted = next.columns.flatMap(({ name: added, origin }): Shift[] => {
    if (origin?.role !== "join-column" || table.columns.some((old) => sourceOf(old.origin) === sourceOf(origin)))
      return [];
    const key = table.foreignKeys[next.foreignKeys.findIndex((each) => each.origin?.property === origin.property)];
    const name = ifKnown(key?.columns)?.[origin.join!.index];
    const relation = key?.origin?.property;
    if (name === undefined || !relation) return [{ name: label(ifKnown(added) ?? ""), derived: true, pin: undefined }];
    return [{ name: label(name), derived: true, pin: spelling.renameColumn(relation, origin.join, unchanged(name)) }];
  });
  return [...renamed, ...parted];
}
