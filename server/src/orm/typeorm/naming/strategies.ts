/** The naming strategies that packages provide. Methods have TypeORM's names and parameters, since users extend them. */
import { createHash } from "node:crypto";
import type { Maybe } from "../../../model/unknown";
import { camelCase, snakeCase, titleCase } from "./strings";

type Name = Maybe<string>;

export interface Strategy {
  tableName(className: string, given: string | undefined): Name;
  prefixTableName(prefix: string, table: string): Name;
  closureJunctionTableName(table: string): Name;
  columnName(property: string, given: string | undefined, prefixes: string[]): Name;
  joinColumnName(relation: string, referencedProperty: string): Name;
  joinTableName(ownerTable: string, targetTable: string, path: string, inverseProperty: string): Name;
  joinTableColumnName(table: string, property: string, column: string): Name;
  joinTableInverseColumnName(table: string, property: string, column: string): Name;
  joinTableColumnDuplicationPrefix(column: string, index: number): Name;
  primaryKeyName(table: string, columns: string[]): Name;
  uniqueConstraintName(table: string, columns: string[]): Name;
  relationConstraintName(table: string, columns: string[]): Name;
  foreignKeyName(table: string, columns: string[], targetTable: string, targetColumns: string[]): Name;
  indexName(table: string, columns: string[], where: string | undefined): Name;
  checkConstraintName(table: string, expression: string): Name;
  exclusionConstraintName(table: string, expression: string): Name;
}

/** Before 1.0 the text was URI-encoded before it was hashed. */
export function defaultStrategy(encodesHashInput: boolean): Strategy {
  function hashed(prefix: string, table: string, parts: (string | undefined)[]): string {
    const key = [table.split(".").at(-1), ...parts.filter((part) => part !== undefined)].join("_");
    const digest = createHash("sha1").update(encodesHashInput ? encodeURIComponent(Buffer.from(key).toString()) : key);
    return `${prefix}_${digest.digest("hex")}`.slice(0, 30);
  }
  const overColumns = (prefix: string) => (table: string, columns: string[]) =>
    hashed(prefix, table, columns.toSorted());

  return {
    tableName: (className, given) => given || snakeCase(className),
    prefixTableName: (prefix, table) => prefix + table,
    closureJunctionTableName: (table) => `${table}_closure`,
    columnName: (property, given, prefixes) =>
      prefixes.length > 0 ? camelCase(prefixes.join("_")) + titleCase(given || property) : given || property,
    joinColumnName: (relation, referenced) => camelCase(`${relation}_${referenced}`),
    joinTableName: (owner, target, path) => snakeCase(`${owner}_${path.replaceAll(".", "_")}_${target}`),
    joinTableColumnName: (table, property, column) => camelCase(`${table}_${column || property}`),
    joinTableInverseColumnName(table, property, column) {
      return this.joinTableColumnName(table, property, column);
    },
    joinTableColumnDuplicationPrefix: (column, index) => `${column}_${index}`,
    primaryKeyName: overColumns("PK"),
    uniqueConstraintName: overColumns("UQ"),
    relationConstraintName: overColumns("REL"),
    foreignKeyName: overColumns("FK"),
    indexName: (table, columns, where) => hashed("IDX", table, [...columns.toSorted(), where || undefined]),
    checkConstraintName: (table, expression) => hashed("CHK", table, [expression]),
    exclusionConstraintName: (table, expression) => hashed("XCL", table, [expression]),
  };
}

/** `SnakeNamingStrategy` of typeorm-naming-strategies. */
export function snakeStrategy(base: Strategy): Strategy {
  return {
    ...base,
    columnName: (property, given, prefixes) => snakeCase([...prefixes, ""].join("_")) + (given || snakeCase(property)),
    joinColumnName: (relation, referenced) => snakeCase(`${relation}_${referenced}`),
    joinTableColumnName: (table, property, column) => snakeCase(`${table}_${column || property}`),
  };
}
