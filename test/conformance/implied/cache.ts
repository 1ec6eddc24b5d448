import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export function hashOf(...parts: unknown[]) {
  return createHash("sha1").update(JSON.stringify(parts)).digest("hex");
}

/** JSON by key, kept between runs. Without a folder it keeps nothing. */
export function createCache(folder?: string) {
  if (folder) mkdirSync(folder, { recursive: true });
  const fileOf = (key: string) => join(folder!, `${key}.json`);
  const get = (key: string) =>
    folder && existsSync(fileOf(key)) ? JSON.parse(readFileSync(fileOf(key), "utf8")) : undefined;
  const set = (key: string, value: unknown) => void (folder && writeFileSync(fileOf(key), JSON.stringify(value)));
  async function remember<T>(key: string, compute: () => Promise<T>): Promise<T> {
    const known = get(key);
    if (known) return known;
    const value = await compute();
    set(key, value);
    return value;
  }
  return { get, set, remember };
}

export type Cache = ReturnType<typeof createCache>;
