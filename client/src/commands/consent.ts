/** Opening and closing the servers that the project names. */
import { commands, Disposable, window, workspace } from "vscode";
import type { ConnectionInfo } from "../../../server/src/protocol";
import type { Consents } from "../consents";
import type { Server } from "../server";
import type { DatabaseNode } from "../views/data-sources";
import { withoutIcons, withoutLinks } from "../wording";
import { requireTrust } from "./trust";

type Target = Pick<DatabaseNode, "connection">;

export async function connect(server: Server, consents: Consents, clicked?: Target): Promise<void> {
  requireTrust();
  const offered = server.connections.filter(({ consent }) => consent && consent !== "given");
  const id = clicked?.connection ?? (await pick(offered, "Connect", "No database is waiting to be connected."));
  if (id === undefined) return;
  await consents.set(id, true);
  await server.sendEditorState();
}

export async function disconnect(server: Server, consents: Consents, clicked?: Target): Promise<void> {
  const open = server.connections.filter(({ consent }) => consent === "given");
  const id = clicked?.connection ?? (await pick(open, "Disconnect", "No database server is connected."));
  if (id === undefined) return;
  await consents.set(id, false);
  await server.sendEditorState();
}

/** Shows even a single choice, so that nobody connects without seeing the host. */
async function pick(connections: ConnectionInfo[], title: string, ifNone: string): Promise<string | undefined> {
  if (connections.length === 0) return void window.showInformationMessage(ifNone);
  const items = connections.map(({ id, label, detail }) => ({
    id,
    label: `$(database) ${withoutIcons(label)}`,
    description: withoutIcons(detail),
  }));
  return (await window.showQuickPick(items, { title, placeHolder: "Which database?" }))?.id;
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
