/** The naming strategies that packages provide. Methods have TypeORM's names and parameters, since users extend them. */
import type { ExternalRef } from "../../../model/facts";
import { mapKnown, type Maybe } from "../../../model/unknown";
import { packageName } from "../read/decorators";
import { camelCase, sha1, snakeCase, titleCase } from "./strings";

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
  /** The two that are fields in TypeORM. */
  materializedPathColumnName(): Name;
  nestedSetColumnName(side: "left" | "right"): Name;
  /** The ones that only other methods call. */
  relationName(property: string): Name;
  getTableName(table: string): Name;
  hash(text: string): Name;
}

/** `self` is the strategy whose overrides an inherited method meets. */
export function ask(strategy: Strategy, method: keyof Strategy, args: unknown[], self = strategy): Name {
  return (strategy[method] as (...given: unknown[]) => Name).apply(self, args);
}

export function strategyFrom(answer: (method: keyof Strategy, args: unknown[]) => Name): Strategy {
  const methods = Object.keys(defaultStrategy(false)) as (keyof Strategy)[];
  const entries = methods.map((method) => [method, (...args: unknown[]) => answer(method, args)]);
  return Object.fromEntries(entries) as Strategy;
}

/** Undefined for a class that is not known here. `isLegacy` is for TypeORM before 1.0. */
export function packagedStrategy({ module, name }: ExternalRef, isLegacy: boolean): Strategy | undefined {
  const base = defaultStrategy(isLegacy);
  if (module === packageName) return name === "DefaultNamingStrategy" ? base : undefined;
  if (module === "typeorm-naming-strategies") return name === "SnakeNamingStrategy" ? snakeStrategy(base) : undefined;
  const isV03 = module === "@typeorm/legacy-naming-strategies" && name === "NamingStrategyV03";
  return isV03 ? { ...base, hash: (text) => sha1(text, true) } : undefined;
}

export function defaultStrategy(isLegacy: boolean): Strategy {
  function hashed(self: Strategy, prefix: string, table: string, parts: string[]): Name {
    const digest = mapKnown(self.getTableName(table), (bare) => {
      const key = [bare.replace(".", "_"), ...parts].join("_");
      // `hash` came with 1.0, so before it a method of that name overrides nothing.
      return isLegacy ? sha1(key, true) : self.hash(key);
    });
    return mapKnown(digest, (hex) => `${prefix}_${hex}`.slice(0, 30));
  }
  const overColumns = (prefix: string) =>
    function (this: Strategy, table: string, columns: string[]): Name {
      return hashed(this, prefix, table, [columns.toSorted().join("_")]);
    };
  const overExpression = (prefix: string) =>
    function (this: Strategy, table: string, expression: string): Name {
      return hashed(this, prefix, table, [expression]);
    };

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
    indexName(table, columns, where) {
      return hashed(this, "IDX", table, [columns.toSorted().join("_"), ...(where ? [where] : [])]);
    },
    checkConstraintName: overExpression("CHK"),
    exclusionConstraintName: overExpression("XCL"),
    materializedPathColumnName: () => "mpath",
    nestedSetColumnName: (side) => `ns${side}`,
    relationName: (property) => property,
    getTableName: (table) => table.slice(table.lastIndexOf(".") + 1),
    hash: (text) => sha1(text, false),
  };
}

/** `SnakeNamingStrategy` of typeorm-naming-strategies. */
export function snakeStrategy(base: Strategy): Strategy {
  return {
    ...base,
    columnName: (property, given, prefixes) => snakeCase([...prefixes, ""].join("_")) + (given || snakeCase(property)),
    relationName: snakeCase,
    joinColumnName: (relation, referenced) => snakeCase(`${relation}_${referenced}`),
    joinTableColumnName: (table, property, column) => snakeCase(`${table}_${column || property}`),
  };
}
