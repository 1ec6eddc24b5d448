import type { Schema } from "../../model/schema";
import type { Database, Dialect } from "../dialect";
import type { ServerDriver } from "./driver";
import { Failure, networkCause } from "./failures";
import { withSession } from "./session";
import { type Address, describeAddress, normalizeUrl, parseUrl, placeOf, type UrlRules } from "./url";

/** The part of a dialect that follows from its databases being on a server. */
export function serverDialect(
  rules: UrlRules,
  driver: ServerDriver,
): Pick<Dialect, "label" | "local" | "normalizeUrl" | "describe" | "open"> {
  return {
    label: rules.label,
    local: false,
    normalizeUrl: (url, baseDir) => normalizeUrl(url, baseDir, rules),
    describe: (url) => describeAddress(parseUrl(url, rules)),
    open: (url) => openDatabase(parseUrl(url, rules), rules.label, driver),
  };
}

/** Each read has a connection of its own, so an idle editor holds none and a restarted server needs no recovery. */
function openDatabase(address: Address, label: string, driver: ServerDriver): Database {
  const name = `${label} database ${address.database} at ${placeOf(address)}`;
  const reads = new Map<AbortController, Promise<unknown>>();
  let closed = false;

  function explain(error: unknown, signal: AbortSignal): string {
    if (signal.aborted) return `Reading the ${name} was cancelled.`;
    const cause =
      error instanceof Failure ? error.message : (driver.explain(error, address) ?? networkCause(error, address));
    return `The ${name} cannot be read: ${cause}.`;
  }

  async function readSchema(signal?: AbortSignal): Promise<Schema> {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    signal?.addEventListener("abort", abort);
    if (closed || signal?.aborted) abort();
    // The driver's error is not kept as the cause, since it may hold the connection's settings.
    const read = withSession(driver, address, controller.signal, driver.readCatalogue).catch((error: unknown) =>
      Promise.reject(new Error(explain(error, controller.signal))),
    );
    reads.set(controller, read);
    try {
      return await read;
    } finally {
      reads.delete(controller);
      signal?.removeEventListener("abort", abort);
    }
  }

  return {
    readSchema,
    async close() {
      closed = true;
      for (const controller of reads.keys()) controller.abort();
      await Promise.allSettled(reads.values());
    },
  };
}
