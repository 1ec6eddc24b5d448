import type { SqlSyntax } from "../db/syntax";

export interface Token {
  /** `end` is the delimiter in force, and `directive` a line that sets it. A `mark` opens or closes a comment that runs. */
  kind: "word" | "name" | "string" | "symbol" | "comment" | "mark" | "end" | "directive";
  /** How it stands in an outline: a word in upper case, a quoted name as `"` and a string as `'`. */
  key: string;
  start: number;
  end: number;
}

const SPACE = /\s*/y;
const WORD = /(?:[\w$]|[^\0-\x7f\s])+/y;
const DIRECTIVE = /delimiter[ \t]+(\S+)[^\n]*/iy;
const COMMENT_EDGE = /\/\*|\*\//g;

export function tokenize(text: string, syntax: SqlSyntax, from = 0, delimiter = ";"): Token[] {
  const tokens: Token[] = [];
  let betweenStatements = true;

  function endOf(pattern: RegExp | undefined, start: number): number | undefined {
    if (!pattern) return undefined;
    pattern.lastIndex = start;
    return pattern.test(text) ? pattern.lastIndex : undefined;
  }

  function endOfNestedComment(start: number): number | undefined {
    if (!syntax.nestsComments || !text.startsWith("/*", start)) return undefined;
    COMMENT_EDGE.lastIndex = start;
    for (let depth = 0, edge; (edge = COMMENT_EDGE.exec(text));) {
      if ((depth += edge[0] === "/*" ? 1 : -1) === 0) return COMMENT_EDGE.lastIndex;
    }
    return text.length;
  }

  function tokenAt(start: number): Token {
    let end: number | undefined;
    if (syntax.delimiterCommand && betweenStatements && (end = endOf(DIRECTIVE, start))) {
      delimiter = text.slice(start, end).split(/\s+/)[1]!;
      return { kind: "directive", key: delimiter, start, end };
    }
    if (text.startsWith(delimiter, start)) return { kind: "end", key: delimiter, start, end: start + delimiter.length };
    if ((end = endOf(syntax.comment, start) ?? endOfNestedComment(start)))
      return { kind: "comment", key: "", start, end };
    if ((end = endOf(syntax.codeMark, start))) return { kind: "mark", key: "", start, end };
    if ((end = endOf(syntax.string, start))) return { kind: "string", key: "'", start, end };
    if ((end = endOf(syntax.quotedName, start))) return { kind: "name", key: '"', start, end };
    if (!(end = endOf(WORD, start))) return { kind: "symbol", key: text[start]!, start, end: start + 1 };
    // A delimiter such as $$ ends a word.
    const word = text.slice(start, end).split(delimiter, 1)[0]!;
    return { kind: "word", key: word.toUpperCase(), start, end: start + word.length };
  }

  for (let position = endOf(SPACE, from) ?? text.length; position < text.length;) {
    const token = tokenAt(position);
    tokens.push(token);
    if (token.kind !== "comment") betweenStatements = token.kind === "end" || token.kind === "directive";
    position = endOf(SPACE, token.end)!;
  }
  return tokens;
}

export function outlineOf(tokens: Token[]): string {
  return tokens.reduce((outline, { key }) => (key ? `${outline}${key} ` : outline), "");
}
