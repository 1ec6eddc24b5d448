import type { Disposable, ExtensionContext } from "vscode";
import type { CommandId } from "./command-ids";
import type { Server } from "./server";

export interface Services {
  context: ExtensionContext;
  server: Server;
}

/** A part of the extension that keeps state between its commands. */
export interface Feature<Ids extends CommandId> extends Disposable {
  commands: Record<Ids, (...args: never[]) => unknown>;
}
