import type { JSX } from "preact";
import type { ListedCell, ResultColumn } from "../../../server/src/protocol";
import { preview } from "./cell";

export interface GridColumn extends ResultColumn {
  tooltip?: string;
  /** A quieter word beside the name. */
  note?: string;
  /** `rank` starts at 1, and is given when several columns are sorted. */
  sort?: { descending: boolean; rank?: number };
}

const CHARACTER_WIDTH = 7.4;
const PADDING = 20;
const [NARROWEST, WIDEST] = [48, 300];
const ROWS_MEASURED = 100;

/** In average characters. Capitals and digits are wider, and many names and values hold nothing else. */
function lengthOf(text: string): number {
  return text.length + 0.4 * (text.match(/\p{Lu}/gu)?.length ?? 0) + 0.15 * (text.match(/\d/g)?.length ?? 0);
}

export function fittingWidth(
  column: GridColumn,
  cells: ListedCell[],
  meaning: (row: number) => string | undefined,
): number {
  const heading = lengthOf(column.name) + (column.note?.length ?? 0) + 2;
  const lengths = cells.slice(0, ROWS_MEASURED).map((cell, row) => {
    const [text, name] = [preview(cell, column.kind), meaning(row)];
    return name === undefined ? lengthOf(text) : lengthOf(name) + Math.max(4, text.length);
  });
  return Math.round(Math.min(WIDEST, Math.max(heading, 5, ...lengths) * CHARACTER_WIDTH + PADDING));
}

interface Props {
  id: string;
  index: number;
  column: GridColumn;
  width: number;
  active: boolean;
  onSort?(keepOthers: boolean): void;
  onResize(width: number): void;
}

export function Header({ id, index, column, width, active, onSort, onResize }: Props): JSX.Element {
  const { name, note, sort, kind, tooltip } = column;
  function startResizing(down: PointerEvent): void {
    const handle = down.currentTarget as HTMLElement;
    handle.setPointerCapture(down.pointerId);
    handle.onpointermove = ({ clientX }) => onResize(Math.max(NARROWEST, width + clientX - down.clientX));
    handle.onlostpointercapture = () => (handle.onpointermove = null);
  }
  return (
    <div
      id={id}
      role="columnheader"
      aria-label={name}
      aria-colindex={index + 2}
      aria-sort={sort && (sort.descending ? "descending" : "ascending")}
      class={`cell ${kind}${active ? " active" : ""}${onSort ? " sortable" : ""}`}
      title={tooltip ?? name}
      onClick={({ shiftKey }) => onSort?.(shiftKey)}
    >
      <span class="value">{name}</span>
      {note && <span class="note">{note}</span>}
      {sort && <span class="sort">{`${sort.descending ? "↓" : "↑"}${sort.rank ?? ""}`}</span>}
      <span class="resizer" onPointerDown={startResizing} onClick={(event) => event.stopPropagation()} />
    </div>
  );
}
