import type { Property } from "../model/entity";
import type {
  Check,
  Column,
  ConstraintKind,
  ImpliedColumn,
  ImpliedTable,
  Index,
  Key,
  Schema,
  Table,
} from "../model/schema";

/** A missing column, and the unmapped one that it is likely renamed from. */
export interface LikelyRename {
  implied: ImpliedTable;
  live: Table;
  column: ImpliedColumn;
  actual: Column;
  /** In what else the two differ. */
  aspects: string[];
  /** How many of the table's columns differ in name, type or nullability. */
  changedColumns: number;
  /** How many unmapped columns differ from the missing one in name alone. */
  twins: number;
}

/** What an ORM's own schema sync, and the migrations that it generates, do. `aspects` are the differ's. */
export interface Sync {
  /** The ORM, as people write it. */
  label: string;
  /** Both of them, as the subject of a sentence. */
  changers: string;
  /**
   * The options that say something of a topic, the most telling first. A topic is an aspect or a kind of constraint.
   * Those of a foreign key's rules are `keyOnDelete` and `keyOnUpdate`.
   */
  optionsFor(topic: string): string[];
  /** Whether the data source surely syncs each time that it starts. */
  runsAtStart(): boolean;
  /** Those of a column's differing aspects for which it drops the column and adds it again. */
  recreatesFor<Aspect extends string>(wanted: ImpliedColumn, actual: Column, aspects: Aspect[]): Aspect[];
  /** Whether it sees that a column differs in this aspect. */
  noticesInColumn(aspect: string, wanted: ImpliedColumn, actual: Column): boolean;
  /** Whether it sees that two constraints of one name differ in this aspect. */
  noticesInConstraint(of: string, aspect: string): boolean;
  /** Whether it drops a constraint of this kind that no entity declares. */
  dropsUndeclared(of: ConstraintKind): boolean;
  /** What it does to a constraint that differs in name alone, if anything: "renames it". */
  onOtherName(of: ConstraintKind, actual: Key | Index | Check): string | undefined;
  /** Whether it sees that a live table has this check, or this name on a unique key. */
  readsBack(constraint: Check | Key, live: Table, schema: Schema): boolean;
  /** Whether it takes a missing and an unmapped column for one. */
  seesRename(rename: LikelyRename): boolean;
  /** Whether an insert spells out the entity's default, rather than leaving it to the database. */
  insertsDefaults(column: ImpliedColumn): boolean;
  /** Whether loading an entity names this property's column, and so fails without it. */
  loadsByName(property: Property | undefined): boolean;
  /** Whether the ORM keeps a table of this name for itself. */
  isBookkeeping(table: string): boolean;
}
