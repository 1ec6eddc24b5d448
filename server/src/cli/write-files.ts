import { lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { displayPath } from "./terminal";

const CONFLICTS_NAMED = 5;

/** Writes files that are all directly in `dir`. None is put in place until all are on disk, so a full disk loses nothing. */
export function writeTogether(
  dir: string,
  files: { path: string; text: string }[],
  { overwrite }: { overwrite: boolean },
): void {
  let staging: string | undefined;
  try {
    if (statSync(dir, { throwIfNoEntry: false })?.isDirectory() === false) throw new Error("it is a file");
    refuseConflicts(files, overwrite);
    mkdirSync(dir, { recursive: true });
    staging = mkdtempSync(path.join(dir, ".entity-lens-"));
    for (const file of files) writeFileSync(path.join(staging, path.basename(file.path)), file.text, { flag: "wx" });
    for (const file of files) renameSync(path.join(staging, path.basename(file.path)), file.path);
  } catch (cause) {
    throw new Error(`Cannot write to ${displayPath(dir)}: ${(cause as Error).message}.`, { cause });
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}

function refuseConflicts(files: { path: string }[], overwrite: boolean): void {
  const conflicts: string[] = [];
  for (const file of files) {
    const existing = lstatSync(file.path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(`${path.basename(file.path)} is a folder. Nothing was written`);
    if (existing && !overwrite) conflicts.push(path.basename(file.path));
  }
  if (conflicts.length === 0) return;
  const more = conflicts.length > CONFLICTS_NAMED ? ` and ${conflicts.length - CONFLICTS_NAMED} more` : "";
  const names = conflicts.slice(0, CONFLICTS_NAMED).join(", ") + more;
  const exist = conflicts.length === 1 ? "exists" : "exist";
  throw new Error(`${names} already ${exist}. Nothing was written; add --force to overwrite`);
}
