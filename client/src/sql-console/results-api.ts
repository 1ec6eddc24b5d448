/** What the results page and the extension say to each other. */
import type { OpenTransaction, SqlRun } from "../../../server/src/protocol";
import type { RowFormat } from "../webviews/row-formats";

/** Sent on every change, so the rows are not part of it. */
export interface ConsoleState {
  document: string;
  connection?: string;
  writable: boolean;
  running: boolean;
  transaction?: OpenTransaction;
  /** Changes when `lastRun` would answer differently. */
  runId?: string;
  /** Where the failure is, counted from 1. */
  failedAt?: { line: number; column: number };
}

export type ConsoleAction = "cancelSql" | "commit" | "rollBack" | "allowWriting";

export interface ResultsApi {
  state(): ConsoleState | null;
  lastRun(): SqlRun | null;
  act(action: ConsoleAction): unknown;
  goToFailure(): unknown;
  exportRows(choice: { outcome: number; format: RowFormat }): unknown;
}
