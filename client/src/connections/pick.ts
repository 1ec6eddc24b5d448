import { window, type QuickPickItem } from "vscode";
import type { ConnectionInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { placeOf, withoutIcons } from "../wording";

/** What a command is given: a node of Data Sources, or an id from another command. */
export interface Target {
  connection?: string;
}

interface Choice {
  title: string;
  offers: (connection: ConnectionInfo) => boolean;
  ifNone: string;
}

export function connectionItem(connection: ConnectionInfo, icon = "database"): QuickPickItem {
  return {
    label: `$(${icon}) ${withoutIcons(connection.label)}`,
    description: withoutIcons(placeOf(connection) ?? ""),
  };
}

/** The connection that was clicked. Otherwise it shows even a single choice, so that nobody acts without seeing the host. */
export async function pickConnection(
  server: Server,
  target: Target | undefined,
  { title, offers, ifNone }: Choice,
): Promise<ConnectionInfo | undefined> {
  const all = server.connections;
  if (target?.connection !== undefined) {
    const found = all.find(({ id }) => id === target.connection);
    if (!found) throw new Error("That connection no longer exists.");
    return found;
  }
  const items = all.filter(offers).map((connection) => ({ connection, ...connectionItem(connection) }));
  if (items.length === 0) return void window.showInformationMessage(ifNone);
  const options = { title, placeHolder: "Which database?", matchOnDescription: true };
  return (await window.showQuickPick(items, options))?.connection;
}
