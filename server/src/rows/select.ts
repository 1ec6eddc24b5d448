/** The statements that read a set of rows. */
import type { RowFilter, RowOrder, RowSet } from "../protocol/rows";
import { comparable, namer, testsOf } from "./conditions";
import { fieldNamed, relationWithId, type Hop, type Sheet } from "./sheet";
import { joined, sql, where, type Sql } from "./sql";

/** Rows of a sheet, which is called `t` in its tests. A subquery has a `t` of its own. */
export interface Selection {
  sheet: Sheet;
  tests: Sql[];
}

export function selectionOf(sheet: Sheet, filter: RowFilter = {}): Selection {
  return { sheet, tests: testsOf(sheet, filter, namer(sheet, "t")) };
}

export function walk(start: Sheet, { path = [], filter = {} }: RowSet<unknown>): Selection {
  let selection = selectionOf(start, path[0]?.from ?? filter);
  path.forEach(({ relation: id }, at) => {
    const { hops, target } = relationWithId(selection.sheet, id);
    const next = path[at + 1]?.from ?? filter;
    const { sheet, tests } = selectionOf(target(), next);
    selection = { sheet, tests: next.match ? tests : [reachedBy(selection, hops), ...tests] };
  });
  return selection;
}

function reachedBy(origin: Selection, hops: Hop[]): Sql {
  const { sheet } = origin;
  const list = (columns: string[]): string => columns.map(namer(sheet, "t")).join(", ");
  let [source, test]: Sql[] = [from(origin)];
  for (const hop of hops) {
    test = sql`(${list(hop.to)}) IN (SELECT ${list(hop.from)} ${source!})`;
    source = sql`FROM ${sheet.dialect.ddl.qualified(hop.table)} t WHERE ${test}`;
  }
  return test!;
}

function from({ sheet, tests }: Selection): Sql {
  return sql`FROM ${sheet.dialect.ddl.qualified(sheet.table)} t${where(tests)}`;
}

export function selectCount(selection: Selection): Sql {
  return sql`SELECT count(*) ${from(selection)}`;
}

export interface Window {
  order?: RowOrder;
  reversed?: boolean;
  offset?: number;
  limit: number;
}

export function selectRows(selection: Selection, expressions: string[], window: Window): Sql {
  const { order = [], reversed = false, offset = 0, limit } = window;
  if (![offset, limit].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw new Error("An offset and a limit must be whole numbers.");
  }
  const terms = orderTerms(selection.sheet, order, reversed);
  return sql`SELECT ${expressions.join(", ")} ${from(selection)} ORDER BY ${terms} LIMIT ${`${limit} OFFSET ${offset}`}`;
}

/** Ties are broken, so that no row is on two pages. In the last term's direction, so that one index can serve both. */
function orderTerms(sheet: Sheet, order: RowOrder, reversed: boolean): Sql {
  const { dialect, table, key, fields } = sheet;
  const named = namer(sheet, "t");
  const terms = new Map<string, boolean>();
  for (const { column, descending = false } of order) {
    terms.set(comparable(sheet, fieldNamed(sheet, column), named), descending);
  }
  const hidden = key.length > 0 ? [] : dialect.rows.storageOrder(table).map(named);
  const shown = hidden.length > 0 ? [] : key.length > 0 ? key : fields;
  for (const term of [...hidden, ...shown.map((field) => comparable(sheet, field, named))]) {
    if (!terms.has(term)) terms.set(term, order.at(-1)?.descending ?? false);
  }
  return joined(
    [...terms].map(([term, descending]) => (descending === reversed ? term : `${term} DESC`)),
    ", ",
  );
}
