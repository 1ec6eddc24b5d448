import { createUsage } from "../../server/src/workspace/usage";
import { analyse } from "./implied";

/** The analysis of a folder's code, without the rules. */
export function usageOf(dir) {
  const { graph, files, project, units } = analyse(dir);
  return createUsage(graph, files, project, units);
}
