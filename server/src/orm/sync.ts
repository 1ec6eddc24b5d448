import type { Check, Column, ImpliedColumn, ImpliedTable, Key, Schema, Table } from "../model/schema";

/** What an ORM's own schema sync, and the migrations that it generates, do. `aspects` are the differ's. */
export interface Sync {
  /** The ORM, as people write it. */
  label: string;
  /** Whether the data source surely syncs each time that it starts. */
  runsAtStart(): boolean;
  /** Those of a column's differing aspects for which it drops the column and adds it again. */
  recreatesFor<Aspect extends string>(wanted: ImpliedColumn, actual: Column, aspects: Aspect[]): Aspect[];
  /** Whether it sees that a column differs in this aspect. */
  noticesInColumn(aspect: string, wanted: ImpliedColumn, actual: Column): boolean;
  /** Whether it sees that two constraints of one name differ in this aspect. */
  noticesInConstraint(of: string, aspect: string): boolean;
  /** Whether it sees that a live table has this check, or this name on a unique key. */
  readsBack(constraint: Check | Key, live: Table, schema: Schema): boolean;
  /** Whether it takes a missing and an unmapped column for one, given how many columns differ in name, type or nullability. */
  seesRename(implied: ImpliedTable, live: Table, changedColumns: number): boolean;
  /** Whether an insert spells out the entity's defaults, rather than leaving them to the database. */
  insertsDefaults(): boolean;
  /** Whether the ORM keeps a table of this name for itself. */
  isBookkeeping(table: string): boolean;
}
