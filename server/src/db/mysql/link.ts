import type { Connection as CoreConnection, QueryError, RowDataPacket } from "mysql2";
import type { Connection } from "mysql2/promise";
import { placeOfName } from "../error-place";
import type { LinkHost, ServerLink } from "../network/driver";
import { stoppable } from "../network/statements";
import { cancelled, type RunOptions, SqlError } from "../sql-session";
import { type Answer, send } from "./statement";

const IN_TRANSACTION = 0x1;
const IN_READ_ONLY_TRANSACTION = 0x2000;
const READ_ONLY_TRANSACTION = 1792;
const QUERY_INTERRUPTED = 1317;

export async function linkTo(connection: Connection, { writable, aside }: LinkHost): Promise<ServerLink> {
  // Only the connection under the promises gives rows one by one.
  const core = (connection as unknown as { connection: CoreConnection & { serverStatus: number } }).connection;
  const inTransaction = (): boolean => (core.serverStatus & IN_TRANSACTION) !== 0;
  let selectLimit = "DEFAULT";
  let wasReadOnly = false;
  await connection.query("SET autocommit = 1");

  /** Rows that pour in meanwhile would hold up the request, and all else in this process. */
  function requestStop(): Promise<unknown> {
    core.pause();
    return aside(`KILL QUERY ${connection.threadId}`).finally(() => core.resume());
  }

  /** A query that has a LIMIT of its own ignores the session's, and is stopped instead. */
  async function capped(sql: string, options: RunOptions & { signal: AbortSignal }): Promise<Answer> {
    const { maxRows, signal } = options;
    const isQuery = /^[\s(]*(SELECT|WITH|TABLE|VALUES)\b/i.test(sql) && !/\b(INTO|UPDATE|DELETE)\b/i.test(sql);
    const limit = isQuery && Number.isSafeInteger(maxRows) ? String(maxRows! + 1) : "DEFAULT";
    if (limit !== selectLimit) await connection.query(`SET sql_select_limit = ${(selectLimit = limit)}`);
    const enough = new AbortController();
    const start = (): Promise<Answer> => send(core, sql, options, () => isQuery && enough.abort("capped"));
    const answer = await stoppable(start, AbortSignal.any([signal, enough.signal]), requestStop);
    // An error does not tell the state of the transaction, which a deadlock ends.
    if (answer.error) await connection.query("DO 0").catch(() => Promise.reject(answer.error));
    const interrupted = answer.error?.errno === QUERY_INTERRUPTED;
    // SLEEP and BENCHMARK give a result when they are stopped.
    if (signal.aborted && (answer.error || isQuery)) throw cancelled();
    return interrupted && enough.signal.aborted ? { ...answer, error: undefined } : answer;
  }

  return {
    inTransaction,
    begin: (isolation) => [...(isolation ? [`SET TRANSACTION ISOLATION LEVEL ${isolation}`] : []), "START TRANSACTION"],
    async run(sql, options) {
      const readOnly = !writable || (options.readOnly === true && !inTransaction());
      // Before each statement, since the last may have changed it.
      if (readOnly || wasReadOnly)
        await connection.query(`SET SESSION TRANSACTION READ ${readOnly ? "ONLY" : "WRITE"}`);
      wasReadOnly = readOnly;
      const { result, warnings, error } = await capped(sql, options).finally(async () => {
        // With autocommit off, the read has begun a transaction in which nothing could be written.
        if (writable && readOnly && inTransaction()) await connection.query("ROLLBACK AND NO CHAIN");
      });
      if (!writable && inTransaction() && !(core.serverStatus & IN_READ_ONLY_TRANSACTION)) {
        await connection.query("ROLLBACK AND NO CHAIN");
        throw new SqlError("A read-only session cannot start a transaction that writes.", "read-only");
      }
      if (error) {
        const isWrite = readOnly && error.errno === READ_ONLY_TRANSACTION;
        throw new SqlError(error.message, isWrite ? "read-only" : "failed", placeOf(error, sql));
      }
      if (warnings > 0) {
        const [rows] = await connection.query<RowDataPacket[]>("SHOW WARNINGS");
        result.notices = rows.map(({ Message }) => String(Message));
      }
      return result;
    },
  };
}

function placeOf({ message }: QueryError, sql: string): number | undefined {
  const [, rest, line] = /near '(.*?)(?:\.\.\.)?' at line (\d+)$/s.exec(message) ?? [];
  if (rest === undefined) {
    return placeOfName(sql, /^(?:Unknown column '|Table '[^'.]*\.|Column ')([^']+)'/.exec(message)?.[1]);
  }
  // It quotes the start of what is left of the statement.
  if (sql.endsWith(rest)) return sql.length - rest.length;
  const found = sql.indexOf(rest, sql.split("\n", Number(line) - 1).join("\n").length);
  return found < 0 ? undefined : found;
}
