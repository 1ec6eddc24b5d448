/** The bodies of triggers and routines hold semicolons that do not end them. */
import type { Token } from "./tokens";

const FLOW = new Set(["IF", "CASE", "LOOP", "WHILE", "REPEAT"]);
const BEFORE_STATEMENT = new Set([";", ":", ")", "ROW", "DO", "THEN", "ELSE", "LOOP", "REPEAT", "BEGIN"]);
const AFTER_COLUMN = new Set(["=", "<", ">", ",", ".", ";", "FROM", "IS", "ON"]);

/** The index of the token that ends the statement at `first`. Only blocks of the outermost one's kind are counted. */
export function endOfCompound(tokens: Token[], first: number): number {
  const key = (index: number): string => tokens[index]?.key ?? "";
  let outermost = "";
  let depth = 0;
  let parentheses = 0;

  /** IF and REPEAT are functions too, of several arguments. */
  function isCall(index: number): boolean {
    for (let at = index + 1, level = 0; at < tokens.length; at++) {
      level += key(at) === "(" ? 1 : key(at) === ")" ? -1 : 0;
      if (level <= 0) break;
      if (level === 1 && key(at) === ",") return true;
    }
    return false;
  }

  function opens(index: number): boolean {
    if (key(index) === "BEGIN") return !/^[.@]$/.test(key(index - 1)) && !AFTER_COLUMN.has(key(index + 1));
    return FLOW.has(key(index)) && BEFORE_STATEMENT.has(key(index - 1)) && !isCall(index);
  }

  /** The END of a CASE expression never follows a semicolon. */
  function closes(index: number): boolean {
    if (key(index) !== "END") return false;
    if (outermost !== "BEGIN") return key(index + 1) === outermost;
    return /^(;|BEGIN|ATOMIC)$/.test(key(index - 1)) && !FLOW.has(key(index + 1)) && key(index + 1) !== "FOR";
  }

  for (let index = first; index < tokens.length; index++) {
    if (key(index) === "(") parentheses++;
    else if (key(index) === ")") parentheses--;
    else if (parentheses > 0) continue;
    else if (depth === 0 && tokens[index]!.kind === "end") return index;
    else if (depth > 0 && closes(index)) depth--;
    else if ((depth === 0 || key(index) === outermost) && opens(index)) [outermost, depth] = [key(index), depth + 1];
  }
  return tokens.length;
}
