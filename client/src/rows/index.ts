import { commands, type WebviewPanel } from "vscode";
import type { EntityKey, RowSource, TableName } from "../../../server/src/protocol";
import { pickEntity } from "../commands/entity-pick";
import { requireTrust } from "../commands/trust";
import { pickConnection } from "../connections/pick";
import type { Feature, Services } from "../feature";
import { connectionOf, createRowsPanel } from "./panel";

interface Clicked {
  connection?: string;
  table?: TableName;
  entity?: EntityKey;
}

export function startRows(services: Services): Feature<"entityLens.openData"> {
  const panels = new Map<string, WebviewPanel>();

  /** Only what names the rows, since a tree's node holds much else. */
  async function sourceOf({ connection, table, entity }: Clicked): Promise<RowSource | undefined> {
    if (connection !== undefined && table) return { connection, table: { schema: table.schema, name: table.name } };
    const chosen = entity ?? (await pickEntity(services.server, "Open Data"));
    return chosen && { entity: { unit: chosen.unit, uri: chosen.uri, name: chosen.name } };
  }

  /** Choosing a server that is not connected, with its host in sight, connects to it. */
  async function mayOpen(source: RowSource): Promise<boolean> {
    const waiting = connectionOf(services.server, source);
    if (waiting?.state !== "offered") return true;
    const choice = { title: "Connect and Open Data", ifNone: "That connection no longer exists." };
    const picked = await pickConnection(services.server, undefined, {
      ...choice,
      offers: ({ id }) => id === waiting.id,
    });
    if (picked) await commands.executeCommand("entityLens.connect", { connection: picked.id });
    return picked !== undefined;
  }

  async function openData(clicked?: Clicked): Promise<void> {
    requireTrust();
    const source = await sourceOf(clicked ?? {});
    if (!source || !(await mayOpen(source))) return;
    const key = JSON.stringify(source);
    if (panels.has(key)) return panels.get(key)!.reveal();
    const panel = createRowsPanel(services, source);
    panels.set(key, panel);
    panel.onDidDispose(() => panels.delete(key));
  }

  return {
    commands: { "entityLens.openData": openData },
    dispose: () => panels.forEach((panel) => panel.dispose()),
  };
}
