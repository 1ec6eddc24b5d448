import { Uri, window } from "vscode";
import type { Params, SourceLocation } from "../../../server/src/protocol";
import { startOf } from "../ranges";
import type { Server } from "../server";

/** Asks for the position on the click, since the view may be several edits old. */
export async function goToCode(server: Server, target: Params<"entityLens/locate">): Promise<void> {
  const location = await server.request("entityLens/locate", target);
  if (location) await showLocation(location);
  else await window.showTextDocument(Uri.parse(target.entity.uri));
}

export async function showLocation({ uri, range }: SourceLocation): Promise<void> {
  await window.showTextDocument(Uri.parse(uri), { selection: startOf(range) });
}
