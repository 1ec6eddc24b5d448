import { Graph } from "../../server/src/incremental/graph";
import { createFiles } from "../../server/src/workspace/files";
import { createProject } from "../../server/src/workspace/project";
import { createUnits } from "../../server/src/workspace/units";
import { createUsage } from "../../server/src/workspace/usage";

/** The analysis of a folder's code, without the rules. */
export function usageOf(dir) {
  const graph = new Graph();
  const files = createFiles(graph, [dir]);
  const project = createProject(graph, files);
  return createUsage(graph, files, project, createUnits(graph, project, graph.variable([])));
}
