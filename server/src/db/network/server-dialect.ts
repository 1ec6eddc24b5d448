import type { Database, Dialect } from "../dialect";
import type { Query, ServerDriver } from "./driver";
import { causeOf, codeOf, LoginRefused } from "./failures";
import { withSession } from "./session";
import { openSqlSession } from "./sql-session";
import { type Address, describeAddress, nameOf, normalizeUrl, parseUrl, type UrlRules } from "./url";

/** The part of a dialect that follows from its databases being on a server. */
export function serverDialect(
  rules: UrlRules,
  driver: ServerDriver,
): Pick<Dialect, "label" | "local" | "normalizeUrl" | "describe" | "open" | "openSession"> {
  return {
    label: rules.label,
    local: false,
    normalizeUrl: (url, baseDir) => normalizeUrl(url, baseDir, rules),
    describe: (url) => describeAddress(parseUrl(url, rules)),
    open: (url) => openDatabase(parseUrl(url, rules), rules.label, driver),
    openSession: async (url, options) => openSqlSession(parseUrl(url, rules), rules.label, driver, options),
  };
}

/** Each read has a connection of its own, so an idle editor holds none and a restarted server needs no recovery. */
function openDatabase(address: Address, label: string, driver: ServerDriver): Database {
  const name = nameOf(address, label);
  const reads = new Map<AbortController, Promise<unknown>>();
  let closed = false;

  function explain(error: unknown, signal: AbortSignal): string {
    if (signal.aborted) return `Reading the ${name} was cancelled.`;
    return `The ${name} cannot be read: ${causeOf(error, driver, address)}.`;
  }

  async function run<Result>(work: (query: Query) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    signal?.addEventListener("abort", abort);
    if (closed || signal?.aborted) abort();
    // The driver's error is not kept as the cause, since it may hold the connection's settings.
    const read = withSession(driver, address, controller.signal, work).catch((error: unknown) => {
      const Kind = driver.loginErrors.includes(codeOf(error)) ? LoginRefused : Error;
      throw new Kind(explain(error, controller.signal));
    });
    reads.set(controller, read);
    try {
      return await read;
    } finally {
      reads.delete(controller);
      signal?.removeEventListener("abort", abort);
    }
  }

  return {
    readSchema: (signal) => run(driver.readCatalogue, signal),
    // A server that only speaks the protocol may lack what the query needs, and still have a catalogue.
    fingerprint: () => run((query) => driver.readFingerprint(query).catch(() => undefined)),
    async close() {
      closed = true;
      for (const controller of reads.keys()) controller.abort();
      await Promise.allSettled(reads.values());
    },
  };
}
