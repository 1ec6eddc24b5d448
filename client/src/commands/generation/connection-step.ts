import { commands, window } from "vscode";
import type { ConnectionInfo } from "../../../../server/src/protocol";
import { connectionItem } from "../../connections/pick";
import type { Server } from "../../server";
import { connectionHealth, withoutLinks } from "../../wording";
import { ask, type Answer, type Position } from "../steps";
import { createPicker } from "./inputs";

/** Those that are open, or only wait for consent. With none, it tells the user why. */
export async function usableConnections(server: Server): Promise<ConnectionInfo[]> {
  const known = await server.request("entityLens/connections", {});
  const usable = known.filter(({ state }) => state === "connected" || state === "offered");
  if (usable.length === 0) {
    void offerToConnect(known[0] ? connectionHealth(known[0]) : "There is no database to generate entities from.");
  }
  return usable;
}

async function offerToConnect(reason: string): Promise<void> {
  if (await window.showWarningMessage(withoutLinks(reason), "Add Connection…")) {
    await commands.executeCommand("entityLens.addConnection");
  }
}

/** Choosing a server that is not connected, with its host in sight, connects to it. */
export async function askForConnection(
  server: Server,
  connections: ConnectionInfo[],
  earlier: string | undefined,
  position: Position,
): Promise<Answer<string>> {
  const current = (id: string): ConnectionInfo | undefined => server.connections.find((each) => each.id === id);
  const items = connections.map((connection) => ({
    id: connection.id,
    ...connectionItem(connection),
    detail:
      current(connection.id)?.state === "offered"
        ? "Not connected. Choose it to connect and read its schema."
        : undefined,
  }));
  const picker = createPicker("Connection", "From which database?", items);
  if (earlier !== undefined) picker.activeItems = items.filter(({ id }) => id === earlier);
  return ask(picker, position, async () => {
    const connection = picker.selectedItems[0]?.id;
    if (connection === undefined || current(connection)?.state !== "offered") return connection;
    picker.busy = true;
    await commands.executeCommand("entityLens.connect", { connection });
    return connection;
  });
}
