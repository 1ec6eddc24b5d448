import { Range, Uri, window } from "vscode";
import type { Params } from "../../../server/src/protocol";
import type { Server } from "../server";

/** Asks for the position on the click, since the view may be several edits old. */
export async function goToCode(server: Server, target: Params<"entityLens/locate">): Promise<void> {
  const location = await server.request("entityLens/locate", target);
  const start = location?.range.start;
  const selection = start && new Range(start.line, start.character, start.line, start.character);
  await window.showTextDocument(Uri.parse(location?.uri ?? target.entity.uri), { selection });
}
