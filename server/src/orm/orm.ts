import type { Graph } from "../incremental/graph";
import type { Entity, OrmId } from "../model/entity";
import type { DeclarationRef, ObjectValue } from "../model/facts";
import type { DialectId } from "../model/schema";
import type { Span } from "../model/span";
import type { UnitInfo } from "../model/unit";
import type { Source } from "../source/source";
import type { UnitModel } from "./unit-model";
import type { OrmUsage } from "./usage";

/** All that one ORM means to the rest of the server. */
export interface Orm {
  id: OrmId;
  /** As people write it. */
  label: string;
  /** The package that its decorators come from. */
  packageName: string;
  /** Others that are released along with it, and so tell its version. */
  companions: string[];
  /** The name that one of its packages is known by here, which for a fork is the original's. */
  ownPackage(name: string): string | undefined;
  /** A word that some source file has wherever it is used. Without one, it is always looked for. */
  sign?: string;
  /** What `decorators` in the config file may name. */
  decoratorNames: readonly string[];
  /** Tests of a file's text, so that most files are never parsed. */
  mayDeclareEntities(text: string): boolean;
  mayDeclareDataSources(text: string): boolean;
  usage: OrmUsage;
  createReader(graph: Graph, source: Source): OrmReader;
}

export interface OrmReader {
  entitiesIn(file: string): DeclarationRef[];
  entity(ref: DeclarationRef): Entity | undefined;
  /** The entities that the ORM adds by itself to a data source that lists this one. */
  reachedFrom?(ref: DeclarationRef): DeclarationRef[];
  dataSourcesIn(file: string, place: RunPlace): DataSourceFact[];
  /** Those of the ORM's own settings file in a package's folder. */
  dataSourcesBeside(root: string, textOf: (file: string) => string | undefined): DataSourceFact[];
  createUnit(inputs: UnitInputs): UnitModel;
}

/** Where the application is taken to run. */
export interface RunPlace {
  cwd: string;
  /** `envFiles` are those that the code names in place of `.env`, the one that wins first. */
  environment(envFiles: string[]): Record<string, string>;
}

export interface DataSourceFact {
  name?: string;
  at: Span;
  /** A framework's module, a definition by itself such as a migration tool loads, or an entry of a settings file. */
  role: "application" | "standalone" | "settings-file";
  /** Other definitions that are only a step of this one. */
  covers: Span[];
  dialect?: DialectId;
  /** Set for a database that has no dialect here. One of documents has no schema to check. */
  unsupported?: "tables" | "documents";
  /** A relative path in it is from the folder that the application runs in. */
  connection?: { url: string; at: Span };
  entities: EntityList;
  /** Listed in the same ways as entities. */
  migrations?: EntityList;
  /** The ORM's own options, with only what is sure. */
  options: ObjectValue;
  /** Equal for two data sources that name things alike. Undefined when that is not known. */
  namingKey?: string;
  /** Where it is told to change the schema at every start, if that holds in any environment. */
  alwaysSynchronizes?: Span;
}

/** One of the definitions that make up a unit. */
export type Definition = Pick<DataSourceFact, "at" | "options" | "alwaysSynchronizes">;

export interface ListedEntity {
  ref: DeclarationRef;
  /** Where the list names it. */
  at: Span;
}

export interface EntityList {
  listed: ListedEntity[];
  /** Absolute patterns over source files, which may name them by the extension that they compile to. */
  globs: string[];
  /** False when there may be more. */
  complete: boolean;
  /** Where it is written as `[]`. */
  emptyAt?: Span;
}

export type NamingChoice = "default" | "snake" | "entity-case";

export interface UnitSettings {
  info: UnitInfo;
  options?: ObjectValue;
  /** From the config file, which beats `options`. */
  naming?: NamingChoice;
  /**
   * How the data source registers its entities: class by class, by patterns, or in a way that is only partly known.
   * Absent when the unit has no data source.
   */
  registration?: "classes" | "patterns" | "open";
}

/** Functions, since a unit outlives edits to its data source. */
export interface UnitInputs {
  settings(): UnitSettings;
  members(): DeclarationRef[];
  /** The classes that each of its data sources names. */
  lists(): ListedEntity[][];
  definitions(): Definition[];
}
