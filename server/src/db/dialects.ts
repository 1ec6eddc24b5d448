import type { Dialect } from "./dialect";
import { mariadb, mysql } from "./mysql/dialect";
import { postgres } from "./postgres/dialect";
import { sqlite } from "./sqlite/dialect";

export const dialects: Dialect[] = [sqlite, postgres, mysql, mariadb];

export function dialectById(id: string): Dialect | undefined {
  return dialects.find((dialect) => dialect.id === id);
}

/** Throws a readable error. It repeats only the scheme, since the rest may hold a password. */
export function dialectForUrl(url: string): Dialect {
  const [, written, slashes] = /^([a-z][a-z\d+.-]*):(\/\/)?/i.exec(url) ?? [];
  const scheme = written?.toLowerCase() ?? "";
  const found = dialects.find((dialect) => dialect.schemes.includes(scheme));
  if (found) return found;
  const accepted = dialects.flatMap((dialect) => dialect.schemes.map((name) => `"${name}:"`));
  // Without the slashes, what looks like a scheme may be a user name or a drive letter.
  const cause = slashes ? `"${scheme}:" databases are not supported. ` : "";
  throw new Error(
    `${cause}A database URL must start with ${accepted.slice(0, -1).join(", ")} or ${accepted.at(-1)}, as in sqlite:data/app.sqlite.`,
  );
}
