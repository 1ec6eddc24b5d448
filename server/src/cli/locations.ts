import type { Span } from "../model/span";
import { displayPath } from "./terminal";

/** Lines and columns start at 1, columns count UTF-16 units, and the end is just past the last character. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** The text of `line`. */
  lineText: string;
}

export type Locate = (span: Span) => Location;

export function createLocator(textOf: (file: string) => string | undefined): Locate {
  const files = new Map<string, { text: string; lineStarts: number[] }>();
  return ({ file, start, end }) => {
    let source = files.get(file);
    if (!source) {
      const text = textOf(file) ?? "";
      const afterBreaks = [...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length);
      files.set(file, (source = { text, lineStarts: [0, ...afterBreaks] }));
    }
    const { text, lineStarts } = source;
    const lineAt = (offset: number): number => lineStarts.findLastIndex((lineStart) => lineStart <= offset) + 1;
    const startOf = (line: number): number => lineStarts[line - 1] ?? text.length;
    const [line, endLine] = [lineAt(start), lineAt(end)];
    const lineText = text.slice(startOf(line), startOf(line + 1)).replace(/[\r\n]+$/, "");
    return { file, line, column: start - startOf(line) + 1, endLine, endColumn: end - startOf(endLine) + 1, lineText };
  };
}

export function formatPlace({ file, line, column }: Location): string {
  return `${displayPath(file)}:${line}:${column}`;
}
