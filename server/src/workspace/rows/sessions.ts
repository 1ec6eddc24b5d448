import type { SqlSession } from "../../db/sql-session";
import type { DatabaseAccess, Databases } from "../connections/database-access";

/** Counts have sessions of their own, so that a page never waits for one. */
export type Lane = "pages" | "counts";

export interface Sessions {
  /** Lends a read-only session, which is kept a while for the next read. */
  borrow<T>(connection: string, lane: Lane, use: (session: SqlSession) => Promise<T>): Promise<T>;
  /** One that the caller closes, unless the connection does so first. */
  open(connection: string, writable: boolean): Promise<SqlSession>;
  close(): Promise<void>;
}

const SESSIONS_A_LANE = 3;
const IDLE_MS = 60_000;

interface Pool {
  idle: { session: SqlSession; timer: NodeJS.Timeout }[];
  lent: number;
  waiting: (() => void)[];
}

export function requireWritable({ writable, label }: DatabaseAccess): void {
  if (!writable) throw new Error(`${label} is read-only. Allow writing on it first.`);
}

export function createSessions(databases: Databases): Sessions {
  const opened = new Map<SqlSession, { connection: string; url: string; writable: boolean }>();
  const pools = new Map<string, Pool>();
  let closed = false;
  const end = (session: SqlSession): Promise<void> => session.close().catch(() => undefined);

  function isAllowed(connection: string, url: string, writable: boolean): boolean {
    try {
      const access = databases.access(connection);
      return !closed && access.url === url && (access.writable || !writable);
    } catch {
      return false;
    }
  }

  function sweep(): void {
    for (const [session, { connection, url, writable }] of opened) {
      if (!session.ended && isAllowed(connection, url, writable)) continue;
      opened.delete(session);
      void end(session);
    }
  }
  databases.onAccessChange(sweep);

  async function open(connection: string, writable: boolean): Promise<SqlSession> {
    const access = databases.access(connection);
    if (writable) requireWritable(access);
    const { url, dialect, label } = access;
    const session = await dialect.openSession(url, { writable });
    opened.set(session, { connection, url, writable });
    sweep();
    if (!opened.has(session)) throw new Error(`${label} was disconnected.`);
    return session;
  }

  function takeIdle({ idle }: Pool): SqlSession | undefined {
    for (let next; (next = idle.pop());) {
      clearTimeout(next.timer);
      if (!next.session.ended && opened.has(next.session)) return next.session;
    }
    return undefined;
  }

  async function borrow<T>(connection: string, lane: Lane, use: (session: SqlSession) => Promise<T>): Promise<T> {
    const name = `${lane} ${connection}`;
    const pool = pools.get(name) ?? pools.set(name, { idle: [], lent: 0, waiting: [] }).get(name)!;
    while (pool.lent >= SESSIONS_A_LANE) await new Promise<void>((resolve) => pool.waiting.push(resolve));
    pool.lent++;
    try {
      const session = takeIdle(pool) ?? (await open(connection, false));
      return await use(session).finally(() => {
        pool.idle.push({ session, timer: setTimeout(() => void end(session), IDLE_MS).unref() });
      });
    } finally {
      pool.lent--;
      pool.waiting.shift()?.();
    }
  }

  return {
    borrow,
    open,
    async close() {
      closed = true;
      await Promise.all([...opened.keys()].map(end));
    },
  };
}
