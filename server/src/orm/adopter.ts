import type { ColumnProperty, Constraint, Entity, Property, RelationProperty } from "../model/entity";
import type { DeclarationRef } from "../model/facts";
import type { Check, Column, ColumnAspect, ForeignKey, ImpliedColumn, Index, Key, Table } from "../model/schema";
import type { Changes } from "./spelling";

/** An entity and the live table that it is to follow. */
export interface Site {
  entity: Entity;
  live: Table;
}

export interface ColumnAdoption extends Site {
  property: ColumnProperty;
  implied: ImpliedColumn;
  actual: Column;
}

/** A live constraint, with the paths of the properties that map its columns. Those are undefined if some have none. */
export type LiveConstraint =
  | { of: "unique"; actual: Key; properties?: string[] }
  | { of: "index"; actual: Index; properties?: string[] }
  | { of: "check" | "exclusion"; actual: Check; lists?: ValueCheck };

/** A check that keeps one column to a list of texts. */
export interface ValueCheck {
  check: Check;
  column: Column;
  values: string[];
}

/** A live foreign key that leads to an entity. */
export interface LiveReference {
  key: ForeignKey;
  target: Entity;
  /** For each of the key's columns, the property of the target that it refers to. */
  referenced: string[];
  /** Whether that is the target's whole primary key. */
  toPrimaryKey: boolean;
  /** How the key's columns compare with those that a relation would make: `size` also covers the collation. */
  unlike?: "type" | "size";
}

export interface NewRelation extends LiveReference {
  name: string;
  nullable: boolean;
  isOneToOne: boolean;
}

/** For an ORM whose relations say all about their join columns, which no other property may then map. */
export interface JoinAdopter {
  alterColumn(site: Site, relation: RelationProperty, actual: Column, aspects: ColumnAspect[]): Changes;
  /** Adopts the index or unique key on the relation's columns. Without one, it asks for none. */
  alterIndex(site: Site, relation: RelationProperty, kind: "index" | "unique", actual?: Key): Changes;
  /** The live indexes and unique keys that a new relation over these columns declares by itself. */
  indexesOf(site: Site, columns: string[]): Key[];
}

/** How one ORM is told what a live database has. Rules decide what to adopt; this knows the options and types. */
export interface Adopter {
  joins?: JoinAdopter;
  refusesRequiredCycles: boolean;
  /** Those of the aspects that the property's decorator can express. */
  expressible(adoption: ColumnAdoption, aspects: ColumnAspect[]): ColumnAspect[];
  /** Changes the property's type along with its options. */
  alterColumn(adoption: ColumnAdoption, aspects: ColumnAspect[]): Changes;
  /** The TypeScript enum that gives the column its values, with its members. */
  enumOf(property: ColumnProperty): { ref: DeclarationRef; names: string[] } | undefined;
  addColumn(site: Site, name: string, column: Column, lists?: ValueCheck): Changes;
  /** `keyColumns` are all the properties that the key is to have. */
  setPrimaryKey(site: Site, keyColumns: ColumnProperty[]): Changes;
  removeProperty(property: Property): Changes;

  /** A key without a relation. `paths` are the properties of the key's columns. */
  addForeignKey(site: Site, reference: LiveReference, paths: string[]): Changes;
  addRelation(site: Site, relation: NewRelation): Changes;
  /** Whether a new relation brings this unique key by itself. */
  impliesUnique(site: Site, unique: Key): boolean;
  setNullable(relation: RelationProperty, target: Entity, nullable: boolean): Changes;
  /** Adopts the key's name and rules, and with `reference` also where it leads. Without a key, it asks for none. */
  alterRelationKey(site: Site, relation: RelationProperty, key?: ForeignKey, reference?: LiveReference): Changes;
  /** The same for one side of a link table. `relation` is that side's, if the entities have one. */
  alterLinkRules(site: Site, owner: RelationProperty, relation: RelationProperty | undefined, key: ForeignKey): Changes;
  alterForeignKey(site: Site, constraint: Constraint, key: ForeignKey): Changes;
  /** Whether the ORM would not know the key for its own in `create`, the table's text, and would make it again. */
  missesKey(key: ForeignKey, create: string | undefined): boolean;
  /** Declares such a key apart from its relation, in a way that the ORM finds. */
  detachKey(site: Site, relation: RelationProperty, reference: LiveReference, paths: string[]): Changes;
  /** Keeps the ORM from changing a link table. */
  releaseLinkTable(relation: RelationProperty): Changes;
  /** Makes a many-to-one of a one-to-one. */
  dropUniqueness(relation: RelationProperty): Changes;

  addConstraint(site: Site, constraint: LiveConstraint): Changes;
  alterConstraint(site: Site, declared: Constraint, constraint: LiveConstraint): Changes;
  dropConstraint(declared: Constraint, entity: Entity): Changes;
  setTableComment(site: Site): Changes;
  setViewDefinition(site: Site): Changes;
}
