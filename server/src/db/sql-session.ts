import type { Cell, ResultColumn } from "../model/cells";

export type IsolationLevel = "READ UNCOMMITTED" | "READ COMMITTED" | "REPEATABLE READ" | "SERIALIZABLE";

/** One connection for rows, apart from the one that reads the catalogue. Its calls run in the order that they are made. */
export interface SqlSession {
  /**
   * Runs one statement, off the request loop. Rejects with a `SqlError`. A failure undoes only its own statement, on
   * PostgreSQL too, unless `inTransaction` then says otherwise.
   */
  run(sql: string, options?: RunOptions): Promise<SqlResult>;
  begin(isolation?: IsolationLevel): Promise<void>;
  commit(): Promise<void>;
  rollBack(): Promise<void>;
  /** As the database last reported it: a statement, a failure or a cancellation may have ended the transaction. */
  readonly inTransaction: boolean;
  /** True once it is closed or lost. */
  readonly ended: boolean;
  /** Stops what is running, and rolls back what is open. Never rejects. */
  close(): Promise<void>;
}

export interface SessionOptions {
  /** Without it the database itself refuses every write. */
  writable: boolean;
  /** Called when the connection ends by itself, and any transaction with it. */
  onLost?: () => void;
}

export interface RunOptions {
  /** Bound to the dialect's placeholders. Text is converted by the database, so no digit is lost. */
  parameters?: Cell[];
  /** No more rows than this are fetched or held. */
  maxRows?: number;
  /** No more rows are held once their text is this long. */
  maxCharacters?: number;
  /** Outside a transaction: refuses a write, as a session that is not writable does. */
  readOnly?: boolean;
  /** Stops the statement in the database too. On SQLite that ends the transaction. */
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
  /** Warnings, and what a routine printed. */
  notices?: string[];
  /** The results after the first, which a procedure may give. */
  further?: SqlResult[];
}

/** Its message is the database's own, and holds no password. */
export class SqlError extends Error {
  constructor(
    message: string,
    /** `read-only` is a write that the session refused, and `lost` the end of the session. */
    readonly reason: "failed" | "read-only" | "cancelled" | "lost" = "failed",
    /** Where in the statement the fault is, if the database tells. */
    readonly offset?: number,
  ) {
    super(message);
  }
}

export function cancelled(): SqlError {
  return new SqlError("The statement was cancelled.", "cancelled");
}
