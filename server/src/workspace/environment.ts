import { parse } from "dotenv";

/** The process's environment over the texts of some `.env` files, of which the first wins. */
export function environmentOf(texts: string[]): Record<string, string> {
  const values: Record<string, string> = {};
  const valueOf = (name: string): string | undefined => process.env[name] ?? values[name];
  for (const [name, text] of texts.toReversed().flatMap((each) => Object.entries(parse(each)))) {
    // As with dotenv-expand, but only in braces and for a name that is set, so that a `$` in a password stays.
    values[name] = text.replace(/\$\{(\w+)\}/g, (whole, other: string) => valueOf(other) ?? whole);
  }
  return Object.assign(values, process.env);
}
