/**
 * One shape for the schema that entities imply and the one that a database has.
 * `U` is what else a field may hold: nothing in a live schema, `Unknown` in an implied one.
 */
import type { Constraint, Entity, Property } from "./entity";
import type { Span } from "./span";
import type { Unknown } from "./unknown";

export type DialectId = "sqlite" | "postgres" | "mysql" | "mariadb";

export interface Schema<U = never> {
  /** Where a table without a `schema` is looked for. SQLite has none. */
  defaultSchema?: string;
  /** Where it is looked for in turn, if that is more than the default schema. */
  searchPath?: string[];
  /** Every schema but the server's own, also empty ones. In MySQL a schema is a database. */
  schemas?: string[];
  /** The schemas whose every table is listed, where that is not all of them. Others may hold more. */
  fullyListed?: string[];
  /** MySQL's `lower_case_table_names`. */
  ignoresTableCase?: boolean;
  /** The types that a live database defines, whether or not a column uses them. */
  enums?: { schema: string; name: string; values: string[] }[];
  domains?: Domain[];
  tables: Table<U>[];
  /** The PostgreSQL extensions that the tables need. */
  extensions?: string[];
  /** The kinds of things that a server has beside its tables, and that are not described here. */
  unmapped?: Unmapped[];
  /** What it takes to make a live table or view again, beyond what `tables` says. */
  wordings?: (Wording & { schema?: string; name: string })[];
}

export type Unmapped = "triggers" | "routines" | "policies";

export interface Wording {
  /** The CREATE statement, where the database keeps it as written. */
  create?: string;
  /** The statements for what would be dropped along with it. A `setting` is an option, an owner or a grant. */
  attached: { kind: "index" | "trigger" | "setting"; name: string; sql: string }[];
}

export interface Domain {
  schema: string;
  name: string;
  /** As SQL, with any size: `character varying(20)`. */
  base: string;
  nullable: boolean;
  default?: string;
  checks: Check[];
}

export interface Table<U = never> {
  kind: "table" | "view";
  schema?: string | U;
  name: string | U;
  columns: Column<U>[];
  primaryKey?: Key<U>;
  uniques: Key<U>[];
  indexes: Index<U>[];
  foreignKeys: ForeignKey<U>[];
  checks: Check<U>[];
  exclusions: Check<U>[];
  /** A view's query. */
  definition?: string | U;
  materialized?: boolean | U;
  /** The names of the views that this one is declared to read from. */
  dependsOn?: string[];
  withoutRowid?: boolean | U;
  /** For an ORM that reads SQLite's CREATE statement back, and only with `constraint` in lower case and bare defaults. */
  terse?: boolean;
  /** The method and key of a partitioned table: `RANGE (paid_at)`. */
  partitionBy?: string;
  partitionOf?: { schema: string; name: string; bound: string };
  systemVersioned?: boolean;
  /** True when a trigger can change a row before it is inserted, and so fill any column. */
  amendsInserts?: boolean;
  engine?: string | U;
  comment?: string | U;
  /** False when the ORM is told to leave the table's definition alone. */
  managed?: boolean | U;
  leeway?: Leeway;
  /** Why the table may hold more than is listed. */
  gaps?: U[];
  /** Why the database could not describe it; its lists are then empty. */
  unreadable?: string;
  /** True when the user's privileges may keep some columns out of the list. */
  mayHideColumns?: boolean;
  origin?: Origin;
}

export type ConstraintKind = "primary-key" | "unique" | "index" | "foreign-key" | "check" | "exclusion";

/** A regular expression, as plain data. */
export interface NamePattern {
  source: string;
  flags: string;
}

/** How the ORM holds an implied table against a live one, where that is not simply by what the two say. */
export interface Leeway {
  /** The columns that it is told to leave alone, mapped or not. */
  columns?: NamePattern[];
  /** The constraints whose names it does not compare. */
  names?: ConstraintKind[];
  /** The constraints that it does not look for unless they are declared. */
  undeclared?: ConstraintKind[];
  /** Groups of types that it takes for one, whatever their sizes. */
  sameTypes?: string[][];
  /** Whether a unique index does for a unique key. */
  uniqueIndexes?: boolean;
  /** Whether the order of an enum's values counts. */
  ordersEnums?: boolean;
}

export interface Column<U = never> {
  name: string | U;
  /** Lower case, without length, precision or array brackets: `varchar`, `timestamp with time zone`. */
  type: string | U;
  length?: number | U;
  precision?: number | U;
  scale?: number | U;
  unsigned?: boolean | U;
  /** How MySQL displays an integer, which has no bearing on its range. */
  width?: number | U;
  zerofill?: boolean | U;
  array?: boolean | U;
  nullable: boolean | U;
  /** An SQL expression, so text is in quotes. */
  default?: string | U;
  /** The default as `information_schema` words it, where neither `default` nor the usual name of a sequence tells. */
  reportedDefault?: string;
  onUpdate?: string | U;
  /** `increment` is AUTOINCREMENT, AUTO_INCREMENT or serial. */
  generation?: "increment" | "identity-always" | "identity-by-default" | U;
  computed?: { expression: string; stored: boolean } | U;
  /** `name` and `schema` are for databases where an enum is a type of its own. */
  enum?: { values: string[]; name?: string; schema?: string } | U;
  /** The column's declared type, where `type` is what that domain is built on. */
  domain?: { schema: string; name: string };
  spatial?: { feature?: string; srid?: number } | U;
  charset?: string | U;
  collation?: string | U;
  /** Left out of `SELECT *`. */
  invisible?: boolean;
  comment?: string | U;
  /** The differ's aspects in which the ORM is told to let the column differ. */
  leeway?: string[];
  origin?: Origin;
}

/**
 * What can be said of a column, apart from its name.
 * `precision` covers the scale, and `type` covers being an array.
 */
export type ColumnAspect =
  | "type"
  | "length"
  | "precision"
  | "unsigned"
  | "nullable"
  | "default"
  | "generation"
  | "computed"
  | "onUpdate"
  | "enumValues"
  | "enumName"
  | "charset"
  | "collation"
  | "comment";

export interface Key<U = never> {
  /** Undefined where the database keeps or chooses no name. */
  name?: string | U;
  columns: string[] | U;
  deferrable?: Deferrable | U;
  include?: string[];
  nullsNotDistinct?: boolean;
  /** The last column is a period: `WITHOUT OVERLAPS`, or `PERIOD` in a foreign key. */
  temporal?: boolean;
  origin?: Origin;
}

export interface Index<U = never> {
  name: string | U;
  /** Column names in order; for an expression index, the text of each part. */
  columns: string[] | U;
  hasExpressions?: boolean;
  /** These two have an item for each of `columns`, and are there only when one of them has something to say. */
  descending?: boolean[];
  prefixLengths?: (number | undefined)[];
  /** Columns that are stored in the index without being part of its key. */
  include?: string[];
  nullsNotDistinct?: boolean;
  /** True when building it failed or has not finished. */
  invalid?: boolean;
  /** Kept up to date, but not used by queries. */
  invisible?: boolean;
  unique: boolean | U;
  where?: string | U;
  /** Lower case, and undefined for the default B-tree: `gin`, `fulltext`, `spatial`. */
  method?: string | U;
  parser?: string | U;
  /** The user's own SQL that creates it, which says more than the other fields can. */
  statement?: string | U;
  /** False when the ORM only knows the name, and leaves the index alone. */
  managed?: boolean | U;
  origin?: Origin;
}

export type ReferentialAction = "NO ACTION" | "RESTRICT" | "CASCADE" | "SET NULL" | "SET DEFAULT";
/** The rows that were there before a constraint may break it, or any row may. */
export type Leniency = "NOT VALID" | "NOT ENFORCED";
export type Deferrable = "INITIALLY IMMEDIATE" | "INITIALLY DEFERRED";

export interface ForeignKey<U = never> extends Key<U> {
  target: { schema?: string; name: string; columns: string[] } | U;
  onDelete: ReferentialAction | U;
  onUpdate: ReferentialAction | U;
  /** True when the user may not see the two actions, which then hold the database's default. */
  actionsHidden?: boolean;
  /** Those that `onDelete` sets, where it lists them. */
  resetColumns?: string[];
  matchFull?: boolean;
  leniency?: Leniency;
}

export interface Check<U = never> {
  name?: string | U;
  expression: string | U;
  /** The column in whose definition it is written, on SQLite. */
  column?: string;
  deferrable?: Deferrable | U;
  leniency?: Leniency;
  origin?: Origin;
}

/** The code that an element of an implied schema comes from. */
export interface Origin {
  /** `implicit` is what the ORM adds by itself, such as a discriminator or a closure table. */
  role: "entity" | "column" | "join-column" | "link-table" | "link-column" | "constraint" | "implicit";
  entity: Entity;
  property?: Property;
  constraint?: Constraint;
  /** For a join or link column: its place among the relation's columns, and the property that it refers to. */
  join?: { side: "owner" | "inverse"; index: number; count: number; referenced: string };
  /** Where to report the element's name: the name if it is written, or else the class, property or decorator name. */
  at: Span;
}

/** What DDL leaves out of an implied schema rather than guess it. */
export interface Omission {
  /** A phrase such as "the default of column `age` of table `dog`". */
  what: string;
  cause: Unknown;
}

export type ImpliedTable = Table<Unknown>;
export type ImpliedColumn = Column<Unknown>;

export function emptyTable<U = never>(kind: Table["kind"], name: string | U): Table<U> {
  return { kind, name, columns: [], uniques: [], indexes: [], foreignKeys: [], checks: [], exclusions: [] };
}

export function isDecimal(type: string): boolean {
  return /^(decimal|numeric|dec|fixed)$/.test(type);
}
