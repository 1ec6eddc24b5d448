import type { Location } from "../locations";
import { type Paint, printable, type Style } from "../terminal";

/** The most characters shown before, within and after the marked range. */
const MAX_PART = 100;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** The first line of a range, and under it a line that marks the range. */
export function codeFrame(location: Location, colour: Style, paint: Paint): string[] {
  const { line, column, endLine, endColumn, lineText } = location;
  const end = endLine === line ? endColumn - 1 : lineText.length;
  const before = keepEnd(visible(lineText.slice(0, column - 1)));
  const marked = keepStart(visible(lineText.slice(column - 1, end)));
  const after = keepStart(visible(lineText.slice(end)));
  const marker = "^".repeat(Math.max(1, widthOf(marked)));
  return [
    `${paint("dim", `${line} |`)} ${before}${marked}${after}`,
    `${paint("dim", `${" ".repeat(String(line).length)} |`)} ${" ".repeat(widthOf(before))}${paint(colour, marker)}`,
  ];
}

function visible(code: string): string {
  return printable(code.replaceAll("\t", "    "));
}

function keepStart(text: string): string {
  return text.length > MAX_PART ? `${text.slice(0, MAX_PART)}…` : text;
}

function keepEnd(text: string): string {
  return text.length > MAX_PART ? `…${text.slice(-MAX_PART)}` : text;
}

/** In terminal cells: combining marks take none, and East Asian characters and emoji take two. */
function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}
