import type { ClientCapabilities, CodeAction, CodeActionParams } from "vscode-languageserver/node";
import { fileEdits, workspaceEdit } from "./edits";
import type { Project } from "./project";
import { fileOf } from "./uris";

export const fixAllKind = "source.fixAll.entityLens";

/** Given only when asked for by kind, since it is too much work for each move of the cursor. */
export function fixAllActions(
  { workspace, documents }: Project,
  { textDocument, context }: CodeActionParams,
  capabilities: ClientCapabilities,
): CodeAction[] {
  const file = fileOf(textDocument.uri);
  if (file === undefined || !context.only?.some((kind) => `${fixAllKind}.`.startsWith(`${kind}.`))) return [];
  const { edits } = workspace.fixAll(file);
  if (edits.length === 0) return [];
  const edit = workspaceEdit(fileEdits(edits, documents), capabilities);
  return [{ title: "Make all safe Entity Lens fixes", kind: fixAllKind, edit }];
}
