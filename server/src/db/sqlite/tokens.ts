/** A token, or a pair of parentheses with all that is between them. */
export interface Token {
  kind: "word" | "quoted" | "symbol" | "group";
  /** Without quotes or escapes. Empty for a group. */
  value: string;
  start: number;
  end: number;
  children: Token[];
}

const TOKEN = new RegExp(
  [
    String.raw`(?<skipped>[ \t\n\f\r]+|--[^\n]*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<quoted>(?:'[^']*')+|(?:"[^"]*")+|(?:\x60[^\x60]*\x60)+|\[[^\]]*\])`,
    String.raw`(?<word>[\w$\u0080-\uffff]+)`,
    "[^]",
  ].join("|"),
  "g",
);

/** The tokens of a statement, without comments, nested by parentheses. */
export function tokenize(sql: string): Token[] {
  const statement: Token[] = [];
  const openGroups: Token[] = [];
  for (const { 0: text, index: start, groups = {} } of sql.matchAll(TOKEN)) {
    if (groups.skipped) continue;
    const end = start + text.length;
    const parent = openGroups.at(-1);
    if (text === ")" && parent) {
      parent.end = end;
      openGroups.pop();
      continue;
    }
    const kind = groups.quoted ? "quoted" : groups.word ? "word" : text === "(" ? "group" : "symbol";
    const value = kind === "quoted" ? unquote(text) : kind === "group" ? "" : text;
    const token: Token = { kind, value, start, end, children: [] };
    (parent?.children ?? statement).push(token);
    if (kind === "group") openGroups.push(token);
  }
  return statement;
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
