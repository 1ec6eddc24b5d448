import type { Cell, ResultColumn } from "../model/cells";

export type IsolationLevel = "READ UNCOMMITTED" | "READ COMMITTED" | "REPEATABLE READ" | "SERIALIZABLE";

/** One connection for rows, apart from the one that reads the catalogue. Its calls run in the order that they are made. */
export interface SqlSession {
  /** Runs one statement, off the request loop. Rejects with the database's own message, which holds no password. */
  run(sql: string, options?: RunOptions): Promise<SqlResult>;
  begin(isolation?: IsolationLevel): Promise<void>;
  commit(): Promise<void>;
  rollBack(): Promise<void>;
  /** As the database last reported it: a statement, a failure or a cancellation may have ended the transaction. */
  readonly inTransaction: boolean;
  /** True once it is closed or lost. */
  readonly ended: boolean;
  /** Rolls back what is open. */
  close(): Promise<void>;
}

export interface SessionOptions {
  /** Without it the database itself refuses every write. */
  writable: boolean;
}

export interface RunOptions {
  /** Bound to the dialect's placeholders. Text is converted by the database, so no digit is lost. */
  parameters?: Cell[];
  /** No more rows than this are fetched or held. */
  maxRows?: number;
  /** Stops the statement in the database too. */
  signal?: AbortSignal;
}

export interface SqlResult {
  /** Empty for a statement that gives no rows. */
  columns: ResultColumn[];
  rows: Cell[][];
  /** Whether there were more than `maxRows`. */
  capped: boolean;
  /** The rows that a write matched. */
  affected?: number;
  /** The key that an insert generated, on databases that report one. */
  insertedId?: string;
}
