import type { Client, DatabaseError } from "pg";
import type { ServerLink } from "../network/driver";
import { stoppable } from "../network/statements";
import { cancelled, SqlError } from "../sql-session";
import { type Answer, send } from "./statement";

/** Only what differs is set, since a connection pooler may hand the settings on. */
const EXACT_TEXT = `SELECT set_config(name, wanted, false)
  FROM (VALUES ('DateStyle', 'ISO'), ('bytea_output', 'hex'), ('extra_float_digits', '1')) AS settings (name, wanted)
  WHERE current_setting(name) NOT LIKE wanted || '%'`;

const SAVEPOINT = "entity_lens_statement";
const READ_ONLY_TRANSACTION = "25006";
const ACTIVE_TRANSACTION = "25001";
const QUERY_CANCELED = "57014";

export async function linkTo(client: Client, writable: boolean, requestStop: () => Promise<void>): Promise<ServerLink> {
  let status = "I";
  /** Whether the open transaction has nothing to lose yet. */
  let fresh = true;
  client.connection.prependListener("readyForQuery", (ready: { status: string }) => (status = ready.status));
  await client.query(EXACT_TEXT);
  const inTransaction = (): boolean => status !== "I";

  /** One failure would abort the whole transaction, were it not for a savepoint around each statement. */
  async function inSavepoint(attempt: () => Promise<Answer>): Promise<Answer> {
    await client.query(`SAVEPOINT ${SAVEPOINT}`);
    let answer: Answer | undefined;
    try {
      return (answer = await attempt());
    } finally {
      // After these, ours is gone, or releasing it would take the user's along.
      const movedSavepoints = /^(SAVEPOINT|RELEASE|ROLLBACK|COMMIT)$/.test(answer?.command ?? "");
      if (status === "E") await client.query(`ROLLBACK TO ${SAVEPOINT}; RELEASE ${SAVEPOINT}`);
      else if (inTransaction() && !movedSavepoints) await client.query(`RELEASE ${SAVEPOINT}`);
    }
  }

  /** A default of read-only could be changed by the statement before. A transaction for each one cannot. */
  async function inReadOnlyTransaction(attempt: () => Promise<Answer>): Promise<Answer> {
    await client.query("BEGIN READ ONLY");
    let answer: Answer | undefined;
    try {
      return (answer = await attempt());
    } finally {
      const command = answer?.command ?? "";
      // The user's own BEGIN takes the transaction over, and the server's warning is about ours.
      if (answer && /^(BEGIN|START)$/.test(command)) delete answer.result.notices;
      else if (inTransaction()) await client.query(writable || /^(SET|RESET)$/.test(command) ? "COMMIT" : "ROLLBACK");
    }
  }

  async function guarded(sql: string, readOnly: boolean, attempt: () => Promise<Answer>): Promise<Answer> {
    if (!inTransaction()) {
      fresh = true;
      return readOnly ? inReadOnlyTransaction(attempt) : attempt();
    }
    if (!writable) await client.query("SET TRANSACTION READ ONLY");
    fresh &&= /^\s*SET\s+TRANSACTION\b/i.test(sql);
    if (!fresh) return inSavepoint(attempt);
    // It is refused after a savepoint.
    const answer = await attempt();
    if (answer.error) await client.query("ROLLBACK");
    return answer;
  }

  function failure({ code, message, detail, hint, position }: DatabaseError, sql: string, readOnly: boolean): SqlError {
    const needsNoTransaction = code === ACTIVE_TRANSACTION && !/^\s*(SET|BEGIN|START)\b/i.test(sql);
    const isWrite = readOnly && (code === READ_ONLY_TRANSACTION || needsNoTransaction);
    // The server counts characters, from 1.
    const offset = position ? [...sql].slice(0, Number(position) - 1).join("").length : undefined;
    return new SqlError([message, detail, hint].filter(Boolean).join("\n"), isWrite ? "read-only" : "failed", offset);
  }

  return {
    inTransaction,
    begin: (isolation) => [isolation ? `BEGIN ISOLATION LEVEL ${isolation}` : "BEGIN"],
    async run(sql, options) {
      const { signal } = options;
      const readOnly = !writable || (options.readOnly === true && !inTransaction());
      // It would end the text early, and break the protocol.
      if (sql.includes("\0"))
        throw new SqlError("A statement cannot hold a NUL character.", "failed", sql.indexOf("\0"));
      const { result, error } = await guarded(sql, readOnly, () =>
        stoppable(() => send(client, sql, options), signal, requestStop),
      );
      if (!error) return result;
      throw signal.aborted && error.code === QUERY_CANCELED ? cancelled() : failure(error, sql, readOnly);
    },
  };
}
