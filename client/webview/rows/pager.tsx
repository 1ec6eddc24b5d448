import type { JSX } from "preact";
import type { PageRequest, RowPage } from "../../../server/src/protocol";
import { amount, type Reading } from "./reads";
import type { Stop } from "./trail";

export const PAGE_SIZE = 100;

export function pageRequest({ order, start, total }: Stop): PageRequest {
  if (total === undefined || start >= total) return { order, offset: start, limit: PAGE_SIZE };
  const limit = Math.min(PAGE_SIZE, total - start);
  return { order, offset: total - start - limit, limit, fromEnd: true };
}

interface Props {
  page: Reading<unknown>;
  shown?: RowPage & { start: number };
  count: Reading<number>;
  onGo(start: number): void;
}

export function Pager({ page, shown, count, onGo }: Props): JSX.Element {
  const { start = 0, rows = [], more = false } = shown ?? {};
  const isWhole = page.fresh && start === 0 && !more;
  const total = isWhole ? rows.length : count.fresh ? count.value : undefined;
  const range = rows.length > 0 ? `${amount(start + 1)}–${amount(start + rows.length)}` : "0";
  const of = total === undefined ? (count.busy ? " of …" : "") : ` of ${amount(total)}`;
  const last = total === undefined ? undefined : Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) * PAGE_SIZE;
  const moves: [string, string, number | false | undefined][] = [
    ["First page", "«", start > 0 && 0],
    ["Previous page", "‹", start > 0 && start - PAGE_SIZE],
    ["Next page", "›", more && start + PAGE_SIZE],
    ["Last page", "»", more && last],
  ];
  return (
    <footer class="pager">
      {moves.map(([label, sign, to]) => (
        <button aria-label={label} title={label} disabled={typeof to !== "number"} onClick={() => onGo(to as number)}>
          {sign}
        </button>
      ))}
      <span role="status" title={count.error}>
        {shown && range + of}
      </span>
      {page.busy && (
        <span class="slow">
          Loading…{" "}
          <button class="link" onClick={() => [page, count].forEach(({ cancel }) => cancel())}>
            Cancel
          </button>
        </span>
      )}
      <span class="hints muted">{shown?.layout.refusals.update} Enter opens a row, and Space a whole value.</span>
    </footer>
  );
}
