/** How the files that are there are written, for a project whose settings do not say. */
import type { StyleSettings } from "./settings";

const usualWidths = [80, 100, 120];

/** The commonest value, and of equals the earliest. */
export function commonest<T>(values: (T | undefined)[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The first group of files that shows a habit decides it. */
export function habitsIn(groups: string[][]): StyleSettings & { namesExtensions?: boolean } {
  const code = groups.map((texts) => texts.map(withoutComments));
  function vote<T>(pattern: RegExp, meaning: (match: RegExpExecArray) => T): T | undefined {
    const votes = code.map((texts) => commonest(texts.flatMap((text) => [...text.matchAll(pattern)].map(meaning))));
    return votes.find((value) => value !== undefined);
  }
  const indent = vote(/^\S.*[{[(][ \t]*(?:\r?\n)+([ \t]+)\S/gm, ([, blanks]) => blanks!);
  return {
    quote: vote(/\bfrom\s*(["'])/g, ([, quote]) => quote as '"' | "'"),
    semicolons: vote(/\bfrom\s*["'].*["'](;?)/g, ([, semicolon]) => semicolon === ";"),
    tabs: indent?.startsWith("\t"),
    indentWidth: indent?.startsWith(" ") ? indent.length : undefined,
    trailingCommas: vote(/([^\s;{[(])\s*\n[ \t]*(?:]|}\)|} from)/g, ([, last]) => last === ","),
    lineEnd: vote(/\r?\n/g, ([end]) => end as "\n" | "\r\n"),
    width: widthOf(code.find((texts) => texts.length > 0) ?? []),
    namesExtensions: vote(/\bfrom\s*["'](\.(?:(?!\.json)[^"'])*)["']/g, ([, path]) => /\.[cm]?[jt]s$/.test(path!)),
  };
}

function withoutComments(text: string): string {
  return text.replace(/("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|`(?:\\.|[^`\\])*`|\/\/.*|\/\*[^]*?\*\//g, "$1");
}

/** A formatter breaks a line at a comma, so only long lines that have one say that the limit is wider. */
function widthOf(texts: string[]): number | undefined {
  const lines = texts.flatMap((text) => text.split("\n")).filter((line) => line.includes(", "));
  if (lines.length === 0) return undefined;
  const longest = lines.reduce((most, line) => Math.max(most, line.trimEnd().length), 0);
  return usualWidths.find((width) => longest <= width) ?? usualWidths.at(-1);
}
