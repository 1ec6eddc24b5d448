import { Graph } from "../../server/src/incremental/graph";
import { createFiles } from "../../server/src/workspace/files/files";
import { createProject } from "../../server/src/workspace/project";
import { createUnits } from "../../server/src/workspace/units/units";

/** The engine below the facade, for tests of what it reads and implies. */
export function analyse(dir, overrides = {}) {
  const graph = new Graph();
  const files = createFiles(graph, [dir]);
  const project = createProject(graph, files);
  const units = createUnits(graph, project, graph.variable([]), overrides);
  const tables = () =>
    units.all().flatMap(({ id, members }) => {
      const unit = units.modelOf(id);
      return members.flatMap((ref) => unit.entity(ref) ?? []).flatMap((entity) => unit.tablesOf(entity));
    });
  return { graph, files, project, units, tables };
}
