import { Disposable, window, workspace } from "vscode";
import type { Server } from "./server";

const SETTING = "entityLens.schemaCheck.interval";

export function schemaCheckInterval(): number | undefined {
  return workspace.getConfiguration().get<number>(SETTING);
}

/** The language server keeps the interval. Only the editor knows when the user comes back from running a migration. */
export function scheduleSchemaChecks(server: Server): Disposable {
  const logError = (error: unknown): void => server.log.warn("The databases could not be checked.", error);
  let wasFocused = window.state.focused;
  return Disposable.from(
    // This also fires when the user pauses and resumes typing.
    window.onDidChangeWindowState(({ focused }) => {
      const isBack = focused && !wasFocused;
      wasFocused = focused;
      if (isBack && server.state === "running") server.request("entityLens/checkServers", {}).catch(logError);
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) server.sendEditorState().catch(logError);
    }),
  );
}
