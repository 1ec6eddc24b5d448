/** Views hold no data of their own, so one that differs or is in the way is dropped and made again. */
import type { Stated, TableChange } from "../db/alter";
import { qualifiedKey } from "../model/names";
import { droppedColumns, isRetyped, mentions } from "../db/alter-changes";
import { namesIn } from "../db/ddl-mentions";
import { inDependencyOrder } from "../db/ddl-script";
import type { Dialect } from "../db/dialect";
import { diffTable } from "../diff/differences";
import type { LiveDatabase } from "../diff/live";
import type { Table } from "../model/schema";
import type { Mapping } from "./fates";
import type { FormerNames } from "./names";

export interface ViewPlan {
  /** Live views, each after those that it reads. */
  dropped: Stated[];
  /** Of those: the ones that come back as they were, before the renames. */
  early: Stated[];
  /** What is made after the renames: the code's views, and the live ones that read them. */
  late: Stated[];
  /** Those of `late` that are the code's. */
  made: Table[];
  /** Those of `dropped` that give way to something of the code's. */
  replaced: Stated[];
  kept: Stated[];
  notes: string[];
}

function reads(view: Table, table: Table, columns?: string[]): boolean {
  return mentions(view.definition, [table.name]) && (!columns || mentions(view.definition, columns));
}

function holds(view: Table, changes: TableChange[], { alter }: Dialect): boolean {
  const held = (change: TableChange): string[] =>
    [...droppedColumns(change), ...change.columns.filter(isRetyped).map((it) => it.before!)].map(({ name }) => name);
  return alter.viewsHoldColumns && changes.some((change) => reads(view, change.before, held(change)));
}

/** However a server spells a query, it names the same tables and columns, and more only in place of a star. */
function readsOtherColumns(wanted: Table, live: Table, tables: Table[]): boolean {
  if (live.definition === undefined) return false;
  const [ours, theirs] = [namesIn(wanted.definition ?? ""), namesIn(live.definition)];
  const hasStar = /(select|distinct|[.,])\s*\*|\bnatural\b/i.test(wanted.definition ?? "");
  return tables
    .filter(({ name }) => ours.has(name.toLowerCase()))
    .flatMap(({ name, columns }) => [name, ...columns.map((column) => column.name)])
    .map((name) => name.toLowerCase())
    .some((name) => (ours.has(name) ? !theirs.has(name) : theirs.has(name) && !hasStar && !isLabel(name, live)));
}

/** A server makes up a name for a result that has none, such as `count`. */
function isLabel(name: string, { definition = "" }: Table): boolean {
  const rest = definition.replace(/\bAS\s+("[^"]*"|`[^`]*`|\w+)|::[\w ]+/gi, "");
  return !namesIn(rest).has(name);
}

function withReaders(views: Stated[], among: Stated[]): Stated[] {
  const found = new Set(views);
  for (const view of found) for (const other of among) if (reads(other, view)) found.add(other);
  return inDependencyOrder([...found]);
}

export function viewsInTheWay(views: Stated[], changes: TableChange[], dialect: Dialect): Stated[] {
  return withReaders(
    views.filter((view) => holds(view, changes, dialect)),
    views,
  );
}

/** `displaced` are the live views in whose place a table comes. */
export function planViews(
  mappings: Mapping[],
  displaced: Table[],
  changes: TableChange[],
  former: FormerNames,
  database: LiveDatabase,
): ViewPlan {
  const { dialect } = database;
  const { viewsFollowRenames } = dialect.alter;
  const views: Stated[] = database.schema.tables.filter(({ kind }) => kind === "view");
  const liveOf = ({ name, schema }: Table): Stated | undefined =>
    views.find((it) => it === database.table(name, schema));
  const readsRenamed = (view: Table): boolean =>
    [...former.tables.values()].some((table) => reads(view, table)) ||
    [...former.columns].some(([table, names]) => reads(view, table, [...names.values()]));

  const wanted = mappings.filter(({ implied, known }) => {
    const live = liveOf(known);
    const isOwn = diffTable(implied, database).some(
      (it) =>
        it.kind === "table-missing" || it.kind === "table-differs" || (it.kind === "constraint-differs" && it.wanted),
    );
    if (isOwn || !live) return isOwn;
    if (dialect.equivalence.keepsSqlText) return false;
    // The database spells a query its own way, so the differ sees only some changes.
    const tables = [...database.schema.tables, ...changes.map(({ after }) => after)];
    return holds(live, changes, dialect) || readsRenamed(live) || readsOtherColumns(known, live, tables);
  });
  const made = wanted.map(({ known }): Stated => {
    const live = liveOf(known);
    const attached = !live?.materialized === !known.materialized ? (live?.wording?.attached ?? []) : [];
    return { ...known, wording: { attached } };
  });
  const replaced = [...made.flatMap((view) => liveOf(view) ?? []), ...displaced];
  const onReplaced = viewsFollowRenames ? withReaders(replaced, views) : replaced;
  const dropped = inDependencyOrder([...new Set([...onReplaced, ...viewsInTheWay(views, changes, dialect)])]);
  const kept = views.filter((view) => !dropped.includes(view));
  const isMapped = (view: Table): boolean => mappings.some(({ known }) => qualifiedKey(known) === qualifiedKey(view));
  return {
    dropped,
    early: dropped.filter((view) => !onReplaced.includes(view)),
    late: inDependencyOrder([...made, ...onReplaced.filter((view) => !replaced.includes(view))]),
    made,
    replaced,
    kept,
    notes: [
      ...dropped
        .filter((view) => !isMapped(view) && !displaced.includes(view))
        .map(({ name }) => `The view \`${name}\` is in the way, so it is dropped and made again as it was.`),
      ...kept
        .filter((view) => !viewsFollowRenames && readsRenamed(view))
        .map(
          ({ name }) => `The view \`${name}\` may use a name that changes. No entity defines it, so mend it by hand.`,
        ),
    ],
  };
}
