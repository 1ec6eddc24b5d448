/** Entities as their code declares them, before a unit's naming strategy and dialect are applied. */
import type { DeclarationRef, DecoratorFact, MemberFact, ObjectValue } from "./facts";
import type { Span } from "./span";
import type { Maybe, Unknown } from "./unknown";

export type OrmId = "typeorm" | "mikro-orm";

/** Something the user spelt out. `at` is the place to report it, always within the decorator that it belongs to. */
export interface Written<T> {
  value: Maybe<T>;
  at: Span;
}

/**
 * A decorator with its options object, wherever among the arguments that was. Empty when there is none.
 * Where the ORM takes other arguments as options too, they are among the entries.
 */
export interface Declared {
  decorator: DecoratorFact;
  options: ObjectValue;
}

export interface Entity extends Declared {
  ref: DeclarationRef;
  name: string;
  /** A `child` shares its parent's table. */
  kind: "table" | "child" | "view";
  at: Span;
  nameAt: Span;
  tableName?: Written<string>;
  /** Base classes, nearest first. */
  ancestors: DeclarationRef[];
  /** Own, inherited and embedded properties, with overridden ones left out. */
  properties: Property[];
  constraints: Constraint[];
  /** Every member of the class and its bases, mapped or not, with overridden ones left out. */
  members: MemberFact[];
  /** Other ORM decorators on the class and its bases, nearest first. */
  classDecorators: DecoratorFact[];
  /** Why there may be more properties or keys than listed: an unknown base, an unfollowed decorator, a syntax error. */
  gaps: Gap[];
}

export interface Gap {
  cause: Unknown;
  /** The one property that is in doubt. Without it, anything may be missing. */
  path?: string;
}

export type Property = ColumnProperty | RelationProperty;

interface PropertyBase extends Declared {
  name: string;
  /** Dotted through embeddeds: `home.zipCode`. */
  path: string;
  /** The embeddeds that lead to it, outermost first. */
  embeddedIn: Embedding[];
  /** The class whose body holds it. */
  declaredIn: DeclarationRef;
  member: MemberFact;
  /** Set when the property may not be mapped as read: it is conditional, or beside an unfollowed decorator or a syntax error. */
  doubt?: Unknown;
}

export interface Embedding extends Declared {
  name: string;
  member: MemberFact;
}

export type ColumnRole =
  "regular" | "create-date" | "update-date" | "delete-date" | "version" | "virtual" | "tree-level";

export interface ColumnProperty extends PropertyBase {
  kind: "column";
  role: ColumnRole;
  primary: Maybe<boolean>;
  generation: Maybe<"increment" | "uuid" | "rowid" | "identity" | undefined>;
  columnName?: Written<string>;
  /** A type name such as `varchar`, or a constructor's such as `String`. */
  columnType?: Written<string>;
  /** Whether the ORM takes the column type from the property's reflected type. */
  typeIsReflected: Maybe<boolean>;
}

export type Cardinality = "one-to-one" | "many-to-one" | "one-to-many" | "many-to-many";

export interface RelationProperty extends PropertyBase {
  kind: "relation";
  cardinality: Cardinality;
  /** A class, or the name of an entity or its table. */
  target: Written<DeclarationRef | string>;
  /** The path of the property on the target. Its value is undefined for a callback that returns nothing. */
  inverse?: Written<string | undefined>;
  join?: { decorator: DecoratorFact; columns: Maybe<JoinColumn[]> };
  linkTable?: LinkTable;
}

export interface JoinColumn {
  name?: Written<string>;
  /** A property of the referenced entity. */
  referenced?: Written<string>;
  constraintName?: Written<string>;
}

export interface LinkTable extends Declared {
  name?: Written<string>;
  /** Undefined where the ORM's defaults apply. */
  ownerColumns: Maybe<JoinColumn[] | undefined>;
  inverseColumns: Maybe<JoinColumn[] | undefined>;
}

export interface Constraint extends Declared {
  kind: "index" | "unique" | "check" | "exclusion" | "foreign-key";
  name?: Written<string>;
  /** Property paths from the entity, so with the embedded path in front. For a decorator on a property, that property. */
  properties: Maybe<Written<string>[]>;
  /** Whether the decorator is on a property rather than on the class. */
  onProperty: boolean;
  /** The embeddeds that lead to the class that declares it. */
  embeddedIn: Embedding[];
  expression?: Written<string>;
  references?: { target: Written<DeclarationRef | string>; properties: Maybe<Written<string>[] | undefined> };
  doubt?: Unknown;
}

export function isToMany(relation: RelationProperty): boolean {
  return relation.cardinality === "one-to-many" || relation.cardinality === "many-to-many";
}

export function relationsOf(entity: Entity): RelationProperty[] {
  return entity.properties.filter((property) => property.kind === "relation");
}

export function columnsOf(entity: Entity): ColumnProperty[] {
  return entity.properties.filter((property) => property.kind === "column");
}

/** Why the entity may have a property at this path that it does not list, or lists wrongly. */
export function gapAt(entity: Entity, path: string): Unknown | undefined {
  return entity.gaps.find((gap) => gap.path === undefined || `${path}.`.startsWith(`${gap.path}.`))?.cause;
}
