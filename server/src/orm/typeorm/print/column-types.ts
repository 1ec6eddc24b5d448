import type { Column, DialectId } from "../../../model/schema";
import { sqliteColumnTypes } from "./sqlite-types";

/** How TypeORM is told about a column of one database. */
export interface ColumnType {
  name: string;
  length?: number;
  precision?: number;
  scale?: number;
  /** The members of the TypeScript union that a loaded value has, without `null`. */
  holds: string[];
  /** The same for a view's column, which TypeORM passes on as the driver gives it. */
  holdsInView: string[];
}

export interface ColumnTypes {
  typeOf(column: Column): ColumnType;
  /** The text that a default stands for, when it is just text. */
  textOfDefault(expression: string): string | undefined;
}

const byDialect: Partial<Record<DialectId, ColumnTypes>> = { sqlite: sqliteColumnTypes };

export function columnTypesOf(dialect: DialectId): ColumnTypes {
  const types = byDialect[dialect];
  if (!types) throw new Error(`Cannot generate TypeORM entities from a ${dialect} database.`);
  return types;
}
