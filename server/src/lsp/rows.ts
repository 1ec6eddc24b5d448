import type { RowRequests, RowSet } from "../protocol";
import type { RowSet as EngineRowSet } from "../workspace/rows";
import { signalOf } from "./cancellation";
import type { Handlers } from "./handlers";
import type { Project } from "./project";
import { fileOf } from "./uris";

export const rowHandlers: Handlers<keyof RowRequests> = {
  "entityLens/rows": (project, { set, ...request }, token) =>
    project.workspace.rows.page(setOf(project, set), request, signalOf(token)),
  "entityLens/countRows": (project, { set }, token) =>
    project.workspace.rows.count(setOf(project, set), signalOf(token)),
  "entityLens/rowChoices": (project, { set, ...request }, token) =>
    project.workspace.rows.choices(setOf(project, set), request, signalOf(token)),
  "entityLens/planRowChange": (project, { set, change }) => project.workspace.rows.plan(setOf(project, set), change),
  "entityLens/applyRowChange": ({ workspace }, { plan }) => workspace.rows.apply(plan),
  "entityLens/startRowExport": (project, { set, order }) =>
    project.workspace.rows.startExport(setOf(project, set), order),
  "entityLens/readRowExport": ({ workspace }, { id }) => workspace.rows.readExport(id),
  "entityLens/endRowExport": ({ workspace }, { id }) => workspace.rows.endExport(id).then(() => null),
};

function setOf({ workspace }: Project, { source, ...rest }: RowSet): EngineRowSet {
  if (!("entity" in source)) return { source, ...rest };
  const { unit, uri, name } = source.entity;
  const connection = workspace.connections().find(({ units }) => units.includes(unit))?.id;
  if (connection === undefined)
    throw new Error(`${name} has no database. Add a connection, and assign it to its unit.`);
  return { source: { connection, entity: { unit, name, file: fileOf(uri) ?? uri } }, ...rest };
}
