import type { TextEdit } from "../../model/change";
import { revisionOf, type Revision } from "../../source/edits/compose";
import type { Files } from "./files";

/** The files that are being tried out with edits, by path. */
export type Revisions = ReadonlyMap<string, Revision>;

/** Puts the drafts of `next` in the place of those that are shown, and gives `next`. */
export function showDrafts(shown: Revisions, next: Revisions, files: Files): Revisions {
  for (const file of new Set([...shown.keys(), ...next.keys()])) {
    if (next.get(file) !== shown.get(file)) files.setDraft(file, next.get(file)?.text);
  }
  return next;
}

export function revised(revisions: Revisions, edits: TextEdit[], files: Files): Revisions {
  const next = new Map(revisions);
  for (const file of new Set(edits.map(({ at }) => at.file))) {
    const revision = revisions.get(file) ?? revisionOf(file, files.text(file)!);
    next.set(file, revision.after(edits.filter(({ at }) => at.file === file)));
  }
  return next;
}
