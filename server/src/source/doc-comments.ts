import type { Span } from "../model/span";

const MODIFIERS = /(\b(public|protected|private|readonly|declare|override|accessor|export|abstract|class)\s+)*$/;

/**
 * The prose of a declaration's JSDoc, which may stand before its decorators or after them. It is read from the text
 * when asked for, so that no fact depends on a comment.
 */
export function docComment(text: string, at: Span, nameAt: Span): string | undefined {
  const beforeName = text.slice(at.start, nameAt.start).replace(MODIFIERS, "");
  const body = commentEnding(text.slice(0, at.start)) ?? commentEnding(beforeName);
  const prose = body
    ?.replace(/^[ \t]*\*/gm, "")
    .split(/(?:^|\s)@\w/)[0]!
    .replace(/\{@link\w*\s+([^}]*)\}/g, "$1")
    .replace(/\s+/g, " ")
    .trim();
  return prose || undefined;
}

function commentEnding(before: string): string | undefined {
  const text = before.trimEnd();
  const start = text.endsWith("*/") ? text.lastIndexOf("/**") : -1;
  const body = start < 0 ? undefined : text.slice(start + 3, -2);
  return body?.includes("*/") ? undefined : body;
}
