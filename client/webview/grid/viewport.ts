import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** The same as in grid.css. */
export const ROW_HEIGHT = 24;
const SPARE_ROWS = 10;

/** The rows to draw, from `first` up to `end`, and how many are in sight at once. */
export function useViewport(
  scroller: RefObject<HTMLElement | null>,
  count: number,
): { first: number; end: number; page: number } {
  const [top, setTop] = useState(0);
  const [page, setPage] = useState(40);
  useLayoutEffect(() => {
    const element = scroller.current!;
    const measure = (): void => {
      setTop(Math.floor(element.scrollTop / ROW_HEIGHT));
      setPage(Math.max(1, Math.floor(element.clientHeight / ROW_HEIGHT) - 1));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    return () => observer.disconnect();
  }, []);
  const start = Math.min(top, Math.max(0, count - page));
  return { first: Math.max(0, start - SPARE_ROWS), end: Math.min(count, start + page + SPARE_ROWS), page };
}

/** Scrolls a cell out from under the header and the row numbers. `widths` starts with that of the numbers. */
export function reveal(scroller: HTMLElement, row: number, column: number, widths: number[]): void {
  const { clientHeight, clientWidth, scrollTop, scrollLeft } = scroller;
  const left = widths.slice(0, column + 1).reduce((sum, width) => sum + width);
  const right = left + widths[column + 1]!;
  scroller.scrollLeft = Math.min(left - widths[0]!, Math.max(scrollLeft, right - clientWidth));
  if (row < 0) return;
  scroller.scrollTop = Math.min(row * ROW_HEIGHT, Math.max(scrollTop, (row + 2) * ROW_HEIGHT - clientHeight));
}
