import type { Cell } from "../model/cells";
import type { RowOrder } from "../protocol/rows";
import { comparand, namer, readable } from "./conditions";
import type { Read } from "./reading";
import { selectRows, type Selection } from "./select";
import { isInteger, type Field, type Sheet } from "./sheet";
import { sql } from "./sql";
import { textOf } from "./values";

const FIRST_BATCH = 20;
const GROWTH = 8;
/** In characters, with some for each cell. Without a key to go on from, each batch costs a sort, so they are larger. */
const BUDGETS = { message: 2_000_000, keyed: 4_000_000, offset: 48_000_000 };
const CELL_COST = 16;

/** Every row, in batches small enough to send at once. `read` must keep to one snapshot. */
export async function* allRows(read: Read, selection: Selection, order: RowOrder): AsyncGenerator<Cell[][], void> {
  const { sheet } = selection;
  const named = namer(sheet, "t");
  const expressions = sheet.fields.map((field) => readable(sheet, field, named));
  const key = seekableKey(sheet, order);
  let [limit, offset, rest] = [FIRST_BATCH, 0, selection];
  for (;;) {
    const rows = await read(selectRows(rest, expressions, { order, offset, limit }));
    let [total, pending, start] = [0, 0, 0];
    for (const [at, row] of rows.entries()) {
      const size = row.reduce((sum, cell) => sum + textOf(cell).length + CELL_COST, 0);
      total += size;
      pending += size;
      if (pending < BUDGETS.message && at < rows.length - 1) continue;
      yield rows.slice(start, at + 1);
      start = at + 1;
      pending = 0;
    }
    if (rows.length < limit) return;
    if (key) {
      const last = comparand(sheet, key, rows.at(-1)![sheet.fields.indexOf(key)]!);
      rest = {
        sheet,
        tests: [...selection.tests, sql`${named(key.name)} ${order[0]?.descending ? "<" : ">"} ${last}`],
      };
    } else offset += limit;
    limit = Math.min(limit * GROWTH, Math.ceil((limit * (key ? BUDGETS.keyed : BUDGETS.offset)) / total));
  }
}

/** The one column that orders the rows, if it compares as it sorts. */
function seekableKey({ key: [key, second] }: Sheet, order: RowOrder): Field | undefined {
  if (!key || second || key.column.nullable || order.some(({ column }) => column !== key.name)) return undefined;
  return isInteger(key) || /char|^text$|^uuid$/.test(key.column.type) ? key : undefined;
}
