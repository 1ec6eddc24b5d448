/** What TypeORM's schema diff reads from a live table, which is not always what the table has. An entity must say the same. */
import type { Check, Column, ForeignKey, Index, Key, Schema, Table } from "../../../../model/schema";
import { hasExtras } from "../../../print/drafts";
import type { ColumnOptions } from "../column-options";
import type { ColumnTypes } from "../column-types";
import type { Target } from "../target";

export type Generation = "increment" | "identity" | "uuid";

export interface ColumnReading {
  generation?: Generation;
  /** The options that the column needs to work. */
  options?: ColumnOptions;
  /** Those that only keep the diff empty. */
  settling?: ColumnOptions;
}

export interface Reading {
  /** Why no entity leaves the diff empty, each a clause that can follow "because". */
  obstacles: string[];
  column(column: Column): ColumnReading;
  /** Undefined for a key in which TypeORM finds no name. */
  keyName(key: ForeignKey): string | undefined;
  uniques: Key[];
  checks: Check[];
  /** An index that is `named` is declared by its name alone, and one that is `implied` comes with a key. */
  index(index: Index): "described" | "named" | "implied";
}

export interface ReadingScope {
  live: Schema;
  target: Target;
  types: ColumnTypes;
}

export type Reader = (scope: ReadingScope) => (table: Table) => Reading;

/** For a table that TypeORM reads as it is. */
export function plainReading(table: Table, { target }: ReadingScope): Reading {
  return {
    obstacles: [...table.columns.flatMap(computedObstacle), ...nameObstacle(table, /'/)],
    column: ({ generation }) => ({ generation: generation && (generation === "increment" ? generation : "identity") }),
    keyName: ({ name }) => name,
    uniques: table.uniques,
    checks: target.driver.hasChecks ? table.checks : [],
    index: (index) => (isDescribable(index) ? "described" : "named"),
  };
}

function computedObstacle({ computed, name }: Column): string[] {
  return computed ? [`TypeORM knows only the computed columns that it has recorded, and would rewrite ${name}`] : [];
}

export function nameObstacle({ schema = "", name }: Table, breaking: RegExp): string[] {
  return breaking.test(schema + name) ? ["TypeORM's schema diff does not escape its name"] : [];
}

/** Another method than the usual one mostly needs an operator class, which TypeORM cannot write. */
function isDescribable(index: Index): boolean {
  const { method, columns } = index;
  const hasRepeats = new Set(columns).size < columns.length;
  return !hasExtras(index) && !hasRepeats && (method === undefined || method === "fulltext" || method === "spatial");
}

export function typeObstacle({ name }: Column, type: string): string {
  return type === "" ? `TypeORM needs a type for ${name}` : `TypeORM cannot write the type ${type} of ${name}`;
}

export function defaultObstacle({ name }: Column, sql: string): string {
  return `TypeORM cannot write the default ${sql} of ${name}`;
}

/** Whether TypeORM has the column's type. */
export function hasTypeOf(column: Column, { types, target }: ReadingScope): boolean {
  const { name, approximate } = types.typeOf(column);
  return !approximate && target.hasType(name);
}
