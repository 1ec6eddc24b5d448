import type { Column, Index, Table } from "../../model/schema";
import type { Ddl } from "../ddl";
import { clausesWith, computedAs, definedIndexes, embedded, sizeOf, standardLiteral, words } from "../ddl-clauses";
import { quote } from "./names";

const clauses = clausesWith(quote);
const { qualified } = clauses;

const LITERAL =
  /^(null|true|false|[+-]?[\d.]+(e[+-]?\d+)?|0[xb][\da-f]+|\w*\s*'([^'\\]|''|\\.)*'|"([^"\\]|""|\\.)*")$/is;
const CLOCK = /^(current_timestamp|now|localtime|localtimestamp)\s*(\(\s*\d?\s*\))?$/i;
const WITHOUT_LITERAL_DEFAULT = /(text|blob|json|geometry|point|linestring|polygon|collection)$/;

/** Each server skips the comment that is meant for the other, and `mysql://` may lead to either. */
const INVISIBLE_INDEX = "/*!80000 INVISIBLE */ /*M!100600 IGNORED */";

export const mysqlDdl = ddlFor({ isMySql: true });
export const mariadbDdl = ddlFor({ isMySql: false });

function ddlFor({ isMySql }: { isMySql: boolean }): Ddl {
  function columnDefinition(column: Column, table: Table): string {
    const { charset, collation, computed, comment, onUpdate, spatial } = column;
    // MySQL refuses NULL in a primary key, where MariaDB overlooks it.
    const nullable = column.nullable && !table.primaryKey?.columns.includes(column.name);
    return words(
      quote(column.name),
      columnType(column),
      charset && `CHARACTER SET ${keyword(charset)}`,
      collation && `COLLATE ${keyword(collation)}`,
      computed && computedAs(computed),
      (!computed || isMySql) && (nullable ? "NULL" : "NOT NULL"),
      spatial?.srid !== undefined && `/*!80003 SRID ${spatial.srid} */`,
      column.default !== undefined && `DEFAULT ${isMySql ? mySqlDefault(column.default, column.type) : column.default}`,
      onUpdate && `ON UPDATE ${onUpdate}`,
      column.generation === "increment" && isIndexed(column, table) && "AUTO_INCREMENT",
      column.invisible && "INVISIBLE",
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

/** MySQL wants brackets around an expression, and takes nothing else for its large types. */
function mySqlDefault(sql: string, type: string): string {
  if (/^(null|\(.*\))$/is.test(sql)) return sql;
  const isBare = CLOCK.test(sql) ? /^(datetime|timestamp)$/.test(type) : LITERAL.test(sql);
  return isBare && !WITHOUT_LITERAL_DEFAULT.test(type) ? sql : `(${sql})`;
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
    index.invisible && INVISIBLE_INDEX,
  );
}
