/** A session on a server that stays open for the user's statements. They have no time limit, but can be cancelled. */
import type { Socket } from "node:net";
import { type Link, queuedSession } from "../session-queue";
import { type SessionOptions, SqlError, type SqlSession } from "../sql-session";
import type { ServerDriver } from "./driver";
import { causeOf, Failure, HUNG_UP, noAnswer } from "./failures";
import { GRACE_MS, logIn, within, withSession } from "./session";
import { type Address, nameOf } from "./url";

const KEEP_ALIVE_MS = 30_000;
const CANCEL_WAIT_MS = 10_000;

export async function openSqlSession(
  address: Address,
  label: string,
  driver: ServerDriver,
  { writable, onLost }: SessionOptions,
): Promise<SqlSession> {
  const name = nameOf(address, label);
  const sockets: Socket[] = [];
  const dropped = new AbortController();
  let closing = false;

  function drop(cause: unknown): void {
    dropped.abort(cause);
    for (const socket of sockets) socket.destroy();
  }

  async function connect(): Promise<Link> {
    const session = await logIn(driver, address, dropped.signal, sockets);
    const aside = (sql: string): Promise<unknown> =>
      withSession(driver, address, dropped.signal, (query) => query(sql));
    const link = await within(session.link({ writable, aside }), address.connectTimeoutMs, noAnswer(address));
    const socket = sockets.at(-1)!;
    socket.setKeepAlive(true, KEEP_ALIVE_MS).once("close", () => {
      drop(new Failure(HUNG_UP));
      if (!closing) onLost?.();
    });
    return {
      ...link,
      run: (sql, options) => watched(link.run(sql, options), options.signal),
      lost: () => dropped.signal.aborted,
      async close() {
        closing = true;
        // The server would roll back by itself, but perhaps only after the next session has met the locks.
        const goodbye = async (): Promise<void> => {
          if (link.inTransaction()) await session.query("ROLLBACK");
          await session.end();
        };
        await within(goodbye(), GRACE_MS, "", dropped.signal).finally(() => drop(undefined));
      },
    };
  }

  /** Gives up on a server that hangs up, or does not heed a cancellation. */
  async function watched<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
    const giveUp = (): void =>
      void within(
        work.catch(() => undefined),
        CANCEL_WAIT_MS,
        "the server did not stop the statement",
      ).catch(drop);
    signal.addEventListener("abort", giveUp);
    try {
      return await within(work, Infinity, "", dropped.signal);
    } catch (error) {
      if (error instanceof SqlError) throw error;
      drop(error);
      throw new SqlError(`The connection to the ${name} ended: ${causeOf(error, driver, address)}.`, "lost");
    } finally {
      signal.removeEventListener("abort", giveUp);
    }
  }

  // The driver's error is not kept as the cause, since it may hold the connection's settings.
  return connect().then(queuedSession, (error: unknown) => {
    drop(error);
    throw new SqlError(`The ${name} cannot be opened: ${causeOf(error, driver, address)}.`, "lost");
  });
}
