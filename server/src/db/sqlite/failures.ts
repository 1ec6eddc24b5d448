import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";

/** Throws unless the path is a file that may be read. SQLite's own message is the same for every cause. */
export async function requireReadableFile(file: string): Promise<void> {
  const stats = await stat(file);
  if (stats.isDirectory()) throw Object.assign(new Error("a directory"), { code: "EISDIR" });
  if (!stats.isFile()) throw Object.assign(new Error("not a regular file"), { code: "SQLITE_NOTADB" });
  await access(file, constants.R_OK);
}

/** Without the detail of an extended code: `SQLITE_BUSY` for `SQLITE_BUSY_RECOVERY`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code?.replace(/^(SQLITE_[A-Z]+)_.*/, "$1");
}

export function explainFailure(error: unknown, file: string): string {
  const { message } = error as Error;
  switch (codeOf(error)) {
    case "ENOENT":
    case "ENOTDIR":
      return `The SQLite file ${file} does not exist.`;
    case "EISDIR":
      return `${file} is a directory, not a SQLite file.`;
    case "EACCES":
    case "EPERM":
      return `The SQLite file ${file} cannot be read: permission denied.`;
    case "SQLITE_NOTADB":
      return `${file} is not a SQLite database, or is encrypted.`;
    case "SQLITE_BUSY":
      return `The SQLite file ${file} is locked by another process.`;
    case "SQLITE_CORRUPT":
      return `The SQLite file ${file} is damaged: ${message}.`;
    case "SQLITE_READONLY":
      return `The SQLite file ${file} cannot be read without writing: it has an unfinished transaction, or is in WAL mode in a read-only directory.`;
    default:
      return `The SQLite file ${file} cannot be read: ${message}.`;
  }
}
