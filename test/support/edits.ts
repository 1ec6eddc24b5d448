import { writeFileSync } from "node:fs";
import type { TextEdit } from "../../server/src/model/change";

/** The new text of each file that the edits touch. */
export function applyEdits(edits: TextEdit[], textOf: (file: string) => string | undefined) {
  const texts: Record<string, string> = {};
  for (const { at, text } of edits.toSorted((a, b) => b.at.start - a.at.start)) {
    const before = texts[at.file] ?? textOf(at.file)!;
    texts[at.file] = before.slice(0, at.start) + text + before.slice(at.end);
  }
  return texts;
}

/** Writes the edits to disk and tells the workspace. Gives the new text of the files, and the way back. */
export function saveEdits(workspace, edits: TextEdit[]) {
  function save(texts: Record<string, string>) {
    for (const [file, text] of Object.entries(texts)) writeFileSync(file, text);
    workspace.filesChanged(Object.keys(texts));
  }
  const edited = applyEdits(edits, workspace.textOf);
  const original = Object.fromEntries(Object.keys(edited).map((file) => [file, workspace.textOf(file)]));
  save(edited);
  return { text: Object.values(edited).join("\n"), undo: () => save(original) };
}
