import type { TextEdit } from "../../model/change";

/** A stretch of the edited text, and where it was in the original if it is not new. */
interface Piece {
  text: string;
  from?: number;
}

/** One file's text as it goes through edits, each of which refers to the text that the ones before it left. */
export interface Revision {
  text: string;
  after(edits: TextEdit[]): Revision;
  /** All of them as edits of the original, which neither overlap nor touch. */
  edits(): TextEdit[];
}

export function revisionOf(file: string, original: string, pieces: Piece[] = [{ text: original, from: 0 }]): Revision {
  return {
    text: pieces.map(({ text }) => text).join(""),
    after: (edits) =>
      revisionOf(file, original, edits.toSorted((a, b) => b.at.start - a.at.start).reduce(applied, pieces)),
    edits() {
      const edits: TextEdit[] = [];
      let start = 0;
      let text = "";
      for (const piece of [...pieces, { text: "", from: original.length }]) {
        if (piece.from === undefined) {
          text += piece.text;
          continue;
        }
        if (text !== original.slice(start, piece.from)) edits.push({ at: { file, start, end: piece.from }, text });
        start = piece.from + piece.text.length;
        text = "";
      }
      return edits;
    },
  };
}

function applied(pieces: Piece[], { at, text }: TextEdit): Piece[] {
  return [...slice(pieces, 0, at.start), { text }, ...slice(pieces, at.end, Infinity)];
}

function slice(pieces: Piece[], start: number, end: number): Piece[] {
  let offset = 0;
  return pieces.flatMap(({ text, from }) => {
    const skipped = Math.max(start - offset, 0);
    const part = text.slice(skipped, Math.max(end - offset, 0));
    offset += text.length;
    return part === "" ? [] : [{ text: part, from: from === undefined ? undefined : from + skipped }];
  });
}
