import { escapeRegExp } from "../model/names";

/** Where a name that an error message quotes is in the statement, unless it is there more than once. */
export function placeOfName(sql: string, name: string | undefined): number | undefined {
  if (!name) return undefined;
  const [first, second] = sql.matchAll(new RegExp(`(?<!\\w(?=\\w))${escapeRegExp(name)}(?!(?<=\\w)\\w)`, "g"));
  return second ? undefined : first?.index;
}
