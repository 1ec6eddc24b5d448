/** What TypeORM finds in the text of a CREATE TABLE. It looks with patterns that fit only the SQL that it writes itself. */
import { keywordOf, splitAtCommas, textOf, tokenize, type Token } from "../../../../db/sqlite/tokens";
import type { ForeignKey, Key } from "../../../../model/schema";

export interface WrittenColumn {
  type: string;
  notNull: boolean;
  /** `DEFAULT NULL` is a default to TypeORM, in the letter case that it has. */
  nullDefault?: string;
}

export interface WrittenTable {
  columns: Map<string, WrittenColumn>;
  /** The tables that its keys refer to, in the letter case that they have here. */
  targets: string[];
  autoincrement?: string;
  keys: { name: string; columns: string[]; target: string }[];
  uniques: { name: string; columns: string[] }[];
  checks: string[];
}

const tableConstraint = /^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/;
const columnConstraint = /^(CONSTRAINT|PRIMARY|NOT|NULL|UNIQUE|CHECK|DEFAULT|COLLATE|REFERENCES|GENERATED|AS)$/;

export function readText(sql: string): WrittenTable {
  const items = splitAtCommas(tokenize(sql).find(({ kind }) => kind === "group"));
  const columns = items.filter(([first]) => !tableConstraint.test(keywordOf(first)));
  const names = (list: string): string[] => list.slice(1, -1).split('", "');
  return {
    columns: new Map(columns.map(([name, ...rest]) => [name!.value, writtenColumn(rest, sql)])),
    targets: items.flatMap((tokens) => after("REFERENCES", tokens).map(({ value }) => value)),
    autoincrement: autoincrementIn(sql),
    keys: [...sql.matchAll(/CONSTRAINT "([^"]*)" FOREIGN KEY ?\((.*?)\) REFERENCES "([^"]*)"/g)].map(
      ([, name, list, target]) => ({ name: name!, columns: names(list!), target: target! }),
    ),
    uniques: [...sql.matchAll(/CONSTRAINT "([^"]*)" UNIQUE ?\((.*?)\)/g)].map(([, name, list]) => ({
      name: name!,
      columns: names(list!),
    })),
    checks: [...sql.matchAll(/CONSTRAINT "([^"]*)" CHECK ?\(.*?\)(?:,|\)$)/g)].map(([, name]) => name!),
  };
}

export function keyNameIn({ keys }: WrittenTable, { columns, target }: ForeignKey): string | undefined {
  return keys.find((key) => key.target === target.name && key.columns.every((name) => columns.includes(name)))?.name;
}

export function uniqueNameIn({ uniques }: WrittenTable, { columns }: Key): string | undefined {
  return uniques.find((key) => key.columns.every((name) => columns.includes(name)))?.name;
}

function after(keyword: string, tokens: Token[]): Token[] {
  return tokens.filter((_, index) => keywordOf(tokens[index - 1]) === keyword);
}

function writtenColumn(tokens: Token[], sql: string): WrittenColumn {
  const end = tokens.findIndex((token) => columnConstraint.test(keywordOf(token)));
  const isNull = (token: Token): boolean => keywordOf(token) === "NULL";
  const defaults = after("DEFAULT", tokens).map((token) => (token.children?.length === 1 ? token.children[0]! : token));
  return {
    type: textOf(end < 0 ? tokens : tokens.slice(0, end), sql).toLowerCase(),
    notNull: after("NOT", tokens).some(isNull),
    nullDefault: defaults.find(isNull)?.value,
  };
}

/** What stands in double quotes between the keyword and the comma, or else the parenthesis, before it. */
function autoincrementIn(sql: string): string | undefined {
  const end = sql.toUpperCase().indexOf("AUTOINCREMENT");
  if (end < 0) return undefined;
  const before = sql.slice(0, end);
  const part = before.slice(before.lastIndexOf(before.includes(",") ? "," : "("));
  const opened = part.slice(0, part.lastIndexOf('"'));
  return opened.slice(opened.indexOf('"') + 1);
}
