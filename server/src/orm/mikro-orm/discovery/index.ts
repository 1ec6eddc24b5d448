// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Graph } from "../../../incremental/graph";
import type { Source } from "../../../source/source";
import type { OrmReader } from "../../orm";
export function mayDeclareDataSources(text: string): boolean {
  return false;
}
export function createDiscovery(graph: Graph, source: Source): Pick<OrmReader, "dataSourcesIn" | "dataSourcesBeside"> {
  return { dataSourcesIn: () => [], dataSourcesBeside: () => [] };
}
