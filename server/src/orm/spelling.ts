import type { NewMember, SourceChange } from "../model/change";
import type {
  ColumnProperty,
  Constraint,
  Declared,
  Entity,
  Property,
  RelationProperty,
  Written,
} from "../model/entity";
import type { ClassFact } from "../model/facts";
import type { Origin } from "../model/schema";
import type { UnitInfo } from "../model/unit";

/** Undefined where the change cannot be written, as when the decorator is behind a wrapper. */
export type Changes = SourceChange[] | undefined;

/** A relation to be created as the other side of one that exists. */
export interface NewInverse {
  of: RelationProperty;
  /** The entity that has `of`. */
  owner: Entity;
  target: Entity;
  name: string;
  /** A column of the target that already holds the key. */
  keyColumn?: ColumnProperty;
}

/** Names for the columns of a link table that refer to each end. */
export interface LinkColumnNames {
  owner?: string;
  inverse?: string;
}

/** A name in the database, as it is implied now and as it should be. Both have any prefix that the ORM adds. */
export interface Renaming {
  from: string;
  to: string;
  /** Whether the database takes two names for the same. */
  sameName: (a: string, b: string) => boolean;
}

/** How one ORM writes each fix. Rules decide what to change; this knows the decorators, options and types. */
export interface Spelling {
  /** A generated key called `id`. */
  addGeneratedKey(entity: Entity): Changes;
  /** Gives an entity generated members, for an ORM whose entities need not be decorated classes. */
  addMembers?(entity: Entity, members: NewMember[]): Changes;
  makePrimary(column: ColumnProperty): Changes;
  /** Column types that can hold the property's type, the likeliest first. */
  columnTypeChoices(column: ColumnProperty, unit: UnitInfo): { label: string; changes: SourceChange[] }[];
  setInverse(relation: RelationProperty, target: Entity, path: string): Changes;
  addInverse(inverse: NewInverse): Changes;
  /** Gives a one-to-one its key column, or a many-to-many its link table. */
  makeOwner(relation: RelationProperty): Changes;
  /** Makes an entity of a class, with a key if neither it nor its bases have one. */
  makeEntity(target: ClassFact, bases: ClassFact[], beside: Declared): Changes;
  setTargetName(relation: RelationProperty, name: string): Changes;
  setConstraintProperty(constraint: Constraint, item: Written<string>, path: string): Changes;
  removeConstraint(constraint: Constraint): Changes;
  renameTable(entity: Entity, name: Renaming): Changes;
  /** `ownerTable` is the implied name of the owner's table, which shows the prefix that all tables get. */
  renameLinkTable(
    owner: Entity,
    ownerTable: string,
    relation: RelationProperty,
    name: Renaming,
    columns: LinkColumnNames,
  ): Changes;
  /** Names both columns of a link table that names neither. */
  nameLinkColumns(relation: RelationProperty, columns: LinkColumnNames): Changes;
  /** A column, or one of a relation's join or link columns. */
  renameColumn(property: Property, join: Origin["join"], name: Renaming): Changes;
}
