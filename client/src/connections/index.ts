import { Disposable, workspace } from "vscode";
import type { Feature } from "../feature";
import type { Server } from "../server";
import { assignConnection } from "./assignment";
import { askAboutConfiguredServers, connect, disconnect } from "./connecting";
import { addConnection, editConnection, removeConnection } from "./editing";
import { enterPassword, testConnection } from "./login";
import { maskTraces } from "./masking";
import type { ConnectionStore } from "./store";
import { allowWriting, makeReadOnly } from "./writing";

export function startConnections(
  server: Server,
  store: ConnectionStore,
): Feature<
  | "entityLens.addConnection"
  | "entityLens.editConnection"
  | "entityLens.testConnection"
  | "entityLens.removeConnection"
  | "entityLens.assignConnection"
  | "entityLens.enterPassword"
  | "entityLens.connect"
  | "entityLens.disconnect"
  | "entityLens.allowWriting"
  | "entityLens.makeReadOnly"
> {
  maskTraces(server.log);
  async function unlock(): Promise<void> {
    await store.passwords.load((id) => server.log.warn(`The password of ${id} could not be read.`));
    await server.sendEditorState();
  }
  const onTrust = (): void => void unlock().catch((error: unknown) => server.log.warn("Connecting failed.", error));
  if (workspace.isTrusted && store.passwords.awaited().length > 0) onTrust();
  const listeners = Disposable.from(workspace.onDidGrantWorkspaceTrust(onTrust), askAboutConfiguredServers(server));
  return {
    commands: {
      "entityLens.addConnection": () => addConnection(server, store),
      "entityLens.editConnection": (clicked) => editConnection(server, store, clicked),
      "entityLens.testConnection": (clicked) => testConnection(server, clicked),
      "entityLens.removeConnection": (clicked) => removeConnection(server, store, clicked),
      "entityLens.assignConnection": (clicked) => assignConnection(server, store.saved, clicked),
      "entityLens.enterPassword": (clicked) => enterPassword(server, store, clicked),
      "entityLens.connect": (clicked) => connect(server, store, clicked),
      "entityLens.disconnect": (clicked) => disconnect(server, store, clicked),
      "entityLens.allowWriting": (clicked) => allowWriting(server, store.writable, clicked),
      "entityLens.makeReadOnly": (clicked) => makeReadOnly(server, store.writable, clicked),
    },
    dispose: () => listeners.dispose(),
  };
}
