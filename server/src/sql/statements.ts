import type { Effect, SqlSyntax } from "../db/syntax";
import { endOfCompound } from "./bodies";
import { outlineOf, type Token, tokenize } from "./tokens";

export interface Statement {
  /** Without the comments around it, and without its delimiter. */
  sql: string;
  start: number;
  end: number;
  tokens: Token[];
  outline: string;
  effect: Effect;
}

/** Enough of a statement's start to tell whether it may have a body. */
const HEAD_TOKENS = 16;

/** Each statement's tokens, and the offset after its delimiter. */
export function split(all: Token[], syntax: SqlSyntax): { tokens: Token[]; after: number }[] {
  const code = all.filter(({ kind }) => kind !== "comment");
  const parts = [];
  for (let first = 0, last; first < code.length; first = last + 1) {
    last = first;
    while (last < code.length && code[last]!.kind !== "end" && code[last]!.kind !== "directive") last++;
    if (last === first) continue;
    const head = outlineOf(code.slice(first, Math.min(last, first + HEAD_TOKENS)));
    if (code[last]?.key === ";" && syntax.compound.test(head)) last = endOfCompound(code, first);
    parts.push({ tokens: code.slice(first, last), after: code[last]?.end ?? Infinity });
  }
  return parts;
}

/** Those in the selection, or with an empty one the statement at the cursor. */
export function statementsToRun(
  text: string,
  selection: { start: number; end: number },
  syntax: SqlSyntax,
): Statement[] {
  const { start, end } = selection;
  if (start === end) {
    const tokens = tokensAtCursor(text, start, syntax);
    return tokens ? [statementOf(text, tokens, syntax)] : [];
  }
  const earlier = syntax.delimiterCommand ? tokenize(text.slice(0, start), syntax) : [];
  const delimiter = earlier.findLast(({ kind }) => kind === "directive")?.key;
  const parts = split(tokenize(text.slice(0, end), syntax, start, delimiter), syntax);
  return parts.map(({ tokens }) => statementOf(text, tokens, syntax));
}

/** Between two statements the cursor means the one just typed, unless its line leads up to the next. */
function tokensAtCursor(text: string, cursor: number, syntax: SqlSyntax): Token[] | undefined {
  const parts = split(tokenize(text, syntax), syntax);
  const index = parts.findLastIndex(({ tokens }) => tokens[0]!.start < cursor);
  const [previous, next] = [parts[index], parts[index + 1]];
  if (!previous || !next || cursor <= previous.after) return (previous ?? next)?.tokens;
  const nextStart = next.tokens[0]!.start;
  const lineStart = text.lastIndexOf("\n", cursor - 1) + 1;
  const leadsUp = lineStart >= previous.after && !/(^|\n)[ \t\r]*\n/.test(text.slice(lineStart, nextStart));
  return (cursor === nextStart || leadsUp ? next : previous).tokens;
}

function statementOf(text: string, tokens: Token[], { effects }: SqlSyntax): Statement {
  const [start, end] = [tokens[0]!.start, tokens.at(-1)!.end];
  const outline = outlineOf(tokens);
  const effect = effects.find(([, pattern]) => pattern.test(outline))?.[0] ?? "read";
  return { sql: text.slice(start, end), start, end, tokens, outline, effect };
}
