import { type ChildProcess, fork } from "node:child_process";
import path from "node:path";

export interface Query {
  sql: string;
  /** A query of one column. `sql` runs once with each value, a failure costs only that run, and each gives an `Attempt`. */
  forEach?: string;
}

export interface Attempt<Row> {
  key: string;
  rows: Row[];
  error?: string;
}

interface Request {
  id: number;
  file: string;
  /** They run in one read-only transaction. */
  queries: Record<string, Query>;
}

type Response = { id: number } & ({ results: unknown } | { error: { code?: string; message: string } });

export interface Worker {
  /** Rejects with an error whose `code` is SQLite's, or `WORKER_STOPPED`. */
  query<Results>(file: string, queries: Record<keyof Results, Query>): Promise<Results>;
  /** Ends what is running. The next query starts the process again. */
  stop(): Promise<void>;
}

export const WORKER_STOPPED = "WORKER_STOPPED";

const IDLE_MS = 5000;

interface Session {
  child: ChildProcess;
  pending: Map<number, (response: Response) => void>;
  ended: Promise<void>;
}

/** A process rather than a thread: native code can then be stopped in mid-query, and a crash in it costs one read. */
export function createWorker(): Worker {
  let session: Session | undefined;
  let idleTimer: NodeJS.Timeout | undefined;
  let lastId = 0;

  async function query<Results>(file: string, queries: Record<keyof Results, Query>): Promise<Results> {
    clearTimeout(idleTimer);
    if (!session?.child.connected) session = startSession();
    const { child, pending } = session;
    const request: Request = { id: ++lastId, file, queries };
    const response = await new Promise<Response>((resolve) => {
      pending.set(request.id, resolve);
      child.send(request);
    });
    if (session?.child === child && pending.size === 0) {
      clearTimeout(idleTimer);
      idleTimer = setTimeout(stop, IDLE_MS).unref();
    }
    if ("error" in response) throw Object.assign(new Error(response.error.message), { code: response.error.code });
    return response.results as Results;
  }

  async function stop(): Promise<void> {
    clearTimeout(idleTimer);
    const stopping = session;
    session = undefined;
    stopping?.child.kill();
    await stopping?.ended;
  }

  return { query, stop };
}

/** `exited` gives the cause. */
export function startProcess(script: string): { child: ChildProcess; exited: Promise<string> } {
  // The build puts the workers beside the bundles, as they are beside this file.
  const child = fork(path.join(__dirname, script), { execArgv: [], stdio: ["ignore", "ignore", "ignore", "ipc"] });
  const exited = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("exit", (code, signal) => resolve(signal ?? `exit code ${code}`));
  });
  return { child, exited };
}

function startSession(): Session {
  const { child, exited } = startProcess("sqlite-worker.mjs");
  const pending: Session["pending"] = new Map();
  child.on("message", (response: Response) => {
    pending.get(response.id)?.(response);
    pending.delete(response.id);
  });
  const ended = exited.then((cause) => {
    const error = { code: WORKER_STOPPED, message: `the process that reads it stopped (${cause})` };
    for (const [id, answer] of pending) answer({ id, error });
    pending.clear();
  });
  return { child, pending, ended };
}
