import type { Ddl } from "../db/ddl";
import type { Drafts, PrintedEntities, PrintOptions } from "../model/draft";
import type { ColumnProperty, Entity, RelationProperty, Written } from "../model/entity";
import type { ClassFact, DeclarationRef, Loading } from "../model/facts";
import type { ImpliedTable, Omission, Table } from "../model/schema";
import type { Steps } from "../model/steps";
import type { UnitInfo } from "../model/unit";
import type { Maybe } from "../model/unknown";
import type { Adopter } from "./adopter";
import type { UnitEnvironment } from "./environment";
import type { Migrations } from "./migrations";
import type { Definition, UnitSettings } from "./orm";
import type { Persistence } from "./persistence";
import type { Refactorer } from "./refactoring";
import type { Scaffolder } from "./scaffolder";
import type { Changes, Spelling } from "./spelling";
import type { Sync } from "./sync";

/** A unit's entities, seen together. Every answer is cached with what it depends on, so ask for no more than is needed. */
export interface UnitModel {
  info: UnitInfo;
  spelling: Spelling;
  sync: Sync;
  environment: UnitEnvironment;
  adopter: Adopter;
  scaffolder: Scaffolder;
  persistence: Persistence;
  vocabulary: Vocabulary;
  refactorer: Refactorer;
  /** Depending on this list means being recomputed whenever an entity comes or goes. */
  entityRefs(): DeclarationRef[];
  /** Undefined for a class that is no entity. */
  entity(ref: DeclarationRef): Entity | undefined;
  classFact(ref: DeclarationRef): ClassFact | undefined;
  loadingOf(file: string): Loading;
  /** The data sources that it was discovered from. */
  definitions(): Definition[];
  registration(): UnitSettings["registration"];
  targetOf(relation: Pick<RelationProperty, "target">): Maybe<RelationTarget>;
  /** Adds an unlisted entity to the data source that has `wantedBy`. */
  register(entity: Entity, wantedBy: Entity): Changes;
  /** Lists a class that is about to be written wherever `beside` is listed by name. A pattern finds it unaided. */
  registerNew(ref: DeclarationRef, beside: Entity): Changes;
  /** By its class, its name or its table's name, whether or not the data source lists it. */
  entityNamedBy(written: Written<DeclarationRef | string>): Entity | undefined;
  /** The entity's table first, then the link tables that it owns. A child entity has none: its root lists them. */
  tablesOf(entity: Entity): ImpliedTable[];
  /** The entity whose table holds this one's rows: itself, unless it is a child entity. */
  rootOf(entity: Entity): Entity;
  /** The child entities whose rows are in this one's table. */
  childrenOf(root: Entity): Entity[];
  /** What the ORM puts in a database by itself when it creates these tables. */
  supportFor(tables: Table[], ddl: Ddl): SchemaSupport;
  migrations: Migrations;
  /** In steps, so that the caller can stay responsive on thousands of tables. */
  printSteps(drafts: Drafts, options: PrintOptions): Steps<PrintedEntities>;
}

/** What may be written in a mapping for the unit's database. */
export interface Vocabulary {
  /** None when the dialect is not known. */
  columnTypes(column: ColumnProperty): string[];
  /** The option that puts a table in a schema, where there are schemas. */
  schemaOption(): string | undefined;
}

export interface SchemaSupport {
  extensions: string[];
  /** The ORM's own tables, and the statements that fill them. */
  tables: Table[];
  rows: string[];
  omissions: Omission[];
}

export type RelationTarget =
  | { kind: "entity"; entity: Entity }
  /** A class of the project that surely has no entity decorator. */
  | { kind: "plain-class"; fact: ClassFact }
  /** An entity that the data source's list, fully known, leaves out. */
  | { kind: "unlisted"; entity: Entity }
  /** A string that is neither the name nor the table of any entity of the unit. */
  | { kind: "no-such-name"; name: string };
