import type { Step } from "../../model/migration";
import type { Column, Table } from "../../model/schema";
import type { Alter, Parts, Stated, TableChange, Transition } from "../alter";
import { addedColumns, alteredColumns, droppedColumns } from "../alter-changes";
import { endGuard, rebuild, startGuard } from "./alter-rebuild";
import { refill } from "./alter-refill";
import { reword } from "./alter-wording";
import { ddl } from "./ddl";
import { quote } from "./names";
import { affinityOf } from "./types";

const foreignKeys = { read: "PRAGMA foreign_keys", off: "PRAGMA foreign_keys = OFF", on: "PRAGMA foreign_keys = ON" };

/** Some builds start in the mode where views, triggers and foreign keys do not follow a rename. */
const followRenames = "PRAGMA legacy_alter_table = OFF";

export const alter: Alter = {
  steps,
  sessionFor: (all) => ({ transactional: true, foreignKeys: all.some(isGuard) ? foreignKeys : undefined }),
  keepsValues,
  mustRecreate: () => false,
  viewsHoldColumns: false,
  viewsFollowRenames: true,
  renameColumn: (table, { name }, to) => [
    `ALTER TABLE ${quote(table.name)} RENAME COLUMN ${quote(name)} TO ${quote(to)}`,
  ],
  renameTable: (table, to) => [followRenames, `ALTER TABLE ${quote(table.name)} RENAME TO ${quote(to)}`],
  dropView: (view) => `DROP VIEW ${quote(view.name)}`,
  restoreView: (view) => (view.wording ? statementsOf(view) : ddl.createView(view)),
  reword,
  leadingSemicolons: "Semicolons start their lines so that sqlite3 reads this as one piece, and stops at an error.",
};

function isGuard(step: Step): boolean {
  return (typeof step === "object" && "withheld" in step ? step.withheld : step) === startGuard[0];
}

function statementsOf({ wording }: Stated): string[] {
  return [wording!.create!, ...wording!.attached.map(({ sql }) => sql)];
}

function steps(transition: Transition): Step[] {
  const { created, changed, removed, after, notesOn } = transition;
  const rebuilt = changed.filter(needsRebuild);
  const guarded: Table[] = [...rebuilt.map((change) => change.after), ...removed];
  const remaining = (change: TableChange): Stated => ({
    ...change.before,
    wording: {
      ...change.before.wording,
      attached: (change.before.wording?.attached ?? []).filter(
        ({ kind, name }) => kind !== "index" || !change.dropped.indexes.some((index) => index.name === name),
      ),
    },
  });
  const first = [
    // All at first, since the name of an index may move to another table.
    ...changed.flatMap(({ dropped }) => dropped.indexes.map(({ name }) => `DROP INDEX ${quote(name)}`)),
    ...created.flatMap((table) => [...notesOn(table), ...statementsOf(table)]),
  ];
  if (transition.keepsForeignKeysOn && guarded.length > 0) {
    const others = changed.filter((change) => !rebuilt.includes(change));
    const before = [...first, ...others.flatMap((change) => [...notesOn(change.after), ...inPlace(change)])];
    return refill(
      rebuilt.map((change) => ({ ...change, before: remaining(change) })),
      before,
      transition,
    );
  }
  return [
    ...(guarded.length > 0 ? startGuard : []),
    ...first,
    ...changed.flatMap((change) => [
      ...notesOn(change.after),
      ...(rebuilt.includes(change) ? rebuild({ ...change, before: remaining(change) }, after) : inPlace(change)),
    ]),
    ...removed.flatMap((table) => [...notesOn(table), `DROP TABLE ${quote(table.name)}`]),
    ...(guarded.length > 0 ? endGuard(guarded) : []),
  ];
}

function needsRebuild(change: TableChange): boolean {
  const hasConstraints = (parts: Parts): boolean => Object.values(parts).flat().length > parts.indexes.length;
  if (hasConstraints(change.dropped) || hasConstraints(change.added) || alteredColumns(change).length > 0) return true;
  // DROP COLUMN would take along a check that is written on the column but is about others.
  const dropped = droppedColumns(change);
  const mayTakeMore =
    dropped.length > 0 && (change.before.checks.length > 0 || dropped.some((it) => it.enum || it.computed));
  return mayTakeMore || !addedColumns(change).every(canBeAdded);
}

function canBeAdded({ nullable, computed, default: value }: Column): boolean {
  if (computed) return false;
  return value === undefined ? nullable : /^(-?[\d.]+|'(?:[^']|'')*')$/.test(value);
}

function inPlace(change: TableChange): string[] {
  const { after, added } = change;
  const start = `ALTER TABLE ${quote(after.name)}`;
  const indexes = after.wording!.attached.filter(
    ({ kind, name }) => kind === "index" && added.indexes.some((index) => index.name === name),
  );
  return [
    ...addedColumns(change).map((column) => `${start} ADD COLUMN ${ddl.columnDefinition(column, after)}`),
    ...droppedColumns(change).map(({ name }) => `${start} DROP COLUMN ${quote(name)}`),
    ...indexes.map(({ sql }) => sql),
  ];
}

/** A size means nothing to SQLite. All that a type does is to convert what looks like a number, or a number to text. */
function keepsValues(before: Column, after: Column): boolean {
  const [from, to] = [affinityOf(before.type), affinityOf(after.type)];
  if (from === to || to === "blob") return true;
  return to === "text" ? from === "integer" : to !== "real" && from !== "text" && from !== "blob";
}
