/** Whether an entity agrees with its database. "In sync" is said only of what was compared. */
import { liveTableOf, type Difference } from "../diff/differences";
import { sameRef } from "../model/facts";
import type { Lens } from "../model/information";
import { unknownsIn } from "../model/unknowns-in";
import { isSure } from "../rules/database/live-names";
import type { Subject } from "./mapped";

export interface SyncState {
  state: Lens["state"];
  /** A clause. `quote` is applied to the database's name. */
  text: string;
}

export function syncStateOf(subject: Subject, quote: (name: string) => string): SyncState {
  const { entity, unit, database, isStale } = subject;
  if (!database) return { state: "not-connected", text: "no database connected" };
  const label = quote(database.label) + (isStale ? " as last known" : "");
  const tables = unit.tablesOf(unit.rootOf(entity));
  const [table] = tables;
  const differences = entity.decorator.condition ? [] : ownDifferences(subject);
  if (differences.some(({ kind, implied }) => kind === "table-missing" && implied === table))
    return { state: "table-missing", text: `not in ${label}` };
  if (differences.length > 0) {
    const count = differences.length === 1 ? "1 difference" : `${differences.length} differences`;
    return { state: "differs", text: `${count} from ${label}` };
  }
  const live = table && liveTableOf(table, database);
  if (!live || live.unreadable !== undefined || entity.decorator.condition)
    return { state: "unknown", text: `cannot be compared with ${label}` };
  if (tables.some((each) => unknownsIn(each).length > 0))
    return { state: "unknown", text: `no known difference from ${label}, but parts are unknown` };
  // Of a table that the ORM leaves alone, only the names are compared.
  return {
    state: "in-sync",
    text: table.managed === false ? `all columns found in ${label}` : `in sync with ${label}`,
  };
}

/** A renamed column is one difference, and a child entity is not blamed for its siblings. */
export function ownDifferences({ entity, unit, differencesOf }: Omit<Subject, "unitId" | "isStale">): Difference[] {
  const root = unit.rootOf(entity);
  return differencesOf(root).filter((difference) => {
    if (difference.kind === "column-unmapped" && difference.renamedTo) return false;
    const origin = "column" in difference ? difference.column.origin : difference.implied.origin;
    const isOwn =
      !origin || entity === root || [entity.ref, ...entity.ancestors].some((ref) => sameRef(ref, origin.entity.ref));
    return isOwn && isSure(origin, unit);
  });
}
