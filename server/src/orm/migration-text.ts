/** The pieces that every ORM's migration files are written from. */
import type { Step } from "../model/migration";

/** The habits of a piece of code. */
export interface Style {
  quote: string;
  end: string;
  indent: string;
  newline: string;
}

export function styleOf(sample: string): Style {
  const [, quote = '"', semicolon = ";"] = /\bfrom (["'])[^"'\n]*\1(;?)/.exec(sample) ?? [];
  return {
    quote,
    end: semicolon,
    indent: /^(\t| {2,4}(?=[^\s*]))/m.exec(sample)?.[0] ?? "  ",
    newline: /\r?\n/.exec(sample)?.[0] ?? "\n",
  };
}

/** The further lines of a statement are left alone, since they may be inside an SQL string. */
export function indented(lines: string[]): string[] {
  return lines.map((line) => line && `\t${line}`);
}

export function comment(text: string): string {
  return `// ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")}`;
}

export function wordsIn(title: string): string[] | undefined {
  return title.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+|\p{Lo}+/gu) ?? undefined;
}

/** `run` gives the statement that runs some SQL, which it gets as a template literal. */
export function linesOf(step: Step, run: (sql: string) => string): string[] {
  if (typeof step !== "string")
    return "note" in step ? [comment(step.note)] : linesOf(step.withheld, run)[0]!.split("\n").map(comment);
  const escaped = step
    .replace(/[\\`]|\$\{/g, "\\$&")
    .replace(/(?![\n\t])[\p{Cc}\p{Zl}\p{Zp}]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return [run(`\`${escaped}\``)];
}

export function textOf(lines: string[], { indent, newline }: Style): string {
  return lines
    .map((line) => line.replace(/^\t+/, (tabs) => indent.repeat(tabs.length)))
    .join("\n")
    .replaceAll("\n", newline);
}
