import { createHash } from "node:crypto";
import type { Schema } from "../../model/schema";
import type { Database } from "../dialect";
import { buildSchema } from "./catalogue";
import { type Catalogue, catalogueQueries, type ObjectRow } from "./catalogue-queries";
import { codeOf, explainFailure, requireReadableFile } from "./failures";
import { watchFile } from "./file-watcher";
import { createWorker, type Query, WORKER_STOPPED } from "./worker-client";

export function openDatabase(file: string): Database {
  const worker = createWorker();
  const listeners: (() => void)[] = [];
  let watcher: ReturnType<typeof watchFile> | undefined;
  let closed = false;
  /** What the listeners last heard of: a schema's fingerprint, or why there was none. */
  let lastSeen: string | undefined;

  async function query<Results>(queries: Record<keyof Results, Query>, signal?: AbortSignal): Promise<Results> {
    await requireReadableFile(file);
    signal?.throwIfAborted();
    if (closed) throw new Error("the connection is closed");
    return worker.query(file, queries);
  }

  async function readSchema(signal?: AbortSignal): Promise<Schema> {
    signal?.addEventListener("abort", worker.stop);
    try {
      const catalogue = await query<Catalogue>(catalogueQueries, signal);
      lastSeen = fingerprint(catalogue.objects);
      return await buildSchema(catalogue);
    } catch (cause) {
      if (signal?.aborted) throw new Error(`Reading the SQLite file ${file} was cancelled.`, { cause });
      lastSeen = explainFailure(cause, file);
      // A lock can be released without any write.
      if (codeOf(cause) === "SQLITE_BUSY") watcher?.recheck();
      throw new Error(lastSeen, { cause });
    } finally {
      signal?.removeEventListener("abort", worker.stop);
    }
  }

  /** False when there is no telling yet. */
  async function inspect(): Promise<boolean> {
    let seen: string;
    try {
      const { objects } = await query<Pick<Catalogue, "objects">>({ objects: catalogueQueries.objects });
      seen = fingerprint(objects);
    } catch (error) {
      if (codeOf(error) === "SQLITE_BUSY") return false;
      if (codeOf(error) === WORKER_STOPPED) return true;
      seen = explainFailure(error, file);
    }
    if (seen !== lastSeen && !closed) {
      lastSeen = seen;
      for (const listener of listeners) listener();
    }
    return true;
  }

  return {
    readSchema,
    watch(onChange) {
      listeners.push(onChange);
      if (!closed) watcher ??= watchFile(file, inspect);
    },
    async close() {
      closed = true;
      watcher?.stop();
      await worker.stop();
    },
  };
}

/** Not `schema_version`, which is only a counter: another file copied over this one may have the same. */
function fingerprint(objects: ObjectRow[]): string {
  return objects.reduce((hash, { sql }) => hash.update(`${sql};`), createHash("sha256")).digest("hex");
}
