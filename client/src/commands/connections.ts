import { commands, ProgressLocation, Uri, window, workspace } from "vscode";
import type { SavedConnections } from "../saved-connections";
import type { Server } from "../server";
import type { DatabaseNode } from "../views/data-sources";
import { count, withoutIcons } from "../wording";
import { requireTrust } from "./trust";

export async function addConnection(server: Server, saved: SavedConnections): Promise<void> {
  requireTrust();
  const picked = await window.showOpenDialog({
    title: "Add Connection: choose a SQLite file",
    openLabel: "Connect",
    defaultUri: workspace.workspaceFolders?.[0]?.uri,
  });
  if (!picked?.[0]) return;

  const url = `sqlite:${picked[0].fsPath}`;
  const tested = await window.withProgress({ location: ProgressLocation.Window, title: "Connecting" }, () =>
    server.request("entityLens/testConnection", { url }),
  );
  if (tested.state !== "connected") throw new Error(tested.error ?? `Cannot open ${tested.detail}.`);

  const units = await pickUnits(server, tested.label);
  if (!units) return;
  // A SQLite connection's id is its URL in the one spelling that the server uses.
  await saved.add({ url: tested.id, units });
  await server.sendEditorState();
  await commands.executeCommand("entityLens.dataSources.focus");
}

async function pickUnits(server: Server, database: string): Promise<string[] | undefined> {
  const units = await server.request("entityLens/units", {});
  if (units.length <= 1) return units.map(({ id }) => id);
  const items = units.map(({ id, name, root, entities, connection }) => {
    const current = server.connections.find((candidate) => candidate.id === connection);
    const size = count(entities.length, "entity", "entities");
    return {
      id,
      label: withoutIcons(name),
      description: withoutIcons(current ? `${size}, now checked against ${current.label}` : size),
      detail: withoutIcons(workspace.asRelativePath(Uri.parse(root))),
    };
  });
  const picked = await window.showQuickPick(items, {
    title: `Check which entities against ${database}?`,
    placeHolder: "Tick none to only browse it",
    canPickMany: true,
  });
  return picked?.map(({ id }) => id);
}

export async function removeConnection(server: Server, saved: SavedConnections, clicked?: DatabaseNode): Promise<void> {
  const url = clicked?.connection ?? (await pickSaved(server, saved));
  if (url === undefined) return;
  await saved.remove(url);
  await server.sendEditorState();
}

async function pickSaved(server: Server, saved: SavedConnections): Promise<string | undefined> {
  const items = saved.list().map(({ url }) => {
    const known = server.connections.find(({ id }) => id === url);
    return { url, label: withoutIcons(known?.label ?? url), description: known && withoutIcons(known.detail) };
  });
  if (items.length === 0) {
    void window.showInformationMessage("You have added no connection. Those that the project names cannot be removed.");
    return undefined;
  }
  const options = { title: "Remove Connection", placeHolder: "The database itself is not touched" };
  return (await window.showQuickPick(items, options))?.url;
}
