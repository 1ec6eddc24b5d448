import type { Column, DialectId } from "../../../model/schema";
import { mysqlColumnTypes } from "./mysql-types";
import { postgresColumnTypes } from "./postgres-types";
import { sqliteColumnTypes } from "./sqlite-types";

/** How TypeORM is told about a column of one database. */
export interface ColumnType {
  name: string;
  length?: number;
  precision?: number;
  scale?: number;
  /** Set where TypeORM has no such type, and `name` is only the nearest. */
  approximate?: boolean;
  /** The members of the TypeScript union that a loaded value has, without `null`. For an array, of each item. */
  holds: string[];
  /** The same for a view's column, which TypeORM passes on as the driver gives it. */
  holdsInView: string[];
}

export interface ColumnTypes {
  typeOf(column: Column): ColumnType;
  /** Whether the database fills the column in a way that TypeORM takes for its `uuid` strategy. */
  generatesUuids?(column: Column): boolean;
  /** An SQL default as TypeORM reads it back, which is what it compares with. */
  sqlOfDefault?(expression: string): string;
  /** What TypeORM puts around a name. */
  quoteMark: string;
  /** How TypeORM writes `false` and `true`. */
  booleanLiterals: string[];
  /** The number that TypeORM would write as this default. */
  numberOfDefault(expression: string): number | undefined;
  /** The text that a default stands for, when it is just text. */
  textOfDefault(expression: string): string | undefined;
}

const byDialect: Record<DialectId, ColumnTypes> = {
  sqlite: sqliteColumnTypes,
  postgres: postgresColumnTypes,
  mysql: mysqlColumnTypes,
  mariadb: mysqlColumnTypes,
};

export function columnTypesOf(dialect: DialectId): ColumnTypes {
  return byDialect[dialect];
}
