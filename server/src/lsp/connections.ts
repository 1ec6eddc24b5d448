import type { Table } from "../model/schema";
import type { ConnectionRequests } from "../protocol";
import type { ConnectionSummary } from "../workspace/api";
import { signalOf } from "./cancellation";
import { connectionInfo, tableDetails, tableInfo } from "./catalogue";
import type { Handlers } from "./handlers";
import type { Project } from "./project";
import { uriOf } from "./uris";

export const connectionHandlers: Handlers<keyof ConnectionRequests> = {
  "entityLens/draftConnection": ({ workspace }, given) =>
    workspace.draftConnection("typed" in given ? given.typed : given.fields),
  "entityLens/testConnection": ({ workspace }, target, token) => workspace.testConnection(target, signalOf(token)),
  "entityLens/refresh": (project) => project.refresh().then(() => null),
  "entityLens/checkServers": ({ workspace }) => workspace.checkServers().then(() => null),
  "entityLens/connections": async ({ workspace }) => {
    await workspace.connect();
    return workspace.connections().map(connectionInfo);
  },
  "entityLens/locateConnection": (project, { connection }) => {
    const at = find(project, connection)?.at;
    return at ? project.documents.locationOf(at) : null;
  },
  "entityLens/tables": (project, { connection }) => tablesOf(project, connection).map(tableInfo),
  "entityLens/tableDetails": (project, { connection, table }) => {
    const found = tablesOf(project, connection).find((t) => t.name === table.name && t.schema === table.schema);
    return found ? tableDetails(found) : null;
  },
  "entityLens/tableMappings": (project, { connection }) => {
    project.announceNextChange();
    return project.workspace.mappedTables(connection).map(({ entities, ...mapping }) => ({
      entities: entities.map(({ unit, file, name }) => ({ unit, uri: uriOf(file), name })),
      ...mapping,
    }));
  },
};

function find({ workspace }: Project, connection: string): ConnectionSummary | undefined {
  return workspace.connections().find(({ id }) => id === connection);
}

function tablesOf(project: Project, connection: string): Table[] {
  return find(project, connection)?.schema?.tables ?? [];
}
