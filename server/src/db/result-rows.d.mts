import type { Cell, ResultColumn } from "../model/cells";
import type { RunOptions, SqlResult } from "./sql-session";

export interface RowCollector {
  result: SqlResult;
  /** False for a row that is past the limits. */
  add(row: Cell[]): boolean;
}

export function collectRows(columns: ResultColumn[], limits: RunOptions): RowCollector;
