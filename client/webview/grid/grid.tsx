import type { JSX } from "preact";
import { useEffect, useId, useMemo, useRef, useState } from "preact/hooks";
import type { Cell, ListedCell } from "../../../server/src/protocol";
import { isCut } from "../../src/webviews/cells";
import { clipboardText } from "../../src/webviews/row-formats";
import { CellValue } from "./cell";
import { fittingWidth, Header, type GridColumn } from "./header";
import { boundsOf, placeAfter, within, type Place, type Selection } from "./selection";
import { ValuePane } from "./value-pane";
import { reveal, ROW_HEIGHT, useViewport } from "./viewport";
import "./grid.css";

export type { GridColumn };

/** Give the grid a new `key` for another result, so that it forgets its widths, selection and scrolling. */
export interface GridProps {
  label: string;
  columns: GridColumn[];
  rows: ListedCell[][];
  /** How many rows come before these. */
  offset?: number;
  /** What stands in for no rows. */
  empty?: string;
  busy?: boolean;
  /** Needed only where cells are cut. */
  wholeRow?(row: number): Promise<Cell[]>;
  rowClass?(row: number): string;
  /** What a key or a code stands for, shown beside it. */
  meaning?(row: number, column: number): string | undefined;
  onSort?(column: number, keepOthers: boolean): void;
  /** Enter or a double click. Without it they show the whole value, as Space always does. */
  onOpen?(row: number): void;
  /** The user went to a cell. */
  onMove?(place: Place): void;
}

const ORIGIN = { row: 0, column: 0 };

export function Grid(props: GridProps): JSX.Element {
  const { label, columns, rows, offset = 0, onSort, onOpen } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { first, end, page } = useViewport(scroller, rows.length);
  const [chosen, select] = useState<Selection>({ anchor: ORIGIN, active: ORIGIN });
  const [resized, setResized] = useState<Record<number, number>>({});
  const [showsValue, showValue] = useState(false);
  const [failure, setFailure] = useState<string>();

  const last = { row: rows.length - 1, column: columns.length - 1 };
  const [anchor, active] = [within(chosen.anchor, last), within(chosen.active, last)];
  const { top, bottom, left, right } = boundsOf({ anchor, active });
  const cellsOf = (at: number): ListedCell[] => rows.map((row) => row[at] ?? null);
  const fitting = useMemo(
    () => columns.map((column, at) => fittingWidth(column, cellsOf(at), (row) => props.meaning?.(row, at))),
    [rows, columns.length],
  );
  const widths = [String(offset + rows.length).length * 8 + 20, ...fitting.map((width, at) => resized[at] ?? width)];
  const idOf = ({ row, column }: Place): string => `${id}:${row}:${column}`;
  const whole = async (row: number): Promise<Cell[]> => (await props.wholeRow?.(row)) ?? [];

  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [offset]);

  function moveTo(place: Place, extend: boolean): void {
    select({ anchor: extend ? anchor : place, active: place });
    setFailure(undefined);
    if (!extend && place.row >= 0) props.onMove?.(place);
  }

  function open({ row, column }: Place, shiftKey: boolean): void {
    if (row < 0) onSort?.(column, shiftKey);
    else if (onOpen) onOpen(row);
    else showValue(true);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const command = event.ctrlKey || event.metaKey;
    const place = placeAfter(event, active, last, page);
    if (place) {
      moveTo(place, event.shiftKey);
      reveal(scroller.current!, place.row, place.column, widths);
    } else if (command && event.key === "a") select({ anchor: last, active: ORIGIN });
    else if (command || event.altKey) return;
    else if (event.key === "Enter" || (event.key === " " && active.row < 0)) open(active, event.shiftKey);
    else if (event.key === " ") showValue(!showsValue);
    else if (event.key === "Escape" && showsValue) showValue(false);
    else return;
    event.preventDefault();
    // The editor would act on the key as well.
    event.stopPropagation();
  }

  // With no text selected the event goes to the body, not to what has the focus.
  useEffect(() => {
    function copy(event: ClipboardEvent): void {
      if (document.activeElement !== scroller.current) return;
      event.preventDefault();
      const part = <T,>(row: T[]): T[] => row.slice(left, right + 1);
      const textOf = (cells: ListedCell[][]): string => clipboardText(part(columns), cells as Cell[][]);
      const cells = bottom < 0 ? [part(columns).map(({ name }) => name)] : rows.slice(top, bottom + 1).map(part);
      if (!cells.some((row) => row.some(isCut))) return event.clipboardData?.setData("text/plain", textOf(cells));
      Promise.all(cells.map(async (row, at) => (row.some(isCut) ? part(await whole(top + at)) : row)))
        .then((all) => navigator.clipboard.writeText(textOf(all)))
        .catch((error: Error) => setFailure(`Nothing was copied. ${error.message}`));
    }
    document.addEventListener("copy", copy);
    return () => document.removeEventListener("copy", copy);
  });

  const drawRow = (cells: ListedCell[], row: number): JSX.Element => (
    <div
      key={row}
      role="row"
      aria-rowindex={offset + row + 2}
      class={`row${row === active.row ? " current" : ""} ${props.rowClass?.(row) ?? ""}`}
      style={{ top: `${row * ROW_HEIGHT}px` }}
      onDblClick={({ shiftKey }) => open({ row, column: active.column }, shiftKey)}
    >
      <div
        role="rowheader"
        class="cell ordinal"
        onMouseDown={({ shiftKey }) => {
          moveTo({ row, column: 0 }, shiftKey);
          select({ anchor: { row: shiftKey ? anchor.row : row, column: last.column }, active: { row, column: 0 } });
        }}
      >
        {offset + row + 1}
      </div>
      {columns.map(({ kind }, column) => (
        <div
          id={idOf({ row, column })}
          role="gridcell"
          aria-selected={top <= row && row <= bottom && left <= column && column <= right}
          class={`cell ${kind}${row === active.row && column === active.column ? " active" : ""}`}
          onMouseDown={({ button, shiftKey }) => button === 0 && moveTo({ row, column }, shiftKey)}
          onMouseEnter={({ buttons }) => buttons === 1 && moveTo({ row, column }, true)}
        >
          <CellValue cell={cells[column] ?? null} kind={kind} meaning={props.meaning?.(row, column)} />
        </div>
      ))}
    </div>
  );

  const activeCell = rows[active.row]?.[active.column];
  return (
    <div class="grid-frame">
      <div
        ref={scroller}
        class="grid"
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-description="Space shows the whole value of a cell."
        aria-readonly
        aria-multiselectable
        aria-busy={props.busy}
        aria-rowcount={props.offset === undefined ? rows.length + 1 : -1}
        aria-colcount={columns.length + 1}
        aria-activedescendant={idOf(active)}
        style={{ "--columns": widths.map((width) => `${width}px`).join(" ") }}
        onKeyDown={onKeyDown}
      >
        <div role="row" aria-rowindex={1} class="row head">
          <div role="columnheader" aria-label="Row number" class="cell ordinal" />
          {columns.map((column, at) => (
            <Header
              id={idOf({ row: -1, column: at })}
              index={at}
              column={column}
              width={widths[at + 1]!}
              active={active.row < 0 && active.column === at}
              onSort={onSort && ((keepOthers) => onSort(at, keepOthers))}
              onResize={(width) => setResized((before) => ({ ...before, [at]: width }))}
            />
          ))}
        </div>
        <div role="rowgroup" class="body" style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
          {rows.slice(first, end).map((cells, at) => drawRow(cells, first + at))}
        </div>
      </div>
      {rows.length === 0 && !props.busy && <p class="no-rows muted">{props.empty ?? "No rows."}</p>}
      {failure && (
        <p class="notice error" role="alert">
          {failure}
        </p>
      )}
      {showsValue && activeCell !== undefined && (
        <ValuePane
          column={columns[active.column]!}
          cell={activeCell}
          whole={async () => (await whole(active.row))[active.column] ?? null}
          onClose={() => {
            showValue(false);
            scroller.current?.focus();
          }}
        />
      )}
    </div>
  );
}
