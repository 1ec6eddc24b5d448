/**
 * A rebuild for a transaction that is already open, in which foreign keys cannot be turned off. Dropping a table then
 * runs the delete rules of its children, so their rows are set aside along with its own, and put back afterwards.
 */
import type { Step } from "../../model/migration";
import type { Table } from "../../model/schema";
import type { Stated, TableChange, Transition } from "../alter";
import { copied, createGuard, endGuard, keepsCounter, requireNone, unforeseen, verifyReaders } from "./alter-rebuild";
import { ddl } from "./ddl";
import { foldName, quote } from "./names";

const { literal } = ddl;

const ACTING = ["CASCADE", "SET NULL", "SET DEFAULT"];
const SEQUENCES = `temp.${quote("entity_lens_sequences")}`;

/** `first` are the changes that need no rebuild. */
export function refill(rebuilt: TableChange[], first: Step[], { removed, after, notesOn }: Transition): Step[] {
  const leaving = [...rebuilt.map(({ before }) => before), ...removed];
  const children = childrenOf(leaving, after);
  const emptied = [...leaving, ...children];
  const refilled = [...rebuilt, ...children.map(unchanged)];
  const counting = rebuilt.filter(keepsCounter).map((it) => it.after);
  const attached = (table: Stated, wanted: string): { name: string; sql: string }[] =>
    (table.wording?.attached ?? []).filter(({ kind }) => kind === wanted);
  return [
    // Where the runner starts no transaction, this does.
    "SAVEPOINT entity_lens",
    "PRAGMA defer_foreign_keys = ON",
    createGuard("enforced"),
    ...first,
    ...refilled.map(({ before }) => requireNone("unforeseen", unforeseen(before))),
    requireNone("referred", strangers(emptied)),
    ...(children.length > 0
      ? [{ note: `The rows of ${listed(children)} are set aside too, out of reach of their delete rules.` }]
      : []),
    ...refilled.flatMap(setAside),
    ...(counting.length > 0
      ? [`CREATE TABLE ${SEQUENCES} AS SELECT name, seq FROM sqlite_sequence WHERE name IN (${namesOf(counting)})`]
      : []),
    ...emptied.flatMap((table) => attached(table, "trigger").map(({ name }) => `DROP TRIGGER ${quote(name)}`)),
    ...emptied.toReversed().map(({ name }) => `DELETE FROM ${quote(name)}`),
    // Each is made again at once, since SQLite drops no table whose keys lead to one that is gone.
    ...rebuilt.flatMap(({ after: table }) => [
      ...notesOn(table),
      `DROP TABLE ${quote(table.name)}`,
      table.wording!.create!,
      ...attached(table, "index").map(({ sql }) => sql),
    ]),
    ...childrenFirst(removed).flatMap((table) => [...notesOn(table), `DROP TABLE ${quote(table.name)}`]),
    ...(counting.length > 0
      ? [`INSERT INTO sqlite_sequence (name, seq) SELECT name, seq FROM ${SEQUENCES}`, `DROP TABLE ${SEQUENCES}`]
      : []),
    ...refilled.flatMap(putBack),
    ...refilled.flatMap((change) => attached(change.after, "trigger").map(({ sql }) => sql)),
    ...rebuilt.flatMap((change) => verifyReaders(change, after)),
    ...endGuard([...rebuilt.map((change) => change.after), ...removed]),
    "PRAGMA defer_foreign_keys = OFF",
    "RELEASE entity_lens",
  ];
}

/** The other tables that deleting rows of these would reach, each after one that it refers to. */
function childrenOf(parents: Stated[], tables: Stated[]): Stated[] {
  const reached = new Set(parents.map(({ name }) => foldName(name)));
  const children: Stated[] = [];
  for (const parent of reached) {
    for (const table of tables) {
      const follows = table.foreignKeys.some(
        ({ target, onDelete }) => foldName(target.name) === parent && ACTING.includes(onDelete),
      );
      if (!follows || reached.has(foldName(table.name))) continue;
      reached.add(foldName(table.name));
      children.push(table);
    }
  }
  return children;
}

function childrenFirst(tables: Stated[]): Stated[] {
  const isParent = (table: Table): boolean =>
    tables.some((other) => other !== table && other.foreignKeys.some(({ target }) => target.name === table.name));
  const leaves = tables.filter((table) => !isParent(table));
  return leaves.length === 0 ? tables : [...leaves, ...childrenFirst(tables.filter(isParent))];
}

function unchanged(table: Stated): TableChange {
  const none = { primaryKeys: [], uniques: [], indexes: [], foreignKeys: [], checks: [], exclusions: [] };
  return { before: table, after: table, columns: [], dropped: none, added: none };
}

function namesOf(tables: Table[]): string {
  return tables.map(({ name }) => literal(name)).join(", ");
}

function listed(tables: Table[]): string {
  return tables.map(({ name }) => `\`${name}\``).join(", ");
}

/** A migration also runs on databases other than the one that it was planned on. */
function strangers(known: Table[]): string {
  return [
    "SELECT count(*) FROM sqlite_master t, pragma_foreign_key_list(t.name) k",
    `WHERE t.type = 'table' AND t.name COLLATE NOCASE NOT IN (${namesOf(known)})`,
    `AND k."table" COLLATE NOCASE IN (${namesOf(known)}) AND k.on_delete IN (${ACTING.map(literal).join(", ")})`,
  ].join("\n  ");
}

function asideOf({ before }: TableChange): string {
  return `temp.${quote(`entity_lens_old_${before.name}`)}`;
}

/** Columns without a type keep each value as it is. */
function setAside(change: TableChange): string[] {
  const { columns, values } = copied(change);
  const [own, taken] = columns.length > 0 ? [columns, values] : [["nothing_kept"], ["NULL"]];
  return [
    `CREATE TABLE ${asideOf(change)} (${own.join(", ")})`,
    `INSERT INTO ${asideOf(change)} SELECT ${taken.join(", ")} FROM ${quote(change.before.name)} AS old`,
  ];
}

function putBack(change: TableChange): string[] {
  const { columns } = copied(change);
  const [aside, table] = [asideOf(change), quote(change.after.name)];
  return [
    // OR ABORT overrides an ON CONFLICT clause, which would skip or replace rows.
    ...(columns.length > 0 ? [`INSERT OR ABORT INTO ${table} (${columns.join(", ")}) SELECT * FROM ${aside}`] : []),
    requireNone("lost", `SELECT (SELECT count(*) FROM ${aside}) - (SELECT count(*) FROM ${table})`),
    `DROP TABLE ${aside}`,
  ];
}
