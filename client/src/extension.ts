import { commands, type ExtensionContext } from "vscode";
import type { App } from "./app";
import { watchForOrm } from "./orm-detection";
import { commandIds } from "./command-ids";

let app: Promise<App> | undefined;

/** Loads and starts nothing until the workspace shows an ORM, or the user runs one of the commands. */
export function activate(context: ExtensionContext): void {
  const wake = (): Promise<App> => {
    detection.dispose();
    return (app ??= import("./app").then(({ startApp }) => startApp(context)));
  };
  const detection = watchForOrm(() => void wake());
  context.subscriptions.push(
    detection,
    ...commandIds.map((id) => commands.registerCommand(id, async (...args) => (await wake()).run(id, args))),
  );
}

export async function deactivate(): Promise<void> {
  await (await app)?.stop();
}
