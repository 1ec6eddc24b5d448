import type { Graph } from "../incremental/graph";
import type { Drafts, PrintedEntities, PrintOptions } from "../model/draft";
import type { Entity, OrmId } from "../model/entity";
import type { DeclarationRef, ObjectValue } from "../model/facts";
import type { DialectId } from "../model/schema";
import type { Span } from "../model/span";
import type { UnitInfo } from "../model/unit";
import type { Source } from "../source/source";
import type { UnitModel } from "./unit-model";

/** All that one ORM means to the rest of the server. */
export interface Orm {
  id: OrmId;
  /** The package that its decorators come from. */
  packageName: string;
  isFork(packageName: string): boolean;
  /** What `decorators` in the config file may name. */
  decoratorNames: readonly string[];
  /** Tests of a file's text, so that most files are never parsed. */
  mayDeclareEntities(text: string): boolean;
  mayDeclareDataSources(text: string): boolean;
  createReader(graph: Graph, source: Source): OrmReader;
  printEntities(drafts: Drafts, options: PrintOptions): PrintedEntities;
}

export interface OrmReader {
  entitiesIn(file: string): DeclarationRef[];
  entity(ref: DeclarationRef): Entity | undefined;
  dataSourcesIn(file: string, place: RunPlace): DataSourceFact[];
  createUnit(inputs: UnitInputs): UnitModel;
}

/** Where the application is taken to run. */
export interface RunPlace {
  cwd: string;
  env: Record<string, string>;
}

export interface DataSourceFact {
  name?: string;
  at: Span;
  dialect?: DialectId;
  /** A relative path in it is from the folder that the application runs in. */
  connection?: { url: string; at: Span };
  entities: EntityList;
  /** The ORM's own options, with only what is sure. */
  options: ObjectValue;
}

export interface EntityList {
  refs: DeclarationRef[];
  /** Absolute patterns over source files. */
  globs: string[];
  /** False when there may be more. */
  complete: boolean;
}

export type NamingChoice = "default" | "snake";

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
}
