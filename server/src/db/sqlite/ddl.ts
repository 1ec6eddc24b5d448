import type { Column, Index, Key, Table } from "../../model/schema";
import type { Ddl } from "../ddl";
import { clausesWith, computedAs, definedIndexes, embedded, sizeOf, standardLiteral, words } from "../ddl-clauses";
import { quote } from "./names";
import { tokenize } from "./tokens";

const clauses = clausesWith(quote);

export const ddl: Ddl = {
  literal: standardLiteral,
  qualified: clauses.qualified,
  columnType,
  columnDefinition,
  createTable,
  createIndex,
  createView: (view) => [`CREATE VIEW ${clauses.qualified(view)} AS ${embedded(view.definition ?? "")}`],
};

function columnType(column: Column): string {
  return words(column.type + sizeOf(column), column.array && "array");
}

/** AUTOINCREMENT can only follow a key that is written on its column. */
function inlineKeyOf({ primaryKey }: Table): string | undefined {
  return primaryKey?.columns.length === 1 ? primaryKey.columns[0] : undefined;
}

function columnDefinition(column: Column, table: Table): string {
  const { name, computed, collation } = column;
  return words(
    quote(name),
    columnType(column),
    column.enum && enumCheck(name, column.enum.values),
    ...table.checks.filter((check) => check.column === name).map(clauses.check),
    inlineKeyOf(table) === name && inlineKey(table.primaryKey!, column),
    collation && collate(collation),
    !column.nullable && "NOT NULL",
    computed && computedAs(computed),
    !computed && column.default !== undefined && `DEFAULT ${defaultOf(column.default, table)}`,
  );
}

export function inlineKey(key: Key, { generation }: Column): string {
  return clauses.constraint(key, words("PRIMARY KEY", generation === "increment" && "AUTOINCREMENT"));
}

export function enumCheck(column: string, values: string[]): string {
  return `CHECK (${quote(column)} IN (${values.map(standardLiteral).join(",")}))`;
}

export function collate(collation: string): string {
  return `COLLATE ${/^\w+$/.test(collation) ? collation : quote(collation)}`;
}

function defaultOf(sql: string, { terse }: Table): string {
  const tokens = terse ? tokenize(sql) : [];
  return tokens.length === 1 || (terse && /^[-+]?[\d.]+$/.test(sql)) ? sql : `(${sql})`;
}

/** For a `terse` table. */
export function withLowerCaseConstraint(definition: string): string {
  return definition.replace(/^CONSTRAINT/, "constraint");
}

function createTable(table: Table): string[] {
  const { primaryKey } = table;
  const definitions = [
    ...table.columns.map((column) => columnDefinition(column, table)),
    ...table.uniques.map(clauses.unique),
    ...table.checks.filter(({ column }) => column === undefined).map(clauses.check),
    ...table.foreignKeys.map(clauses.foreignKey),
    ...(primaryKey && inlineKeyOf(table) === undefined ? [clauses.primaryKey(primaryKey)] : []),
  ];
  // SQLite keeps this text, and ORMs that search it for a last CHECK expect the bracket to follow at once.
  const statement = table.terse
    ? `CREATE TABLE ${clauses.qualified(table)} (\n ${definitions.map(withLowerCaseConstraint).join(",\n ")})`
    : clauses.tableWith(table, definitions).replace(/\n\)$/, ")");
  return [
    words(statement, table.withoutRowid && primaryKey && "WITHOUT ROWID"),
    ...definedIndexes(table).map((index) => createIndex(table, index)),
  ];
}

function createIndex(table: Table, index: Index): string {
  if (index.statement) return embedded(index.statement);
  return words(
    index.unique ? "CREATE UNIQUE INDEX" : "CREATE INDEX",
    `${quote(index.name)} ON ${quote(table.name)} ${clauses.indexParts(index)}`,
    index.where && `WHERE ${embedded(index.where)}`,
  );
}
