import { lstatSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { removeAll, temporaryBeside } from "./put-in-place";
import { rewriteTogether, type Rewrite } from "./rewrite-files";
import { displayPath } from "./terminal";

const CONFLICTS_NAMED = 5;

/**
 * Writes files that are all directly in `dir`, and rewrites others anywhere. None is put in place until all are on
 * disk, so a full disk or a read-only file loses nothing.
 */
export function writeTogether(
  dir: string,
  files: { path: string; text: string }[],
  { overwrite, rewrites = [], dryRun = false }: { overwrite: boolean; rewrites?: Rewrite[]; dryRun?: boolean },
): void {
  const inDir = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw new Error(`Cannot write to ${displayPath(dir)}: ${(cause as Error).message}.`, { cause });
    }
  };
  inDir(() => {
    if (statSync(dir, { throwIfNoEntry: false })?.isDirectory() === false) throw new Error("it is a file");
    refuseConflicts(files, overwrite);
  });
  if (dryRun) return;
  if (files.length === 0) return rewriteTogether(rewrites, "update");

  let madeFolder = inDir(() => mkdirSync(dir, { recursive: true }));
  const staged = files.map(({ path: target, text }) => ({ temporary: temporaryBeside(target), target, text }));
  try {
    inDir(() => staged.forEach(({ temporary, text }) => writeFileSync(temporary, text, { flag: "wx" })));
    rewriteTogether(rewrites, "update", staged);
    madeFolder = undefined;
  } finally {
    removeAll(staged.map(({ temporary }) => temporary));
    if (madeFolder) rmSync(madeFolder, { recursive: true, force: true });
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
