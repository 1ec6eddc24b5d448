/**
 * Definition, references and refactorings. There is no `renameProvider`: an editor takes one server's answer, and
 * ours would leave the code's own uses behind. One that can combine the two asks `entityLens/planRename`.
 */
import {
  CodeActionKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Connection,
} from "vscode-languageserver/node";
import type { Params, Result } from "../protocol";
import { fileEdits, workspaceEdit } from "./edits";
import type { Project } from "./project";
import { fileOf } from "./uris";

export const refactoringKinds = { extract: CodeActionKind.RefactorExtract, rewrite: CodeActionKind.RefactorRewrite };

export function answerNavigation(connection: Connection, project: Project, capabilities: ClientCapabilities): void {
  const { workspace, documents } = project;
  connection.onDefinition(({ textDocument, position }) => {
    const cursor = documents.cursorAt(textDocument.uri, position);
    const found = cursor ? workspace.navigation.definitions(cursor) : [];
    if (!capabilities.textDocument?.definition?.linkSupport) return found.map(({ to }) => documents.locationOf(to));
    return found.map(({ from, to }) => ({
      originSelectionRange: documents.rangeOf(from),
      targetUri: documents.uriOf(to.file),
      targetRange: documents.rangeOf(to),
      targetSelectionRange: documents.rangeOf(to),
    }));
  });
  connection.onReferences(({ textDocument, position, context }) => {
    const cursor = documents.cursorAt(textDocument.uri, position);
    const found = cursor ? workspace.navigation.references(cursor, context.includeDeclaration) : [];
    return found.map((at) => documents.locationOf(at));
  });
}

export function refactorings(
  { workspace, documents }: Project,
  { textDocument, range, context: { only } }: CodeActionParams,
  capabilities: ClientCapabilities,
): CodeAction[] {
  const file = fileOf(textDocument.uri);
  const isWanted = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
  if (file === undefined || !Object.values(refactoringKinds).some(isWanted)) return [];
  return workspace.navigation
    .refactorings(documents.spanOf(file, range))
    .map(({ title, kind, edits }) => ({
      title,
      kind: refactoringKinds[kind],
      edit: workspaceEdit(fileEdits(edits, documents), capabilities),
    }))
    .filter(({ kind }) => isWanted(kind));
}

export function renameStart(
  { workspace, documents }: Project,
  { uri, position }: Params<"entityLens/renameStart">,
): Result<"entityLens/renameStart"> {
  const cursor = documents.cursorAt(uri, position);
  const start = cursor && workspace.navigation.renameStart(cursor);
  if (!start) return null;
  return {
    range: documents.rangeOf(start.at),
    declaration: start.declaration && documents.locationOf(start.declaration),
    inQuery: start.inQuery,
  };
}

export function planRenameInQuery(
  { workspace, documents }: Project,
  { uri, position, newName }: Params<"entityLens/planRenameInQuery">,
): Result<"entityLens/planRenameInQuery"> {
  const cursor = documents.cursorAt(uri, position);
  const edits = cursor ? workspace.navigation.renameInQuery(cursor, newName) : [];
  return typeof edits === "string" ? { files: [], refusal: edits } : { files: fileEdits(edits, documents) };
}

export function planRename(
  { workspace, documents }: Project,
  { files }: Params<"entityLens/planRename">,
): Result<"entityLens/planRename"> {
  const given = files.flatMap(({ uri, edits }) => {
    const file = fileOf(uri);
    return file === undefined
      ? []
      : edits.map(({ range, newText }) => ({ at: documents.spanOf(file, range), text: newText }));
  });
  const { edits, keep, left } = workspace.navigation.planRename(given);
  return {
    files: fileEdits(edits, documents),
    keep: { names: keep.names, files: fileEdits(keep.edits, documents) },
    lost: keep.lost,
    left: left.map((at) => documents.locationOf(at)),
  };
}
