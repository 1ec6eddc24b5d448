/** From a table to its entity, and back. */
import { Uri, window, workspace } from "vscode";
import type { EntityKey, TableName } from "../../../server/src/protocol";
import { goToCode } from "../commands/go-to-code";
import type { Server } from "../server";
import { withoutIcons } from "../wording";
import type { TableNode } from "./table-list";

/** Asks only when several map it. */
export async function entityOfTable({ mapping, label }: Partial<TableNode>): Promise<EntityKey | undefined> {
  const entities = new Map(mapping?.entities.map((entity) => [`${entity.uri} ${entity.name}`, entity]));
  if (entities.size <= 1) return mapping?.entities[0];
  const items = [...entities.values()].map((entity) => ({
    entity,
    label: `$(symbol-class) ${withoutIcons(entity.name)}`,
    description: withoutIcons(workspace.asRelativePath(Uri.parse(entity.uri))),
  }));
  return (await window.showQuickPick(items, { placeHolder: `Which entity of ${label}?` }))?.entity;
}

export async function goToEntity(server: Server, clicked: Partial<TableNode> = {}): Promise<void> {
  const entity = await entityOfTable(clicked);
  if (entity) await goToCode(server, { entity });
}

/** Throws a readable error where there is none. */
export async function tableOfEntity(
  server: Server,
  entity: EntityKey,
): Promise<{ connection: string; table: TableName }> {
  const { unit, uri, name } = entity;
  const connection = server.connections.find(({ units }) => units.includes(unit));
  if (!connection) throw new Error(`${name} has no database. Add a connection first.`);
  const { id, label, state } = connection;
  if (state !== "connected" && state !== "stale") throw new Error(`${label} is not connected.`);
  const mappings = await server.request("entityLens/tableMappings", { connection: id });
  const path = Uri.parse(uri).fsPath;
  const isIt = (other: EntityKey): boolean => other.name === name && Uri.parse(other.uri).fsPath === path;
  const found = mappings.find(({ entities, isLink }) => !isLink && entities.some(isIt));
  if (!found) throw new Error(`No table of ${label} is known to be that of ${name}.`);
  return { connection: id, table: found.table };
}
