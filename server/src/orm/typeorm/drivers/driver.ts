import type { Ddl } from "../../../db/ddl";
import type { ObjectValue } from "../../../model/facts";
import type { Column, ImpliedColumn, ImpliedTable, Index, Table } from "../../../model/schema";
import type { UnitInfo } from "../../../model/unit";
import type { Maybe, Unknown } from "../../../model/unknown";
import type { Json } from "../../../model/values";
import type { MappedColumn } from "../schema/mapped-column";

/** What TypeORM's driver for one database makes of a mapping. */
export interface Driver {
  /** The values of a data source's `type`. */
  optionTypes: string[];
  /** From TypeORM's types, constructors included, to the database's. Types that are not listed stay as they are. */
  typeNames: Record<string, string>;
  /** What the create, update and delete date columns get when nothing is written. */
  timestamp: { type: string; now: string; precision?: number };
  /** The SQL for a default that is written as data. */
  dataDefault(data: Json, column: ImpliedColumn, declaredType: Maybe<string>, unit: DriverContext): Maybe<string>;
  /** What becomes of a default that is written as SQL. */
  sqlDefault(sql: string, unit: DriverContext): string;
  /** The last word on a column: what this database adds to it, or has no use for. */
  finishColumn(column: ImpliedColumn, mapped: MappedColumn, table: ImpliedTable, unit: DriverContext): ImpliedColumn;
  finishIndex(index: Index<Unknown>, unit: DriverContext): Index<Unknown>;
  /** Changes the table in place. */
  finishTable(table: ImpliedTable, unit: DriverContext): void;
  extensionsFor?(tables: Table[], unit: DriverContext): Maybe<string>[];
  /** How TypeORM's own table names a view, or a computed column of a table. */
  metadataRow(table: Table, column: Column | undefined, ddl: Ddl, unit: DriverContext): MetadataRow;
  metadataTextType: Pick<Column, "type" | "length">;
  /** The option that puts a table in a schema. */
  schemaOption?: "schema" | "database";
  /** Whether an entity's `database` is another file, which is not read. */
  attachesFiles?: boolean;
  /** Link table names that are longer get shortened. */
  longestName?: number;
  uniquesAreIndexes: boolean;
  namesPrimaryKeys: boolean;
  hasChecks: boolean;
  hasExclusions: boolean;
  sync: DriverSync;
  transactions: DriverTransactions;
}

export interface DriverTransactions {
  /** Without a pool, all query runners share one connection, and so one transaction. */
  hasPool: boolean;
  /** Whether a statement that fails dooms the whole transaction. */
  abortsOnFailure: boolean;
  /** The isolation levels that it accepts. Undefined stands for all four. */
  levels?: string[];
  defaultLevel: string;
  /** The pessimistic lock modes that it has. Undefined stands for all. */
  lockModes?: string[];
}

/** How it treats a column that differs from the live one in one of the differ's aspects. */
export interface DriverSync {
  overlooks(aspect: string, wanted: ImpliedColumn): boolean;
  recreates(aspect: string, wanted: ImpliedColumn, actual: Column, unit: DriverContext): boolean;
  insertsDefaults: boolean;
}

/** Each cell is an SQL expression. */
export type MetadataRow = Partial<Record<"database" | "schema" | "table" | "name", string>>;

export interface DriverContext {
  info: UnitInfo;
  options: ObjectValue;
}
