/** The editor names each console, which has a session and a transaction of its own. Offsets count UTF-16 code units. */
import type { Cell, ResultColumn } from "./rows";

export interface TextSpan {
  start: number;
  end: number;
}

export interface SqlRequest {
  console: string;
  connection: string;
  text: string;
  /** An empty one means the statement at the cursor. */
  selection: TextSpan;
  /** For a transaction that this starts. One of `entityLens/isolationLevels`. */
  isolation?: string;
  /** 1,000 by default. */
  maxRows?: number;
  /** Whether the user has accepted the warning that this request gave before. */
  confirmed?: boolean;
}

/** What one statement did. A procedure that gives several results has one for each. */
export interface SqlOutcome {
  /** The start of the statement, on one line. */
  statement: string;
  /** The statement, or the part of it that an error points at. */
  at?: TextSpan;
  /** A few words, or the database's message for a failure. */
  summary: string;
  failure?: "failed" | "read-only" | "cancelled" | "lost";
  milliseconds: number;
  /** `capped` names the limit that left rows out. */
  table?: { columns: ResultColumn[]; rows: Cell[][]; capped?: "rows" | "size" };
  /** The database's own remarks. */
  notices: string[];
  /** What became of the transaction, where the statement does not say so itself. */
  warning?: string;
}

export interface OpenTransaction {
  /** How many statements were seen to write in it. */
  writes: number;
  /** Absent for the database's default. */
  isolation?: string;
}

export interface SqlRun {
  outcomes: SqlOutcome[];
  /** How many outcomes of a long script were dropped from the start. */
  omitted: number;
  /** How many statements did not run, because one before them failed. */
  skipped: number;
  transaction?: OpenTransaction;
}

/** Nothing has run. */
export interface SqlWarning {
  question: string;
  detail: string;
}

export interface SqlCompletion {
  kind: "table" | "view" | "column" | "schema" | "alias" | "keyword";
  label: string;
  /** With quotes where they are needed. */
  text: string;
  detail?: string;
}

/** The span is what an item replaces. */
export interface SqlCompletions extends TextSpan {
  items: SqlCompletion[];
  incomplete: boolean;
}

export interface SqlConsoleRequests {
  /** Cancelling the request stops the statement, and is answered with what ran. */
  "entityLens/runSql": { params: SqlRequest; result: SqlRun | SqlWarning };
  "entityLens/endTransaction": { params: { console: string; commit: boolean }; result: SqlRun };
  /** Stops what is running, and rolls back. */
  "entityLens/closeSqlConsole": { params: { console: string }; result: null };
  "entityLens/completeSql": { params: { connection: string; text: string; offset: number }; result: SqlCompletions };
  "entityLens/isolationLevels": { params: { connection: string }; result: string[] };
}

export interface SqlConsoleNotifications {
  /** A console's session ended with a transaction open. */
  "entityLens/transactionRolledBack": { console: string; message: string };
}
