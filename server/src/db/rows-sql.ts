import type { Cell } from "../model/cells";
import type { Column, Table } from "../model/schema";
import type { IsolationLevel } from "./sql-session";

/** What differs between databases in the statements that list and write rows. `name` is always quoted already. */
export interface RowsSql {
  /** The column in a form that can be sorted and compared. */
  comparable(column: Column, name: string): string;
  /** A placeholder in a form that compares exactly with the column. */
  comparand(column: Column, placeholder: string): string;
  /** The start of a test of a value's text, whatever its case. A pattern for LIKE follows. */
  like(name: string): string;
  /** No more than the first characters or bytes of a value. */
  start(column: Column, name: string, length: number): string;
  /** The hidden columns that put the rows of a table without a key in a lasting order. */
  storageOrder(table: Table): string[];
  /** Whether an insert fills the column although it declares neither a default nor a generation. */
  fillsItself(column: Column, table: Table): boolean;
  /** The types whose values are read and written as bytes. */
  binaryTypes: RegExp;
  boolean(value: boolean): Cell;
  /** Whether the column converts nothing, so that a number must be bound as one. */
  isTypeless(column: Column): boolean;
  /** False where a column takes any value, whatever its type. */
  checksValues: boolean;
  /** Between text and the database's own form of JSON, where it does not convert by itself. */
  binaryJson?: { read(name: string): string; write(placeholder: string): string };
  /** Shows milliseconds since 1970 as a date and time in UTC, where a column of dates can hold them. */
  epochText?(name: string): string;
  /** Ends a SELECT whose rows nobody else may change until the transaction ends. */
  lock: string;
  /** Ends an INSERT that names no column. */
  noValues: string;
  hasReturning: boolean;
  /** The level at which a transaction reads from one snapshot. */
  snapshot?: IsolationLevel;
}
