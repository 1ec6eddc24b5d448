/** Entities to be printed, in no ORM's terms. Entities refer to each other by class name, and to columns by property name. */
import type { Check, Column, Deferrable, DialectId, ReferentialAction } from "./schema";

export interface Drafts {
  dialect: DialectId;
  entities: EntityDraft[];
  skipped: SkippedTable[];
  /** Whole sentences about what the entities do not say as the database does. */
  notes: string[];
}

export interface SkippedTable {
  table: string;
  /** A clause that can follow "skipped, because": "it has no primary key". */
  reason: string;
}

export interface EntityDraft {
  /** An identifier that is also a safe file name, and differs from the others in more than letter case. */
  className: string;
  kind: "table" | "view";
  table: string;
  /** A view's query. */
  definition?: string;
  withoutRowid?: boolean;
  /** Every column, those behind a relation too. The primary key comes first, in its own order. */
  columns: ColumnDraft[];
  primaryKey?: KeyDraft;
  uniques: KeyDraft[];
  indexes: IndexDraft[];
  checks: Check[];
  relations: RelationDraft[];
}

export interface ColumnDraft {
  property: string;
  column: Column;
}

export interface KeyDraft {
  name?: string;
  properties: string[];
}

export interface IndexDraft {
  name: string;
  /** Undefined for an index on expressions. */
  properties?: string[];
  unique: boolean;
  where?: string;
}

export type RelationDraft = KeyRelationDraft | KeyInverseDraft | LinkRelationDraft;

interface RelationBase {
  property: string;
  target: string;
  /** The relation's property on the target. */
  inverse: string;
}

/** The end whose table holds the foreign key. */
export interface KeyRelationDraft extends RelationBase {
  kind: "key";
  cardinality: "many-to-one" | "one-to-one";
  nullable: boolean;
  join: JoinDraft;
}

export interface KeyInverseDraft extends RelationBase {
  kind: "key-inverse";
  cardinality: "one-to-many" | "one-to-one";
}

/** Either end of a link table. */
export interface LinkRelationDraft extends RelationBase {
  kind: "link";
  cardinality: "many-to-many";
  owner: boolean;
  table: string;
  indexNames: string[];
  /** The link table's key to this entity. */
  near: JoinDraft;
  /** The link table's key to the target. */
  far: JoinDraft;
}

/** A foreign key. */
export interface JoinDraft {
  name?: string;
  /** Each column's name in the database, and the property that it refers to. */
  columns: { name: string; referenced: string }[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
  deferrable?: Deferrable;
}

/** What the project that receives the files asks of them. */
export interface PrintOptions {
  /** Node's own ES modules need `.js` on a relative import. */
  importExtension: "" | ".js";
}

export interface PrintedEntities {
  /** `name` is a file name without a folder. */
  files: { name: string; text: string; table: string }[];
  /** Those of the drafts, and what the ORM adds to them. */
  skipped: SkippedTable[];
  notes: string[];
}
