import {
  cancelled,
  type IsolationLevel,
  type RunOptions,
  SqlError,
  type SqlResult,
  type SqlSession,
} from "./sql-session";

/** What a database adds to make a `SqlSession`. It gets one call at a time, and every `run` has a signal. */
export interface Link {
  run(sql: string, options: RunOptions & { signal: AbortSignal }): Promise<SqlResult>;
  /** The statements that start a transaction. */
  begin(isolation?: IsolationLevel): string[];
  inTransaction(): boolean;
  lost(): boolean;
  close(): Promise<void>;
}

export function queuedSession(link: Link): SqlSession {
  const closing = new AbortController();
  let last: Promise<unknown> = Promise.resolve();
  let closed: Promise<void> | undefined;
  const ended = (): boolean => closed !== undefined || link.lost();

  function inTurn<Result>(work: (signal: AbortSignal) => Promise<Result>, given?: AbortSignal): Promise<Result> {
    const result = last.then(async () => {
      if (ended()) throw new SqlError("The connection to the database has ended.", "lost");
      if (given?.aborted) throw cancelled();
      return work(AbortSignal.any(given ? [given, closing.signal] : [closing.signal]));
    });
    last = result.catch(() => undefined);
    return result;
  }

  return {
    run: (sql, options = {}) => inTurn((signal) => link.run(sql, { ...options, signal }), options.signal),
    begin: (isolation) =>
      inTurn(async (signal) => {
        // MySQL would commit the first.
        if (link.inTransaction()) throw new SqlError("A transaction is already open.");
        for (const sql of link.begin(isolation)) await link.run(sql, { signal });
      }),
    commit: () =>
      inTurn(async (signal) => {
        if (!link.inTransaction()) throw new SqlError("No transaction is open, so nothing was committed.");
        await link.run("COMMIT", { signal });
      }),
    rollBack: async () => {
      // A session that has ended has rolled back.
      if (!ended()) await inTurn(async (signal) => link.inTransaction() && link.run("ROLLBACK", { signal }));
    },
    get inTransaction() {
      return !ended() && link.inTransaction();
    },
    get ended() {
      return ended();
    },
    close() {
      closing.abort();
      return (closed ??= last.then(link.close).catch(() => undefined));
    },
  };
}
