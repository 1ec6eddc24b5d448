/** A token, or a pair of parentheses with all that is between them. */
export interface Token {
  kind: "word" | "quoted" | "symbol" | "group";
  /** Without quotes or escapes. Empty for a group. */
  value: string;
  start: number;
  end: number;
  children?: Token[];
}

const SPACE_AND_COMMENTS = /(?:[ \t\n\f\r]+|--[^\n]*|\/\*[^]*?(?:\*\/|$))*/y;
const WORD = /[\w$\u0080-\uffff]+/y;
const QUOTED = /(?:'[^']*')+|(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\]/y;

/** The tokens of a statement, without comments, nested by parentheses. */
export function tokenize(sql: string): Token[] {
  const statement: Token[] = [];
  const openGroups: Token[] = [];
  let position = endOfMatch(SPACE_AND_COMMENTS, sql, 0);
  while (position < sql.length) {
    const token = tokenAt(sql, position);
    const closed = sql[position] === ")" ? openGroups.pop() : undefined;
    if (closed) closed.end = token.end;
    else (openGroups.at(-1)?.children ?? statement).push(token);
    if (token.kind === "group") openGroups.push(token);
    position = endOfMatch(SPACE_AND_COMMENTS, sql, token.end);
  }
  return statement;
}

function tokenAt(sql: string, start: number): Token {
  let end = endOfMatch(WORD, sql, start);
  if (end > start) return { kind: "word", value: sql.slice(start, end), start, end };
  end = endOfMatch(QUOTED, sql, start);
  if (end > start) return { kind: "quoted", value: unquote(sql.slice(start, end)), start, end };
  end = start + 1;
  if (sql[start] === "(") return { kind: "group", value: "", start, end, children: [] };
  return { kind: "symbol", value: sql.charAt(start), start, end };
}

/** `start` itself when the pattern does not match there. */
function endOfMatch(pattern: RegExp, sql: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : start;
}

function unquote(text: string): string {
  const mark = text.charAt(0);
  const inner = text.slice(1, -1);
  return mark === "[" ? inner : inner.replaceAll(mark + mark, mark);
}

/** The token in upper case, if it can be a keyword. */
export function keywordOf(token: Token | undefined): string {
  return token?.kind === "word" ? token.value.toUpperCase() : "";
}

export function splitAtCommas(group: Token | undefined): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of group?.children ?? []) {
    if (token.kind === "symbol" && token.value === ",") parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

/** From the first token to the last, as written. */
export function textOf(tokens: Token[] | undefined, sql: string): string {
  return sql.slice(tokens?.[0]?.start ?? 0, tokens?.at(-1)?.end ?? 0);
}
