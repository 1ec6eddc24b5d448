/** The way from what was opened to the rows in sight. */
import type { ListedCell, RelationInfo, RowFilter, RowLayout, RowOrder, RowValues } from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { preview } from "../grid/cell";

export interface Stop {
  /** How it was reached from the stop before: from one row, or from all that were listed. */
  via?: { relation: RelationInfo; from: RowFilter; title: string; row?: string; values?: RowValues };
  filter: RowFilter;
  order: RowOrder;
  /** The first row in sight. Near the end it is counted back from `total`, which is quicker. */
  start: number;
  total?: number;
}

export const firstStop: Stop = { filter: {}, order: [], start: 0 };

export function placeOf(trail: Stop[]): Place {
  const path = trail.flatMap(({ via }) => (via ? [{ from: via.from, relation: via.relation.id }] : []));
  return { path, filter: trail.at(-1)!.filter };
}

export function beyond({ path = [] }: Place, from: RowFilter, relation: RelationInfo): Place {
  return { path: [...path, { from, relation: relation.id }] };
}

export function valuesOf(row: ReadonlyMap<string, ListedCell>, columns: string[]): RowValues {
  // The columns of keys and relations are never cut.
  return columns.map((name) => [name, row.get(name) ?? null]) as RowValues;
}

export function rowOf({ fields }: RowLayout, cells: ListedCell[]): Map<string, ListedCell> {
  return new Map(fields.map(({ name }, at) => [name, cells[at] ?? null]));
}

export function nameOf({ naming, key, title }: RowLayout, row: ReadonlyMap<string, ListedCell>): string {
  const texts = (columns: string[]): string[] =>
    valuesOf(row, columns).flatMap(([, cell]) => (cell ? [preview(cell, "text")] : []));
  return texts(naming).join(" ") || `${title} ${texts(key).join(", ")}`.trim();
}

/** A click sorts up, then down, then not at all. */
export function sorted(order: RowOrder, column: string, keepOthers: boolean): RowOrder {
  const before = order.find((term) => term.column === column);
  const next = before?.descending ? [] : [{ column, descending: before !== undefined }];
  if (!keepOthers) return next;
  return before ? order.flatMap((term) => (term === before ? next : [term])) : [...order, ...next];
}
