import type { ObjectValue } from "../../../model/facts";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import type { UnitInfo } from "../../../model/unit";
import type { Maybe } from "../../../model/unknown";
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
  dataDefault(data: Json, column: ImpliedColumn, declaredType: Maybe<string>): string;
  /** The last word on a column: what this database adds to it, or has no use for. */
  finishColumn(column: ImpliedColumn, mapped: MappedColumn, table: ImpliedTable, unit: DriverContext): ImpliedColumn;
  /** The option that puts a table in a schema. */
  schemaOption?: "schema" | "database";
  /** Link table names that are longer get shortened. */
  longestName?: number;
  uniquesAreIndexes: boolean;
  namesPrimaryKeys: boolean;
  hasChecks: boolean;
  hasExclusions: boolean;
  /** The URL of the database that a data source's options name, if they name one. */
  connectionOf(options: ObjectValue): { url: string; option: string } | undefined;
}

export interface DriverContext {
  info: UnitInfo;
  options: ObjectValue;
}
