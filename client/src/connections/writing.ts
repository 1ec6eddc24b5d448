/** Writing is on for this window only, so that a choice made last week cannot surprise anyone. */
import { window } from "vscode";
import type { Server } from "../server";
import { pickConnection, type Target } from "./pick";

const ALLOW = "Allow Writing";

/** Whether writing is on afterwards. The server knows it by then. */
export async function allowWriting(server: Server, writable: Set<string>, target?: Target): Promise<boolean> {
  const connection = await pickConnection(server, target, {
    title: ALLOW,
    offers: ({ state, writable }) => state === "connected" && !writable,
    ifNone: "No connected database is read-only.",
  });
  if (!connection) return false;
  const { id, label, detail, state } = connection;
  if (connection.writable) return true;
  if (state === "offered") throw new Error(`${label} is not connected. Connect to it first.`);
  const consequence = "Forms and SQL consoles can then change its data, until you disconnect or reload the window.";
  const options = { modal: true, detail: `${detail}\n\n${consequence}` };
  if (!(await window.showWarningMessage(`Allow writing to ${label}?`, options, ALLOW))) return false;
  writable.add(id);
  await server.sendEditorState();
  return true;
}

export async function makeReadOnly(server: Server, writable: Set<string>, target?: Target): Promise<void> {
  const connection = await pickConnection(server, target, {
    title: "Make Read-Only",
    offers: ({ writable }) => writable,
    ifNone: "Every database is read-only.",
  });
  if (connection && writable.delete(connection.id)) await server.sendEditorState();
}
