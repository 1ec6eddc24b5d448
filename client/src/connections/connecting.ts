/** Opening and closing databases. The choice is remembered for the workspace. */
import { commands, Disposable, window, workspace } from "vscode";
import type { ConnectionInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { withoutLinks } from "../wording";
import { pickConnection, type Target } from "./pick";
import type { ConnectionStore } from "./store";

export async function connect(server: Server, store: ConnectionStore, target?: Target): Promise<void> {
  const connection = await pickConnection(server, target, {
    title: "Connect",
    offers: ({ state }) => state === "offered",
    ifNone: "No database is waiting to be connected.",
  });
  if (!connection) return;
  await store.consents.set(connection.id, true);
  await server.sendEditorState();
}

export async function disconnect(server: Server, store: ConnectionStore, target?: Target): Promise<void> {
  const connection = await pickConnection(server, target, {
    title: "Disconnect",
    offers: ({ state }) => state !== "offered",
    ifNone: "No database is connected.",
  });
  if (!connection) return;
  store.writable.delete(connection.id);
  await store.consents.set(connection.id, false);
  await server.sendEditorState();
}

/** Asks about each server in `entity-lens.json`. A question that is closed unanswered returns with the next window. */
export function askAboutConfiguredServers(server: Server): Disposable {
  const asked = new Set<string>();
  const ask = async ({ id, dialect, detail }: ConnectionInfo): Promise<void> => {
    asked.add(id);
    const answer = await window.showInformationMessage(
      `entity-lens.json names the ${dialect} database ${withoutLinks(detail)}. Connect to read its schema?`,
      "Connect",
      "Don't Connect",
    );
    if (answer === undefined) return;
    await commands.executeCommand(`entityLens.${answer === "Connect" ? "connect" : "disconnect"}`, { connection: id });
  };
  // The file is read as it is typed, and each half-written host would otherwise get a question.
  const askAll = (): void => {
    const isEditing = workspace.textDocuments.some(
      ({ uri, isDirty }) => isDirty && uri.path.endsWith("/entity-lens.json"),
    );
    if (!workspace.isTrusted || isEditing) return;
    for (const connection of server.connections) {
      const { id, source, consent } = connection;
      if (source === "config" && consent === "unasked" && !asked.has(id)) void ask(connection);
    }
  };
  return Disposable.from(
    server.onDidChange(askAll),
    workspace.onDidSaveTextDocument(askAll),
    workspace.onDidGrantWorkspaceTrust(askAll),
  );
}
