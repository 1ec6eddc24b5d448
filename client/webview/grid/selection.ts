/** Row -1 is the header. */
export interface Place {
  row: number;
  column: number;
}

export interface Selection {
  anchor: Place;
  active: Place;
}

export interface Bounds {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export function boundsOf({ anchor, active }: Selection): Bounds {
  return {
    top: Math.max(0, Math.min(anchor.row, active.row)),
    bottom: Math.max(anchor.row, active.row),
    left: Math.min(anchor.column, active.column),
    right: Math.max(anchor.column, active.column),
  };
}

export function within(place: Place, last: Place): Place {
  return {
    row: Math.max(-1, Math.min(place.row, last.row)),
    column: Math.max(0, Math.min(place.column, last.column)),
  };
}

/** Where a key leads, or undefined for one that does not move. */
export function placeAfter(event: KeyboardEvent, { row, column }: Place, last: Place, page: number): Place | undefined {
  const far = event.ctrlKey || event.metaKey;
  const moves: Record<string, Place> = {
    ArrowUp: { row: far ? 0 : row - 1, column },
    ArrowDown: { row: far ? last.row : row + 1, column },
    ArrowLeft: { row, column: far ? 0 : column - 1 },
    ArrowRight: { row, column: far ? last.column : column + 1 },
    Home: { row: far ? 0 : row, column: 0 },
    End: { row: far ? last.row : row, column: last.column },
    // With Ctrl these two switch the editor's tabs.
    ...(!far && { PageUp: { row: Math.max(0, row - page), column }, PageDown: { row: row + page, column } }),
  };
  const place = event.altKey ? undefined : moves[event.key];
  return place && within(place, last);
}
