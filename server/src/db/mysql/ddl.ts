import type { Column, Index, Table } from "../../model/schema";
import type { Ddl } from "../ddl";
import { clausesWith, definedIndexes, embedded, sizeOf, standardLiteral, words } from "../ddl-clauses";
import { quote } from "./names";

const clauses = clausesWith(quote);
const { qualified } = clauses;

export const mysqlDdl = ddlFor({ computedTakesNullability: true });
export const mariadbDdl = ddlFor({ computedTakesNullability: false });

function ddlFor({ computedTakesNullability }: { computedTakesNullability: boolean }): Ddl {
  function columnDefinition(column: Column, table: Table): string {
    const { charset, collation, computed, comment, onUpdate } = column;
    return words(
      quote(column.name),
      columnType(column),
      charset && `CHARACTER SET ${keyword(charset)}`,
      collation && `COLLATE ${keyword(collation)}`,
      computed && `AS (${embedded(computed.expression)}) ${computed.stored ? "STORED" : "VIRTUAL"}`,
      (!computed || computedTakesNullability) && (column.nullable ? "NULL" : "NOT NULL"),
      column.default !== undefined && `DEFAULT ${column.default}`,
      onUpdate && `ON UPDATE ${onUpdate}`,
      column.generation === "increment" && isIndexed(column, table) && "AUTO_INCREMENT",
      comment && `COMMENT ${literal(comment)}`,
    );
  }

  /** Indexes are part of the statement, since AUTO_INCREMENT needs its own at once. */
  function createTable(table: Table): string[] {
    const { primaryKey, engine, comment } = table;
    const indexes = definedIndexes(table);
    const definitions = [
      ...table.columns.map((column) => columnDefinition(column, table)),
      ...table.uniques.map(clauses.unique),
      ...indexes.filter(({ statement }) => !statement).map((index) => indexDefinition(index)),
      ...table.checks.map(clauses.check),
      ...(primaryKey ? [clauses.primaryKey({ columns: primaryKey.columns })] : []),
    ];
    return [
      words(
        clauses.tableWith(table, definitions),
        engine && `ENGINE=${engine}`,
        comment && `COMMENT=${literal(comment)}`,
      ),
      ...indexes.flatMap(({ statement }) => (statement ? embedded(statement) : [])),
    ];
  }

  return {
    literal,
    qualified,
    columnType,
    columnDefinition,
    createTable,
    createIndex: (table, index) =>
      index.statement ? embedded(index.statement) : `CREATE ${indexDefinition(index, `ON ${qualified(table)}`)}`,
    createView: (view) => [`CREATE VIEW ${qualified(view)} AS ${embedded(view.definition ?? "")}`],
    addForeignKey: (table, key) => clauses.addConstraint(table, clauses.foreignKey(key)),
    createSchema: (name) => `CREATE DATABASE IF NOT EXISTS ${quote(name)}`,
  };
}

function literal(text: string): string {
  return standardLiteral(text.replaceAll("\\", "\\\\").replaceAll("\0", ""));
}

function keyword(name: string): string {
  return /^\w+$/.test(name) ? name : quote(name);
}

function columnType(column: Column): string {
  const { type, width } = column;
  if (column.enum) return `${type}(${column.enum.values.map(literal).join(", ")})`;
  const size = width === undefined ? sizeOf(column) : `(${width})`;
  return words(type + size, column.unsigned && "UNSIGNED", column.zerofill && "ZEROFILL");
}

function isIndexed({ name }: Column, table: Table): boolean {
  return [table.primaryKey, ...table.uniques, ...definedIndexes(table)].some((key) => key?.columns.includes(name));
}

function indexDefinition(index: Index, on?: string): string {
  const { method, parser } = index;
  const isKind = method === "fulltext" || method === "spatial";
  return words(
    index.unique && "UNIQUE",
    isKind && method.toUpperCase(),
    `INDEX ${quote(index.name)}`,
    on,
    clauses.indexParts(index),
    !isKind && method && `USING ${method.toUpperCase()}`,
    parser && `WITH PARSER ${keyword(parser)}`,
  );
}
