/** The life of one read-only session, in which no step can hang. */
import { Socket } from "node:net";
import type { Query, ServerDriver, Session } from "./driver";
import { Failure, NO_TLS, noAnswer, tookTooLong } from "./failures";
import { loadTls, type Tls } from "./tls";
import { type Address, isSocket } from "./url";

/** The server's own timeout comes first, and ends its work too. Ours is for a server that has gone silent. */
export const GRACE_MS = 1000;
const TICK_MS = 100;

/** Adds each socket that it opens to `sockets`, which are the caller's to destroy. The last is the session's. */
export async function logIn(
  driver: ServerDriver,
  address: Address,
  signal: AbortSignal,
  sockets: Socket[],
): Promise<Session> {
  const { connectTimeoutMs } = address;
  const connect = await driver.load();
  const tls = address.tls.mode === "disable" || isSocket(address) ? undefined : await loadTls(address.tls);

  function attempt(secured: Tls | undefined): Promise<Session> {
    signal.throwIfAborted();
    const socket = new Socket();
    sockets.push(socket);
    return within(connect(address, socket, secured), connectTimeoutMs, noAnswer(address), signal);
  }

  return attempt(tls).catch((error: unknown) => {
    if (!tls || address.tls.mode !== "prefer") throw error;
    if (driver.explain(error, address) === NO_TLS) return attempt(undefined);
    if (!driver.barsConnection?.(error)) throw error;
    // Where both are barred, TLS is not the cause.
    return attempt(undefined).catch((next: unknown) => Promise.reject(driver.barsConnection?.(next) ? error : next));
  });
}

export async function withSession<Result>(
  driver: ServerDriver,
  address: Address,
  signal: AbortSignal,
  work: (query: Query) => Promise<Result>,
): Promise<Result> {
  const { statementTimeoutMs } = address;
  const sockets: Socket[] = [];
  let session: Session | undefined;
  try {
    const { query: unlimited, end } = (session = await logIn(driver, address, signal, sockets));
    const query: Query = (sql) => within(unlimited(sql), statementTimeoutMs + GRACE_MS, tookTooLong(address), signal);
    await driver.restrict(query, statementTimeoutMs);
    const result = await work(query);
    // The work is done, whether or not the server hears the goodbye.
    await within(end(), GRACE_MS, "", signal).catch(() => undefined);
    return result;
  } catch (error) {
    if (signal.aborted) session?.cancel?.();
    throw error;
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}

export function within<Result>(
  step: Promise<Result>,
  ms: number,
  cause: string,
  signal?: AbortSignal,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const settle = <Outcome>(finish: (outcome: Outcome) => void, outcome: Outcome): void => {
      clearInterval(timer);
      signal?.removeEventListener("abort", abort);
      finish(outcome);
    };
    const abort = (): void => settle(reject, signal?.reason);
    // Ticks rather than one timer: time that this process spends busy with analysis is not the server's fault.
    let ticksLeft = Math.ceil(ms / TICK_MS);
    const timer = setInterval(() => {
      if (ticksLeft-- === 0) settle(reject, new Failure(cause));
    }, TICK_MS);
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    step.then(
      (result) => settle(resolve, result),
      (error: unknown) => settle(reject, error),
    );
  });
}
