import { distance } from "fastest-levenshtein";
import { qualifiedKey } from "../model/names";
import { diffTable, liveTableOf } from "../diff/differences";
import { pairByEvidence } from "../diff/evidence";
import type { LiveDatabase } from "../diff/live";
import { letters } from "../diff/names";
import type { Rename } from "../model/migration";
import type { ImpliedTable, Table } from "../model/schema";
import { ifKnown } from "../model/unknown";
import { type FormerNames, underLiveNames } from "./names";

/** Records a likely rename, and says whether to make it. */
export type Offer = (kind: Rename["kind"], owner: (string | undefined)[], from: string, to: string) => boolean;

type Missing = ImpliedTable & { name: string; schema?: string };

export function chooseRenames(
  tables: ImpliedTable[],
  others: ImpliedTable[],
  database: LiveDatabase,
  offer: Offer,
): FormerNames {
  const former: FormerNames = { tables: new Map(), columns: new Map() };
  for (const [wanted, live] of likelyTableRenames(tables, others, database)) {
    if (offer("table", [live.schema], live.name, wanted.name)) former.tables.set(qualifiedKey(wanted), live);
  }
  const moved = tables.map((table) => underLiveNames(table, former, database));
  for (const table of moved.filter(({ kind }) => kind === "table")) {
    for (const difference of diffTable(table, database, sharersOf(table, others, database))) {
      if (difference.kind !== "column-missing" || !difference.renamedFrom) continue;
      const { live, name, renamedFrom } = difference;
      if (!offer("column", [live.schema, live.name], renamedFrom.name, name)) continue;
      former.columns.set(live, (former.columns.get(live) ?? new Map<string, string>()).set(name, renamedFrom.name));
    }
  }
  return former;
}

export function sharersOf(table: ImpliedTable, others: ImpliedTable[], database: LiveDatabase): ImpliedTable[] {
  const live = liveTableOf(table, database);
  return live ? others.filter((other) => liveTableOf(other, database) === live) : [];
}

function likelyTableRenames(
  tables: ImpliedTable[],
  others: ImpliedTable[],
  database: LiveDatabase,
): Map<Missing, Table> {
  const missing = tables.filter((table): table is Missing => {
    const isAbsent = table.kind === "table" && !liveTableOf(table, database);
    return isAbsent && diffTable(table, database).length > 0;
  });
  const mapped = new Set([...tables, ...others].map((table) => liveTableOf(table, database)));
  const unmapped = database.schema.tables.filter((it) => it.kind === "table" && !it.partitionOf && !mapped.has(it));

  /** A link table is named after its ends, and so are its columns. */
  function linksTheSame(wanted: Missing, live: Table, found: ReadonlyMap<Missing, Table>): boolean {
    const ours = wanted.foreignKeys.map(({ target }) => {
      const known = ifKnown(target);
      const renamed = known && [...found].find(([table]) => qualifiedKey(table) === qualifiedKey(known));
      return renamed?.[1] ?? (known && database.table(known.name, known.schema));
    });
    const theirs = live.foreignKeys.map(({ target }) => database.table(target.name, target.schema));
    const isAlike = wanted.origin?.role === "link-table" && wanted.columns.length === live.columns.length;
    return (
      isAlike &&
      theirs.length === 2 &&
      ours.every((it) => it && theirs.includes(it)) &&
      theirs.every((it) => ours.includes(it))
    );
  }

  return pairByEvidence(missing, unmapped, [
    (wanted, live) =>
      live.schema === wanted.schema && soundsAlike(wanted.name, live.name) && sharedColumns(wanted, live) >= 0.5,
    (wanted, live) => live.schema === wanted.schema && live.columns.length > 1 && sharedColumns(wanted, live) >= 0.75,
    (wanted, live, found) => live.schema === wanted.schema && linksTheSame(wanted, live, found),
  ]);
}

function soundsAlike(a: string, b: string): boolean {
  return distance(letters(a), letters(b)) <= Math.min(2, Math.floor(a.length / 3));
}

/** As a share of the columns of the wider table. */
function sharedColumns(wanted: ImpliedTable, live: Table): number {
  const names = new Set(live.columns.map(({ name }) => letters(name)));
  const shared = wanted.columns.filter(({ name }) => typeof name === "string" && names.has(letters(name)));
  return shared.length / Math.max(wanted.columns.length, live.columns.length);
}
