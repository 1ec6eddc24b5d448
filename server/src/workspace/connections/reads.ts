/** Reads that go past the cache, each on a connection of its own. */
import { dialectForUrl } from "../../db/dialects";
import { LoginRefused } from "../../db/network/failures";
import type { Schema } from "../../model/schema";
import type { ConnectionTest } from "../../protocol";

/** PostgreSQL's driver gives up by itself when it has no password, so no login is refused. */
export function needsPassword(error: unknown): true | undefined {
  return error instanceof LoginRefused || /: the server asks for the password of /.test(String(error)) || undefined;
}

export async function readOnce(url: string, signal?: AbortSignal): Promise<Schema> {
  const database = dialectForUrl(url).open(url);
  try {
    return await database.readSchema(signal);
  } finally {
    await database.close();
  }
}

export function tryToRead(url: string, signal?: AbortSignal): Promise<ConnectionTest> {
  return readOnce(url, signal).then(
    ({ tables }) => ({ tables: tables.length }),
    (error: Error) => ({ error: error.message, needsPassword: needsPassword(error) }),
  );
}
