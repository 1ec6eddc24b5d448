/** Testing a connection, and giving it a password. */
import { commands, ProgressLocation, window } from "vscode";
import type { ConnectionInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { asPlainText, count, withoutLinks } from "../wording";
import { pickConnection, type Target } from "./pick";
import type { ConnectionStore } from "./store";

export function isServer({ dialect }: ConnectionInfo): boolean {
  return dialect !== "sqlite";
}

export async function testConnection(server: Server, target?: Target): Promise<void> {
  const choice = { title: "Test Connection", offers: () => true, ifNone: "There is no connection to test." };
  const connection = await pickConnection(server, target, choice);
  if (!connection) return;
  const { id, detail } = connection;
  const title = withoutLinks(`Connecting to ${detail}…`);
  const test = await window.withProgress(
    { location: ProgressLocation.Notification, title, cancellable: true },
    (_, token) =>
      server.request("entityLens/testConnection", { connection: id }, token).then(
        (result) => (token.isCancellationRequested ? undefined : result),
        (error: unknown) => (token.isCancellationRequested ? undefined : Promise.reject(error)),
      ),
  );
  if (!test) return;
  if (test.error === undefined) {
    const found = count(test.tables ?? 0, "table or view", "tables and views");
    return void window.showInformationMessage(withoutLinks(`${detail} can be read. It has ${found}.`));
  }
  const [cure, command] = test.needsPassword
    ? ["Enter Password…", "entityLens.enterPassword"]
    : ["Edit Connection…", "entityLens.editConnection"];
  void window
    .showErrorMessage(withoutLinks(test.error), cure)
    .then((chosen) => chosen && commands.executeCommand(command, { connection: id }));
}

/** Asks again for as long as the server refuses. It works for the project's connections too, whose files stay as they are. */
export async function enterPassword(server: Server, store: ConnectionStore, target?: Target): Promise<void> {
  const choice = { title: "Enter Password", offers: isServer, ifNone: "There is no database server." };
  const connection = await pickConnection(server, target, choice);
  if (!connection || !isServer(connection)) return;
  const { id, detail } = connection;
  const earlier = store.passwords.all()[id] ?? {};
  let prompt = "It is kept in VS Code's secret storage. Leave it empty to forget the stored one.";
  for (;;) {
    const options = { title: `Password for ${detail}`, prompt, password: true, ignoreFocusOut: true };
    const password = await window.showInputBox(options);
    const isRepeated = password !== undefined && password === store.passwords.all()[id]?.password;
    await store.passwords.set(id, password === undefined ? earlier : { ...earlier, password: password || undefined });
    await window.withProgress({ location: { viewId: "entityLens.dataSources" } }, async () => {
      // A refused login is not tried again unasked.
      await (isRepeated ? server.request("entityLens/refresh", {}) : server.sendEditorState());
    });
    const now = (await server.request("entityLens/connections", {})).find((each) => each.id === id);
    if (!password || !now?.needsPassword) return;
    prompt = asPlainText(now.error ?? prompt);
  }
}
