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
