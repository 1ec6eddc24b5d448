/** A session is a process of its own: killing it is the only way to stop a statement. */
import { placeOfName } from "../error-place";
import { type Link, queuedSession } from "../session-queue";
import {
  cancelled,
  type RunOptions,
  type SessionOptions,
  SqlError,
  type SqlResult,
  type SqlSession,
} from "../sql-session";
import { codeOf, explainFailure, requireReadableFile } from "./failures";
import { startProcess, WORKER_STOPPED } from "./worker-client";

type Request = { file: string; writable: boolean; sql: string } & Omit<RunOptions, "signal">;

type Fault = { code?: string; message: string };
type Response = { inTransaction: boolean } & ({ result: SqlResult } | { error: Fault });

const FIRST_READ = "SELECT 1 FROM sqlite_master LIMIT 1";

export async function openSession(file: string, { writable, onLost }: SessionOptions): Promise<SqlSession> {
  let worker: ReturnType<typeof startProcess> | undefined;
  let answer: ((response: Response) => void) | undefined;
  let inTransaction = false;
  let lost = false;

  function start(): NonNullable<typeof worker> {
    const started = startProcess("sqlite-session-worker.mjs");
    started.child.on("message", (response: Response) => answer?.(response));
    void started.exited.then((cause) => {
      const message = `The process that holds the SQLite file ${file} stopped (${cause}).`;
      if (worker === started) {
        lost = true;
        onLost?.();
      }
      answer?.({ inTransaction: false, error: { code: WORKER_STOPPED, message } });
    });
    return started;
  }

  async function ask(sql: string, { signal, ...options }: RunOptions = {}): Promise<Response> {
    const asked = (worker ??= start());
    const kill = (): void => {
      worker = undefined;
      asked.child.kill("SIGKILL");
    };
    signal?.addEventListener("abort", kill);
    const response = await new Promise<Response>((resolve) => {
      answer = resolve;
      asked.child.send({ file, writable, sql, ...options } satisfies Request);
    });
    signal?.removeEventListener("abort", kill);
    inTransaction = response.inTransaction;
    if (worker === asked) return response;
    await asked.exited;
    inTransaction = false;
    // Until a writer opens the file and undoes what the journal holds, no reader can.
    if (writable) await ask(FIRST_READ);
    // Outside a transaction, what has ended stays done.
    if ("result" in response && !response.inTransaction) return response;
    throw cancelled();
  }

  function failure(fault: Fault, sql: string, readOnly = false): SqlError {
    const { message } = fault;
    const code = codeOf(fault);
    if (code === WORKER_STOPPED) return new SqlError(message, "lost");
    if (code === "SQLITE_READONLY" && (readOnly || !writable)) return new SqlError(message, "read-only");
    if (code === "ENOENT" || code === "SQLITE_BUSY") return new SqlError(explainFailure(fault, file));
    const [, token, name] =
      /^(?:near "(.*)": syntax error|(?:no such \w+|ambiguous column name): (.*))$/s.exec(message) ?? [];
    return new SqlError(message, "failed", placeOfName(sql, token ?? name));
  }

  const link: Link = {
    async run(sql, options) {
      const response = await ask(sql, options);
      if ("error" in response) throw failure(response.error, sql, options.readOnly);
      return response.result;
    },
    // A transaction that first reads cannot wait for the right to write.
    begin: () => [writable ? "BEGIN IMMEDIATE" : "BEGIN"],
    inTransaction: () => inTransaction,
    lost: () => lost,
    async close() {
      const closing = worker;
      worker = undefined;
      if (closing?.child.connected) closing.child.disconnect();
      await closing?.exited;
    },
  };

  try {
    await requireReadableFile(file);
    const response = await ask(FIRST_READ);
    if ("error" in response) throw response.error;
  } catch (error) {
    await link.close();
    throw new SqlError(explainFailure(error, file), "lost");
  }
  return queuedSession(link);
}
