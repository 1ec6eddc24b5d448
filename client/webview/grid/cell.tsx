import type { JSX } from "preact";
import type { ListedCell, ResultColumn } from "../../../server/src/protocol";
import { cellText, isBinary, isCut } from "../../src/webviews/cells";

const MOST_SHOWN = 200;

/** One line, in which line breaks and control characters can be seen. */
export function preview(cell: ListedCell, kind: ResultColumn["kind"]): string {
  if (cell === null) return "NULL";
  const text = cellText(isCut(cell) ? cell.start : cell, kind);
  const line = text
    .slice(0, MOST_SHOWN)
    .replace(/\r?\n/g, "↵")
    .replace(/\p{Cc}/gu, (char) => (char < " " ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : "�"));
  return isCut(cell) || text.length > MOST_SHOWN ? `${line}…` : line;
}

interface Props {
  cell: ListedCell;
  kind: ResultColumn["kind"];
  meaning?: string;
}

export function CellValue({ cell, kind, meaning }: Props): JSX.Element {
  if (cell === null) return <span class="token null">NULL</span>;
  if (cell === "") return <span class="token empty">empty</span>;
  if (meaning !== undefined) {
    return (
      <>
        <span class="value meaning">{preview(meaning, "text")}</span>
        <span class="value code">{preview(cell, kind)}</span>
      </>
    );
  }
  const isBytes = isBinary(isCut(cell) ? cell.start : cell);
  return <span class={`value ${isBytes ? "binary" : kind}`}>{preview(cell, kind)}</span>;
}
