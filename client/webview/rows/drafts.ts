/** Between a cell and the text of its control. */
import type { Cell, FieldInfo } from "../../../server/src/protocol";
import { cellText, indentJson, isBinary, isJson } from "../../src/webviews/cells";
import { preview } from "../grid/cell";

export type Row = ReadonlyMap<string, Cell>;

/** What was typed, by column. A column that is absent is left as it is, or to its default. */
export type Edits = ReadonlyMap<string, Cell>;

/** A stored value in the form in which it would be typed. */
export function asTyped({ kind, editor, quotesItems }: FieldInfo, cell: Cell): Cell {
  if (cell === null || isBinary(cell)) return cell;
  const text = cellText(cell, kind);
  if (editor !== "list") return kind === "json" ? indentJson(text) : text;
  if (!quotesItems) return text.replaceAll(",", "\n");
  return text.replace(/(?<=^|,)"(?:[^"\\]|\\.)*"(?=,|$)|,/g, (found) =>
    found === "," ? "\n" : isJson(found) ? (JSON.parse(found) as string) : found,
  );
}

export function textOf(cell: Cell | undefined): string {
  return cell === null || cell === undefined ? "" : isBinary(cell) ? cell.hex : cellText(cell, "text");
}

/** `stored` is undefined for a new row, in which an emptied control goes back to its default. */
export function fromText({ kind, editor }: FieldInfo, text: string, stored: Cell | undefined): Cell | undefined {
  if (text === "" && stored === undefined) return undefined;
  if (stored ? isBinary(stored) : kind === "binary") return { hex: text };
  if (text === "" && kind !== "text") return null;
  // A text area turns every line end into a line feed.
  return editor !== "list" && textOf(stored).includes("\r\n") ? text.replace(/\r?\n/g, "\r\n") : text;
}

/** On one line, with the name of what a key or a code stands for. */
export function described({ kind, choices }: FieldInfo, cell: Cell, target?: string | null): string {
  const text = preview(cell, kind);
  const name = target ?? choices?.find(({ value }) => value === text)?.label ?? text;
  return name === text ? text || "empty" : `${name} (${text})`;
}

export function sameCell(a: Cell | undefined, b: Cell | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
