/** MikroORM finds much of an SQLite table by patterns in its CREATE statement, which suit the statements that it writes. */
import { escapeRegExp } from "../../../../model/names";
import type { Check, Column, Table } from "../../../../model/schema";
import { ifKnown } from "../../../../model/unknown";
import { quotedTextsIn } from "../../schema/sql-types";
import type { Target } from "../target";
import { apostropheIn, type Reading } from "./reading";

export function readSqlite(table: Table, target: Target, plain: Reading): Reading {
  const { create = "", attached = [] } = target.live.wordings?.find(({ name }) => name === table.name) ?? {};
  const looseKey = looseKeyOf(table, create);
  const unseenCollations = new Set<string>();
  const reading: Reading = {
    ...plain,
    checks: [],
    uniques: [],
    namesKeys: false,
    createIndex: (index) => attached.find(({ name }) => name === index.name)?.sql ?? plain.createIndex(index),
    asSeen: (column) => ({
      ...column,
      nullable: column.nullable || column === looseKey,
      collation: unseenCollations.has(column.name) ? undefined : column.collation,
    }),
    obstacles: [
      ...apostropheIn(table),
      ...table.columns
        .filter(({ type }) => type === "")
        .map(({ name }) => `MikroORM throws on ${name}, which has no type`),
      ...keyObstacles(table, create, target),
    ],
  };
  const text = splitAsMikroOrm(create, table, target);
  for (const { name, computed, collation } of table.columns) {
    const definition = text.columns.get(name);
    const storage = computed?.stored ? "stored" : "virtual";
    const seen = new RegExp(String.raw` as \((.*)\)( ${storage})?$`, "i").exec(` ${definition}`)?.[1];
    if (computed && (seen === undefined || bare(seen) !== bare(computed.expression)))
      reading.obstacles.push(`MikroORM misreads the expression of ${name}`);
    const outside = definition?.replace(/'[^']*'|"[^"]*"/g, "").replace(/\([^()]*\)/g, "");
    const collates = /\bcollate\s+([\w`.-]+)/i.exec(outside ?? "")?.[1];
    if (collates === undefined) unseenCollations.add(name);
    else if (target.isV7 && bare(collates) !== bare(collation ?? ""))
      reading.obstacles.push(`MikroORM misreads the collation of ${name}`);
  }
  if (target.isV7) addChecks(reading, text, table, target);
  else addEnums(reading, create);
  const isSeen = ({ expression }: Check): boolean =>
    reading.checks.some((check) => bare(check.expression) === bare(expression)) ||
    [...reading.enums].some(([column, { items }]) => isOneOf(expression, column, items));
  reading.unseenChecks = table.checks.filter((check) => !isSeen(check));
  return reading;
}

const reference =
  /'[^']*'|--.*|\/\*[^]*?\*\/|\breferences\s*("(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|[^\s(),]+)\s*(\()?|"[^"]*"/gi;

/** MikroORM takes a key as it is written, one column at a time. */
function keyObstacles({ foreignKeys }: Table, create: string, { live }: Target): string[] {
  const written = [...create.matchAll(reference)].flatMap(([, quoted, list]) => {
    if (quoted === undefined) return [];
    const name = /^["`[]/.test(quoted) ? quoted.slice(1, -1).replaceAll('""', '"') : quoted;
    if (list === undefined)
      return `its key to ${name} does not name the column that it refers to, which MikroORM needs`;
    const other = live.tables.find((each) => each.name.toLowerCase() === name.toLowerCase());
    return other && other.name !== name ? `its key to ${other.name} spells that name in another letter case` : [];
  });
  const isComposite = foreignKeys.some(({ columns }) => columns.length > 1);
  return [...(isComposite ? ["MikroORM reads a key over several columns as several keys"] : []), ...written];
}

function isOneOf(expression: string, column: string, items: string[]): boolean {
  return bare(expression) === bare(`${column} in ${items.join(",")}`);
}

function bare(sql: string): string {
  return sql.replace(/["'`()[\]\s]/g, "").toLowerCase();
}

/** An `INTEGER PRIMARY KEY` holds no nulls whether or not it says so, but MikroORM goes by what it says. */
function looseKeyOf({ primaryKey, columns, withoutRowid }: Table, create: string): Column | undefined {
  const position = columns.findIndex(({ name }) => name === primaryKey?.columns[0]);
  if (withoutRowid || primaryKey?.columns.length !== 1 || columns[position]?.type !== "integer") return undefined;
  let body = create.replace(/'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\//g, " ").replace(/^[^(]*\(/, "");
  while (/\([^()]*\)/.test(body)) body = body.replace(/\([^()]*\)/g, " ");
  return /\bnot\s+null\b/i.test(body.split(",")[position] ?? "") ? undefined : columns[position];
}

interface TableText {
  /** What follows each column's name. The first column is never found, and the last has the table's constraints too. */
  columns: Map<string, string>;
  constraints: string[];
}

function splitAsMikroOrm(create: string, table: Table, { isV7 }: Target): TableText {
  let rest = /create table .*? \((.*)\)/i.exec(create.replaceAll("\n", ""))?.[1] ?? "";
  const end = isV7 ? rest.indexOf(", constraint ") : -1;
  const constraints = end < 0 ? [] : rest.slice(end + 2).split(", ");
  if (end >= 0) rest = rest.slice(0, end);
  const columns = new Map<string, string>();
  for (const { name } of table.columns.toReversed()) {
    const found = new RegExp(` *, *[\`"']?${escapeRegExp(name)}[\`"']? (.*)`, "i").exec(rest);
    if (!found) continue;
    columns.set(name, found[1]!);
    rest = rest.slice(0, found.index);
  }
  return { columns, constraints };
}

function addChecks(reading: Reading, text: TableText, table: Table, { naming }: Target): void {
  function add(name: string | undefined, seen: string): void {
    const check = table.checks.find(({ expression }) => bare(expression) === bare(seen));
    if (check) reading.checks.push({ name, expression: check.expression });
    else reading.obstacles.push("MikroORM misreads where one of its checks ends");
  }
  for (const [column, definition] of text.columns) {
    const seen = / check \((.*)\)/i.exec(definition)?.[1];
    if (seen === undefined) continue;
    const name = ifKnown(naming("indexName", table.name, [column], "check"));
    add(name, seen);
    const items = quotedTextsIn(/\bin\s*\(([^)]*)\)/i.exec(seen)?.[1] ?? "");
    if (items.length > 0 && isOneOf(seen, column, items)) reading.enums.set(column, { items, check: name });
    else if (items.length > 0) reading.obstacles.push(`MikroORM mistakes ${column} for an enum`);
  }
  for (const constraint of text.constraints) {
    const [, name, seen] = /constraint *[`"']?(.*?)[`"']? +check \((.*)\)/i.exec(constraint) ?? [];
    if (seen !== undefined) add(name, seen);
  }
}

/** Version 6 reads no checks, other than those of its own enums. */
function addEnums(reading: Reading, create: string): void {
  for (const [, column, list] of create.matchAll(/[`["']([^`\]"']+)[`\]"'] text check \([^)]* \(([^)]*)\)/gi))
    reading.enums.set(column!, { items: quotedTextsIn(list!) });
}
