import { lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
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
  let staging: string | undefined;
  const staged = (file: { path: string }): string => path.join(staging!, path.basename(file.path));
  try {
    staging = inDir(() => mkdtempSync(path.join(dir, ".entity-lens-")));
    inDir(() => files.forEach((file) => writeFileSync(staged(file), file.text, { flag: "wx" })));
    rewriteTogether(rewrites, "update");
    madeFolder = undefined;
    inDir(() => files.forEach((file) => renameSync(staged(file), file.path)));
  } finally {
    for (const folder of [staging, madeFolder]) if (folder) rmSync(folder, { recursive: true, force: true });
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
