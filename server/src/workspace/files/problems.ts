/** Ways of storing a project that may make its findings wrong. */
import { parse, type ParseError } from "jsonc-parser";
import type { Problem } from "../../model/finding";
import { isNetworkPath } from "../../model/paths";

const notUtf8 =
  "The file is not UTF-8, so it is read as Windows-1252, which may not be what you meant. Save it as UTF-8.";

export function guessedEncoding(file: string, start: number | undefined): Problem | undefined {
  if (start === undefined) return undefined;
  return { code: "file-encoding", message: notUtf8, at: { file, start, end: start + 1 }, blocking: false };
}

/** In Shift JIS, for one, a letter may end in the byte of a backslash, and so break the string around it. */
export function withEncodingNote(problem: Problem, guessedAt: number | undefined): Problem {
  return guessedAt === undefined ? problem : { ...problem, message: `${problem.message} ${notUtf8}` };
}

export function malformedSettings(file: string, text: string): Problem | undefined {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    // Nesting too deep for the stack ends the search.
  }
  const [first] = errors;
  const message = "The file is not valid JSON. Checks that depend on its settings may be missing until it parses.";
  const at = first && { file, start: first.offset, end: first.offset + first.length };
  return at && { code: "syntax-error", message, at, blocking: false };
}

export function onNetworkShare(folder: string): Problem | undefined {
  if (!isNetworkPath(folder)) return undefined;
  const message = `Imports and settings cannot be followed under the network path ${folder}. Give the share a drive letter, and open that.`;
  return { code: "file-unreadable", message, blocking: true };
}
