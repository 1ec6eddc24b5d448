/** SQL cut down to what it says: no brackets, casts, comments, qualifiers, quotes or letter case of names. */
import type { Equivalence } from "../db/equivalence";

export interface Term {
  kind: "name" | "text" | "number" | "symbol";
  value: string;
}

const REST = [
  /"((?:[^"]|"")*)"/,
  /`((?:[^`]|``)*)`/,
  /((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\w$]))/,
  /([\w$\u0080-\uffff]+)/,
  /(::|<>|!=|==|<=|>=|\|\||\S)/,
];

function patternWith(comment: RegExp, text: RegExp): RegExp {
  return new RegExp([comment, text, ...REST].map(({ source }) => source).join("|"), "gi");
}

const STANDARD = patternWith(/--[^\n]*|\/\*[^]*?\*\//, /'((?:[^']|'')*)'/);
const ESCAPING = patternWith(/(?:--|#)[^\n]*|\/\*[^]*?\*\//, /(?:_\w+)?'((?:[^'\\]|''|\\[^])*)'/);
const ESCAPES: Record<string, string | undefined> = { "0": "\0", n: "\n", r: "\r", t: "\t", Z: "\x1a" };
const SYNONYMS = new Map([
  ["!=", "<>"],
  ["==", "="],
]);
const TYPE_WORDS = /^(varying|precision|with|without|time|zone|array)$/;

export function termsOf(sql: string, { hasMySqlStrings }: Equivalence): Term[] {
  const tokens = tokensOf(sql, hasMySqlStrings ?? false);
  const terms: Term[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    if (isSymbol(token, "::")) at = endOfType(tokens, at + 1);
    else if (token.kind === "name" && isSymbol(tokens[at + 1], ".")) at++;
    else if (token.kind !== "symbol" || !"()[];".includes(token.value)) terms.push(token);
  }
  return terms;
}

function tokensOf(sql: string, escapes: boolean): Term[] {
  return [...sql.matchAll(escapes ? ESCAPING : STANDARD)].flatMap((match): Term | Term[] => {
    const [, text, quoted, ticked, number, word, symbol] = match;
    if (text !== undefined) return { kind: "text", value: unescaped(text, escapes) };
    if (quoted !== undefined && escapes) return { kind: "text", value: quoted.replaceAll('""', '"') };
    if (number !== undefined) return { kind: "number", value: plainNumber(number) };
    if (symbol !== undefined) return { kind: "symbol", value: SYNONYMS.get(symbol) ?? symbol };
    if (/^(true|false)$/i.test(word ?? "")) return { kind: "number", value: word!.length === 4 ? "1" : "0" };
    const name = word ?? quoted?.replaceAll('""', '"') ?? ticked?.replaceAll("``", "`");
    return name === undefined ? [] : { kind: "name", value: name.toLowerCase() };
  });
}

function unescaped(text: string, escapes: boolean): string {
  if (!escapes) return text.replaceAll("''", "'");
  return text.replace(/''|\\([^])/g, (_, letter?: string) =>
    letter === undefined ? "'" : (ESCAPES[letter] ?? letter),
  );
}

function isSymbol(term: Term | undefined, value: string): boolean {
  return term?.kind === "symbol" && term.value === value;
}

/** The place of the last token of a type such as `public.mood` or `timestamp(3) with time zone`. */
function endOfType(tokens: Term[], start: number): number {
  let at = isSymbol(tokens[start + 1], ".") ? start + 2 : start;
  for (let next = tokens[at + 1]; next; next = tokens[at + 1]) {
    if (isSymbol(next, "(")) while (at < tokens.length && !isSymbol(tokens[at], ")")) at++;
    else if (next.kind === "name" && TYPE_WORDS.test(next.value)) at++;
    else break;
  }
  return at;
}

export function isNumeric(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** One spelling for each number. Digits stay as text, since a double cannot tell large integers apart. */
export function plainNumber(text: string): string {
  const [, sign = "", whole = "", fraction = ""] = /^([+-]?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(text) ?? [];
  if (/e/i.test(text)) return String(Number(text));
  const digits = (whole || "0") + (fraction && `.${fraction}`);
  return sign === "-" && digits !== "0" ? `-${digits}` : digits;
}
