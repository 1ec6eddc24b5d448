import { workspace, type Disposable } from "vscode";
import type { EditorState } from "../../server/src/protocol";
import type { Server } from "./server";

const CODE_LENS = "entityLens.codeLens.enabled";
const IMPLICIT_NAMES = "entityLens.inlayHints.implicitNames";

export function displaySettings(): Pick<EditorState, "codeLens" | "inlayHints"> {
  const settings = workspace.getConfiguration();
  return { codeLens: settings.get<boolean>(CODE_LENS), inlayHints: settings.get<boolean>(IMPLICIT_NAMES) };
}

export function followDisplaySettings(server: Server): Disposable {
  return workspace.onDidChangeConfiguration((change) => {
    if (![CODE_LENS, IMPLICIT_NAMES].some((setting) => change.affectsConfiguration(setting))) return;
    server.sendEditorState().catch((error: unknown) => server.log.warn("The settings could not be sent.", error));
  });
}
