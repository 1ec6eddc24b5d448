import { commands, window, workspace } from "vscode";
import type { ConnectionInfo } from "../../../server/src/protocol";
import { requireTrust } from "../commands/trust";
import { pickConnection, type Target } from "../connections/pick";
import type { Server } from "../server";
import { type Consoles, nameOf, type SqlConsole } from "./consoles";
import { levelName } from "./wording";

export function requireConsole(consoles: Consoles): SqlConsole {
  requireTrust();
  const console = consoles.active();
  if (!console) throw new Error('Open a SQL document first, or run "Entity Lens: New SQL Console".');
  return console;
}

/** Choosing a server that is not connected, with its host in sight, connects to it. */
async function pick(server: Server, target?: Target): Promise<ConnectionInfo | undefined> {
  await server.request("entityLens/connections", {});
  const ifNone = 'There is no database to run SQL on. Run "Entity Lens: Add Connection…".';
  const picked = await pickConnection(server, target, { title: "SQL Connection", offers: () => true, ifNone });
  if (picked?.state === "offered") await commands.executeCommand("entityLens.connect", { connection: picked.id });
  return picked;
}

export async function newConsole(server: Server, consoles: Consoles, clicked?: Target): Promise<void> {
  requireTrust();
  const picked = await pick(server, clicked ?? { connection: consoles.connectionOf({})?.id });
  if (!picked) return;
  const document = await workspace.openTextDocument({ language: "sql" });
  consoles.update(consoles.of(document.uri), { connection: picked.id, isolation: undefined });
  await window.showTextDocument(document);
}

export async function chooseConnection(
  server: Server,
  consoles: Consoles,
  console: SqlConsole,
): Promise<string | undefined> {
  if (console.transaction || console.running) {
    const cure = console.running ? "Wait for its statement, or cancel it" : "Commit or roll back its transaction";
    throw new Error(`${nameOf(console)} is using its connection. ${cure}, before you choose another.`);
  }
  const connection = (await pick(server))?.id;
  if (connection !== undefined && connection !== console.connection) {
    consoles.update(console, { connection, isolation: undefined, last: undefined });
  }
  return connection;
}

/** Asks if it must. From then on the document keeps it, whatever connections come and go. */
export async function connectionFor(
  server: Server,
  consoles: Consoles,
  console: SqlConsole,
): Promise<string | undefined> {
  if (consoles.connectionOf(console)?.state !== "connected") await server.request("entityLens/connections", {});
  const known = consoles.connectionOf(console);
  if (!known || known.state === "offered") return chooseConnection(server, consoles, console);
  if (console.connection === undefined) consoles.update(console, { connection: known.id });
  return known.id;
}

export async function chooseIsolationLevel(server: Server, consoles: Consoles, console: SqlConsole): Promise<void> {
  const connection = await connectionFor(server, consoles, console);
  if (connection === undefined) return;
  const levels = await server.request("entityLens/isolationLevels", { connection });
  const items = [undefined, ...levels].map((isolation) => ({
    isolation,
    label: isolation ? levelName(isolation) : "The database's default",
    description: isolation === console.isolation ? "current" : undefined,
  }));
  const placeHolder = console.transaction
    ? "For the next transaction. The open one keeps its level"
    : `For the transactions of ${nameOf(console)}`;
  const picked = await window.showQuickPick(items, { title: "Isolation Level", placeHolder });
  if (picked) consoles.update(console, { isolation: picked.isolation });
}
