import type { SqlCompletions, SqlRequest, SqlRun, SqlWarning } from "../../protocol";
import { completeSql } from "../../sql/completion";
import { statementsToRun } from "../../sql/statements";
import type { DatabaseAccess, Databases } from "../connections/database-access";
import { ConsoleSession } from "./session";
import { warningFor } from "./wording";

export interface SqlConsole {
  /** `onRollBack` gets a sentence if the console's session later ends with a transaction open. */
  run(request: SqlRequest, signal?: AbortSignal, onRollBack?: (message: string) => void): Promise<SqlRun | SqlWarning>;
  endTransaction(console: string, commit: boolean, signal?: AbortSignal): Promise<SqlRun>;
  complete(connection: string, text: string, offset: number): SqlCompletions;
  isolationLevels(connection: string): string[];
  closeOne(console: string): Promise<void>;
  close(): Promise<void>;
}

const DEFAULT_ROWS = 1000;
const MOST_ROWS = 100_000;

export function createSqlConsole(databases: Databases): SqlConsole {
  const sessions = new Map<string, ConsoleSession>();
  const ending = new Set<Promise<void>>();

  async function end(console: string, cause: string): Promise<void> {
    const ended = sessions.get(console)?.end(cause);
    if (!ended) return;
    sessions.delete(console);
    ending.add(ended);
    await ended;
    ending.delete(ended);
  }

  /** Why a session may not go on. */
  function objectionTo({ connection, access }: ConsoleSession): string | undefined {
    let now: DatabaseAccess;
    try {
      now = databases.access(connection);
    } catch {
      return "the database was disconnected";
    }
    if (now.url !== access.url) return "the connection was changed";
    if (now.writable === access.writable) return undefined;
    return now.writable ? "writing was turned on" : "the connection was made read-only";
  }

  function review(): void {
    for (const [console, session] of sessions) {
      const cause = objectionTo(session);
      if (cause) void end(console, cause);
    }
  }
  databases.onAccessChange(review);

  return {
    async run(request, signal, onRollBack) {
      const { console, connection, text, selection, confirmed } = request;
      review();
      const access = databases.access(connection);
      const statements = statementsToRun(text, selection, access.dialect.syntax);
      if (statements.length === 0) throw new Error("There is no SQL statement here to run.");
      if (sessions.get(console)?.connection !== connection) void end(console, "another connection was chosen");
      const session =
        sessions.get(console) ??
        new ConsoleSession(connection, access, { onRollBack, onSchemaChange: databases.refresh });
      sessions.set(console, session);
      const warning = access.writable && !confirmed && warningFor(statements, access, session.transaction);
      if (warning) return warning;
      const maxRows = Math.min(Math.max(Math.floor(Number(request.maxRows)) || DEFAULT_ROWS, 1), MOST_ROWS);
      const isolation = access.dialect.isolationLevels.find((level) => level === request.isolation);
      return session.run(statements, { maxRows, isolation, signal });
    },
    async endTransaction(console, commit, signal) {
      review();
      const session = sessions.get(console);
      if (!session?.transaction)
        throw new Error(`No transaction is open, so nothing was ${commit ? "committed" : "rolled back"}.`);
      const sql = commit ? "COMMIT" : "ROLLBACK";
      const statements = statementsToRun(sql, { start: 0, end: 0 }, session.access.dialect.syntax);
      const run = await session.run(statements, { signal });
      // The statement is in no document.
      return { ...run, outcomes: run.outcomes.map((outcome) => ({ ...outcome, at: undefined })) };
    },
    complete: (connection, text, offset) => completeSql(text, offset, databases.access(connection).live),
    isolationLevels: (connection) => databases.access(connection).dialect.isolationLevels,
    closeOne: (console) => end(console, "its console was closed"),
    async close() {
      for (const console of sessions.keys()) void end(console, "the server stopped");
      await Promise.all(ending);
    },
  };
}
