/** Reads from CREATE statements what SQLite's pragmas leave out. The statements are valid, since SQLite kept them. */
import type { Check, Deferrable } from "../../model/schema";
import { keywordOf, splitAtCommas, textOf, type Token, tokenize } from "./tokens";

export interface KeyDefinition {
  name?: string;
  columns: string[];
  deferrable?: Deferrable;
}

export interface ColumnDefinition {
  collation?: string;
  expression?: string;
}

export interface TableDefinition {
  columns: Map<string, ColumnDefinition>;
  primaryKey?: KeyDefinition;
  uniques: KeyDefinition[];
  /** In the order written. */
  foreignKeys: KeyDefinition[];
  checks: Check[];
  autoincrement: boolean;
  withoutRowid: boolean;
}

const TABLE_CONSTRAINTS = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];

export function parseTable(sql: string): TableDefinition {
  const tokens = tokenize(sql);
  const bodyIndex = tokens.findIndex((token) => token.kind === "group");
  const table: TableDefinition = {
    columns: new Map(),
    uniques: [],
    foreignKeys: [],
    checks: [],
    autoincrement: false,
    withoutRowid: tokens.slice(bodyIndex + 1).some((token) => keywordOf(token) === "WITHOUT"),
  };
  // What follows a virtual table's module name is in that module's own language.
  if (keywordOf(tokens[1]) === "VIRTUAL") return { ...table, withoutRowid: false };
  for (const item of splitAtCommas(tokens[bodyIndex])) {
    const [first, ...rest] = item;
    if (TABLE_CONSTRAINTS.includes(keywordOf(first))) readConstraints(item, undefined, table, sql);
    else readConstraints(rest, first?.value, table, sql);
  }
  return table;
}

/** The keywords looked for are reserved, so outside parentheses and quotes they mean nothing else. */
function readConstraints(tokens: Token[], columnName: string | undefined, table: TableDefinition, sql: string): void {
  const column: ColumnDefinition = {};
  if (columnName !== undefined) table.columns.set(columnName, column);
  let name: string | undefined;
  let namedIndex = -1;
  const key = (list: Token | undefined): KeyDefinition => ({
    name,
    columns: columnName === undefined ? splitAtCommas(list).map(firstName) : [columnName],
  });
  tokens.forEach((token, index) => {
    const next = tokens[index + 1];
    if (index > namedIndex) name = undefined;
    switch (keywordOf(token)) {
      case "CONSTRAINT":
        name = next?.value;
        namedIndex = index + 2;
        break;
      case "PRIMARY":
        table.primaryKey = key(tokens[index + 2]);
        table.autoincrement = [...tokens, ...(tokens[index + 2]?.children ?? [])].some(
          (word) => keywordOf(word) === "AUTOINCREMENT",
        );
        break;
      case "UNIQUE":
        table.uniques.push(key(next));
        break;
      case "FOREIGN":
        table.foreignKeys.push(key(tokens[index + 2]));
        break;
      case "REFERENCES":
        if (columnName !== undefined) table.foreignKeys.push(key(undefined));
        break;
      case "DEFERRABLE": {
        const foreignKey = table.foreignKeys.at(-1);
        const deferred = keywordOf(next) === "INITIALLY" && keywordOf(tokens[index + 2]) === "DEFERRED";
        if (foreignKey && keywordOf(tokens[index - 1]) !== "NOT") {
          foreignKey.deferrable = deferred ? "INITIALLY DEFERRED" : "INITIALLY IMMEDIATE";
        }
        break;
      }
      case "CHECK":
        table.checks.push({ name, expression: textOf(next?.children, sql) });
        break;
      case "COLLATE":
        column.collation = next?.value;
        break;
      case "AS":
        column.expression = textOf(next?.children, sql);
        break;
    }
  });
}

function firstName([first]: Token[]): string {
  return first?.kind === "group" ? firstName(first.children ?? []) : (first?.value ?? "");
}

export function parseIndex(sql: string): { parts: string[]; where?: string } {
  const tokens = tokenize(sql);
  const listIndex = tokens.findIndex((token) => token.kind === "group");
  const parts = splitAtCommas(tokens[listIndex]).map((part) =>
    textOf(part.length > 1 && ["ASC", "DESC"].includes(keywordOf(part.at(-1))) ? part.slice(0, -1) : part, sql),
  );
  return { parts, where: textOf(tokens.slice(listIndex + 2), sql) || undefined };
}

export function parseViewQuery(sql: string): string {
  const tokens = tokenize(sql);
  return textOf(tokens.slice(tokens.findIndex((token) => keywordOf(token) === "AS") + 1), sql);
}
