/** Entities to be printed, in no ORM's terms. They refer to each other by class name, and to columns by live name. */
import type { NewMember } from "./change";
import type { Conventions } from "./conventions";
import type { Column, DialectId, ForeignKey, Schema, Table } from "./schema";

/** What is asked of the generator. */
export interface DraftChoices {
  /** Names, `schema.name`, or patterns in which `*` stands for any text. Without it: all but bookkeeping and partitions. */
  tables?: string[];
  /** These tables get no draft, chosen or not. A key between one of them and a drafted table becomes a relation. */
  existing?: ExistingEntity[];
  /** The link tables that existing entities map. They are not mapped again. */
  existingLinks?: TableRef[];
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
  /** Two-way by default. A key that is left out stays a plain column, and a link table stays unmapped. */
  keep?: "two-way" | "one-way" | "none";
  ownerProperty?: string;
  inverseProperty?: string;
}

export interface Drafts {
  dialect: DialectId;
  /** All that the database has, drafted or not. */
  live: Schema;
  entities: EntityDraft[];
  /** The project's own entities, with only the relations that they are to gain. */
  existing: EntityDraft[];
  /** For an ORM that needs a class to say how a link table is made: one for each, with a one-way relation a key. */
  links: EntityDraft[];
  /** The tables that migration tools keep, which are left out. */
  bookkeeping: Table[];
  /** With the names that the choices give them. */
  associations: Association[];
  skipped: SkippedTable[];
  /** Whole sentences about what the entities do not say as the database does. */
  notes: string[];
}

export interface SkippedTable {
  /** Its label: the name, after the schema's unless that is the default one. */
  table: string;
  /** A clause that can follow "skipped, because": "it has no primary key". */
  reason: string;
}

export interface EntityDraft {
  /** An identifier that is also a safe file name, and differs from the others in more than letter case. */
  className: string;
  table: Table;
  label: string;
  /** Its own `className` may differ, where two existing entities share one. */
  existing?: ExistingEntity;
  /** Every column, those behind a relation too. The identity comes first, in its own order. */
  columns: ColumnDraft[];
  /** The columns of the primary key, or of the unique key that serves as one. */
  identity: string[];
  relations: RelationDraft[];
  /** The table's foreign keys that are no relations. */
  plainKeys: PlainKey[];
}

export interface ColumnDraft {
  property: string;
  column: Column;
  /** One object for all the columns of one type. */
  enum?: EnumDraft;
}

export interface EnumDraft {
  /** As safe as a class name, and unlike all of them. */
  name: string;
  members: { name: string; value: string }[];
  /** Whether more than one of the database's tables uses it. */
  shared: boolean;
}

export interface PlainKey {
  key: ForeignKey;
  /** Undefined when no entity maps what it refers to. */
  target?: string;
}

export type RelationDraft = KeyRelationDraft | KeyInverseDraft | LinkRelationDraft;

interface RelationBase {
  property: string;
  target: string;
  /** The relation's property on the target. A one-way relation has none. */
  inverse?: string;
}

/** The end whose table holds the foreign key. */
export interface KeyRelationDraft extends RelationBase {
  kind: "key";
  cardinality: "many-to-one" | "one-to-one";
  nullable: boolean;
  key: ForeignKey;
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
  table: Table;
  label: string;
  /** The link table's key to this entity. */
  near: ForeignKey;
  /** The link table's key to the target. */
  far: ForeignKey;
}

/** What the project that receives the files asks of them. */
export interface PrintOptions extends Conventions {
  /** Absolute. Imports of existing entities are relative to it. */
  folder: string;
  lazyRelations?: boolean;
  activeRecord?: boolean;
  /** Whether to add an `index.ts` that exports every class, the existing ones in `folder` too. */
  index?: boolean;
}

export interface PrintedEntities {
  files: PrintedFile[];
  /** What existing entities are to gain. The references of a member may be to the new files. */
  additions: { entity: ExistingEntity; member: NewMember }[];
  /** The tables whose entity tells the ORM to leave them alone. Views and link tables are not listed. */
  unsynchronized: SkippedTable[];
  /** Those of the drafts, and what the ORM adds to them. */
  skipped: SkippedTable[];
  /** The entities in which the ORM is told to overlook a part of a column. */
  overlooked?: SkippedTable[];
  /** What the ORM's configuration must gain for its diff to be empty, and a whole sentence that says so. */
  settings?: { group: string; name: string; value: true | string[]; advice: string }[];
  notes: string[];
}

export interface PrintedFile {
  /** Without a folder. */
  name: string;
  text: string;
  /** An enum has a file of its own when several tables use it. */
  kind: "entity" | "enum" | "index";
  /** These two are an entity's. `table` is its label. */
  table?: string;
  className?: string;
}
