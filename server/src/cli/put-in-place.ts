import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import path from "node:path";
import { displayPath } from "./terminal";

export interface StagedFile {
  /** Complete, and on the target's disk. */
  temporary: string;
  target: string;
}

/** Moves each file over its target. If one cannot be moved, those before it are taken back. */
export function putInPlace(staged: StagedFile[]): void {
  const placed: { target: string; original?: string }[] = [];
  const originals = new Set<string>();
  for (const { temporary, target } of staged) {
    try {
      const original = fs.lstatSync(target, { throwIfNoEntry: false }) && `${temporary}.original`;
      if (original) {
        originals.add(original);
        keep(target, original);
      }
      fs.renameSync(temporary, target);
      placed.push({ target, original });
    } catch (cause) {
      const left = placed.filter((file) => !takeBack(file));
      for (const { original } of left) originals.delete(original!);
      removeAll(originals);
      const outcome = left.map(
        ({ target, original }) =>
          `${displayPath(target)} was written${original ? `, and its old text is in ${displayPath(original)}` : ""}.`,
      );
      const reason = `Cannot write ${displayPath(target)}: ${(cause as Error).message}.`;
      throw new Error(`${reason} ${outcome.join(" ") || "Nothing was written."}`, { cause });
    }
  }
  removeAll(originals);
}

/** A link takes no room, but not every file system has them. */
function keep(target: string, original: string): void {
  try {
    fs.linkSync(target, original);
  } catch {
    fs.copyFileSync(target, original);
  }
}

function takeBack({ target, original }: { target: string; original?: string }): boolean {
  try {
    if (original) fs.renameSync(original, target);
    else fs.rmSync(target);
    return true;
  } catch {
    return false;
  }
}

export function removeAll(files: Iterable<string>): void {
  for (const file of files) fs.rmSync(file, { force: true });
}

/** Hidden, and of a kind that no compiler picks up. */
export function temporaryBeside(target: string): string {
  return path.join(path.dirname(target), `.entity-lens-${randomUUID()}`);
}
