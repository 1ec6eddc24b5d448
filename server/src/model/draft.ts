/** Entities to be printed, in no ORM's terms. Entities refer to each other by class name, and to columns by property name. */
import type { Conventions } from "./conventions";
import type { Check, Column, Deferrable, DialectId, ReferentialAction } from "./schema";

/** What is asked of the generator. */
export interface DraftChoices {
  /** Names, `schema.name`, or patterns in which `*` stands for any text. Without it: all but bookkeeping and partitions. */
  tables?: string[];
  /** These tables get no draft, chosen or not. A key between one of them and a drafted table becomes a relation. */
  existing?: ExistingEntity[];
  /** By the `id` of an `Association`. */
  associations?: Record<string, AssociationChoice>;
}

export interface TableRef {
  schema?: string;
  name: string;
}

/** An entity that the project already has. */
export interface ExistingEntity {
  table: TableRef;
  className: string;
  /** Absolute. */
  file: string;
  /** The name under which the file exports it: its own, or `default`. */
  exportedAs: string;
  /** Every member's name, inherited ones too. */
  members: string[];
  /** The property path of each live column that a column property maps. */
  columns: { name: string; property: string }[];
}

/** A foreign key or a link table that can become a relation. Those that a choice leaves out are listed too. */
export interface Association {
  /** The same on every run against the same schema. */
  id: string;
  cardinality: "many-to-one" | "one-to-one" | "many-to-many";
  /** For people: `toy (dog_id)`, or the link table's name. */
  via: string;
  owner: { className: string; property: string };
  inverse: { className: string; property: string };
}

export interface AssociationChoice {
  /** Two-way by default. A key that is left out stays a plain column. */
  keep?: "two-way" | "one-way" | "none";
  ownerProperty?: string;
  inverseProperty?: string;
}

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
export interface PrintOptions extends Conventions {
  /** Absolute. Imports of existing entities are relative to it. */
  folder: string;
  lazyRelations?: boolean;
  activeRecord?: boolean;
  /** Whether to add an `index.ts` that exports every class. */
  index?: boolean;
}

export interface PrintedEntities {
  /** `name` is a file name without a folder. */
  files: { name: string; text: string; table: string }[];
  /** Those of the drafts, and what the ORM adds to them. */
  skipped: SkippedTable[];
  notes: string[];
}
