/** Between the protocol's plain positions and VS Code's classes. */
import { Range, type Position } from "vscode";
import type { SourceLocation } from "../../server/src/protocol";

type PlainRange = SourceLocation["range"];

export function rangeOf({ start, end }: PlainRange): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

/** An empty selection, so that going there selects nothing. */
export function startOf({ start }: PlainRange): Range {
  return rangeOf({ start, end: start });
}

export function plainPosition({ line, character }: Position): PlainRange["start"] {
  return { line, character };
}
