import { createHash } from "node:crypto";
import { LSPErrorCodes, ResponseError, type Connection } from "vscode-languageserver/node";
import type { EntityKey, Params, PropertyInfo, Requests, UnitInfo } from "../protocol";
import type { EntitySummary, PropertySummary, UnitSummary } from "../workspace/api";
import { connectionHandlers } from "./connections";
import { planEntityUpdate, planMigration } from "./drift";
import { generationHandlers } from "./generation";
import type { Handlers } from "./handlers";
import { planRename, planRenameInQuery, renameStart } from "./navigation";
import type { Project } from "./project";
import { rowHandlers } from "./rows";
import { sqlConsoleHandlers } from "./sql-console";
import { diagramHandlers } from "./diagram";
import { scaffoldHandlers } from "./scaffolds";
import { fileOf, uriOf } from "./uris";

const handlers: Handlers = {
  ...connectionHandlers,
  ...generationHandlers,
  ...scaffoldHandlers,
  ...diagramHandlers,
  ...sqlConsoleHandlers,
  ...rowHandlers,
  "entityLens/setEditorState": (project, state) => project.setEditorState(state).then(() => null),
  "entityLens/units": (project) => project.checking.onceRead(() => project.units().map(unitInfo))(undefined),
  "entityLens/properties": (project, { entity }) => findEntity(project, entity)?.properties.map(propertyInfo) ?? [],
  "entityLens/locate": (project, { entity, property }) => {
    const found = findEntity(project, entity);
    const target = found?.properties.find(({ path }) => path === property) ?? found;
    return target ? project.documents.locationOf(target.at) : null;
  },
  "entityLens/entitiesAt": entitiesAt,
  "entityLens/planEntityUpdate": planEntityUpdate,
  "entityLens/planMigration": planMigration,
  "entityLens/renameStart": renameStart,
  "entityLens/planRename": planRename,
  "entityLens/planRenameInQuery": planRenameInQuery,
  "entityLens/dialects": ({ workspace }) => workspace.dialects(),
  "entityLens/ddl": ({ workspace }, { unit, dialect }) => {
    const { text, omissions } = workspace.ddl(unit, dialect);
    return { text, omissions: omissions.length };
  },
};

export function answerRequests(connection: Connection, project: Project): void {
  const answer = <M extends keyof Requests>(method: M): void => {
    connection.onRequest(method, async (params: Params<M>, token) => {
      try {
        return await handlers[method](project, params, token);
      } catch (error) {
        if (token.isCancellationRequested) return new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
        // Left to the library, the message that the user reads would start with the method's name.
        return new ResponseError(LSPErrorCodes.RequestFailed, error instanceof Error ? error.message : String(error));
      }
    });
  };
  (Object.keys(handlers) as (keyof Requests)[]).forEach(answer);
}

function unitInfo({ id, name, root, dialect, connection, entities }: UnitSummary): UnitInfo {
  const properties = JSON.stringify(entities.map((entity) => entity.properties.map(propertyInfo)));
  return {
    id,
    name,
    root: uriOf(root),
    dialect,
    connection,
    entities: entities.map(({ name, kind, table, at }) => ({ name, kind, table, uri: uriOf(at.file) })),
    propertiesDigest: createHash("sha1").update(properties).digest("base64"),
  };
}

function propertyInfo({ path, kind, primary, columns, type }: PropertySummary): PropertyInfo {
  return { path, kind, primary, columns, type };
}

function findEntity(project: Project, key: EntityKey): EntitySummary | undefined {
  const file = fileOf(key.uri);
  const unit = project.units().find(({ id }) => id === key.unit);
  return unit?.entities.find(({ name, at }) => name === key.name && at.file === file);
}

function entitiesAt(project: Project, { uri, position }: Params<"entityLens/entitiesAt">): EntityKey[] {
  const cursor = project.documents.cursorAt(uri, position);
  if (!cursor) return [];
  const { file, start } = cursor;
  const inFile = project
    .units()
    .flatMap(({ id, entities }) => entities.filter(({ at }) => at.file === file).map((entity) => ({ id, entity })));
  const around = inFile.filter(({ entity: { extent } }) => extent.start <= start && start <= extent.end);
  return (around.length > 0 ? around : inFile).map(({ id, entity }) => ({ unit: id, uri, name: entity.name }));
}
