import type { Graph } from "../incremental/graph";
import type { RuleContext } from "../rules/rules";
import type { Files } from "./files/files";
import type { Project } from "./project";
import type { Units } from "./units/units";

/** The parts behind the facade, for the features that are built on them. */
export interface Engine {
  graph: Graph;
  files: Files;
  project: Project;
  units: Units;
  contextOf(unit: string): RuleContext;
}
