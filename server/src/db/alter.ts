import type { Session, Step } from "../model/migration";
import type { Check, Column, ForeignKey, Index, Key, Schema, Table, Wording } from "../model/schema";

/** A table at one point of a migration. Its schema is left out where it is the default one. */
export interface Stated extends Table {
  wording?: Wording;
}

/** Without `before` it is added, and without `after` it is dropped. */
export interface ColumnChange {
  before?: Column;
  after?: Column;
  renamedValue?: { from: string; to: string };
  /** The column's values are computed, and it must be dropped and added again. */
  recreated?: boolean;
}

export interface Parts {
  primaryKeys: Key[];
  uniques: Key[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
  checks: Check[];
  exclusions: Check[];
}

/** A constraint that changes is dropped and added. */
export interface TableChange {
  before: Stated;
  after: Stated;
  /** Only those that change. */
  columns: ColumnChange[];
  dropped: Parts;
  added: Parts;
}

/** From one state of a database to another. Names are the same on both sides: renames are steps of their own. */
export interface Transition {
  /** The database as it was read. */
  live: Schema;
  /** Every table and view, changed or not. */
  before: Stated[];
  after: Stated[];
  created: Stated[];
  changed: TableChange[];
  removed: Stated[];
  /** Whether the steps must do without turning foreign keys off. */
  keepsForeignKeysOn?: boolean;
  /** Whether the ORM may change the table. */
  isMapped(table: Table): boolean;
  /** Sentences to put before the statements that change a table. */
  notesOn(table: Table): Step[];
}

/** Rows that would make a statement fail. */
export interface Obstacle {
  /** A query that gives a row if there are any. */
  query: string;
  /** A clause: "dog.name holds NULL". */
  meaning: string;
}

/** How one database changes a schema that holds data. */
export interface Alter {
  /** Each statement comes after those that it needs. The views in the way are gone by then. */
  steps(transition: Transition, obstacles: Obstacle[]): Step[];
  sessionFor(steps: Step[]): Session;
  /** Whether every value of one column comes through unchanged in the other's type. Enum values are not its concern. */
  keepsValues(before: Column, after: Column): boolean;
  mustRecreate(before: Column, after: Column, retyped: string[]): boolean;
  /** Whether a view stops a change to the type of a column that it reads. */
  viewsHoldColumns: boolean;
  viewsFollowRenames: boolean;
  /** `table` has the old names. */
  renameColumn(table: Table, column: Column, to: string): string[];
  renameTable(table: Table, to: string): string[];
  dropView(view: Table): string;
  /** Puts back a view that was read from the database. */
  restoreView(view: Stated, live: Schema): string[];
  /** Where a table is kept as text: what that text is after the change. */
  reword?(change: Omit<TableChange, "before"> & { before?: Stated }): Wording;
  /** For a client that goes on after an error unless the script is one piece. It says why. */
  leadingSemicolons?: string;
  /** For a client that may not take a script for UTF-8. */
  charsetStatement?: string;
}
