import type { ClientCapabilities, WorkspaceEdit } from "vscode-languageserver/node";
import type { TextEdit } from "../model/change";
import type { FileEdits } from "../protocol";
import type { Documents } from "./documents";

export function fileEdits(edits: TextEdit[], documents: Documents): FileEdits[] {
  return [...new Set(edits.map(({ at }) => at.file))].map((file) => ({
    uri: documents.uriOf(file),
    version: documents.versionOf(file),
    edits: edits
      .filter(({ at }) => at.file === file)
      .map(({ at, text }) => ({ range: documents.rangeOf(at), newText: text })),
  }));
}

/** With versions, an editor refuses a fix that was worked out for an older text. */
export function workspaceEdit(files: FileEdits[], { workspace }: ClientCapabilities): WorkspaceEdit {
  if (!workspace?.workspaceEdit?.documentChanges) {
    return { changes: Object.fromEntries(files.map(({ uri, edits }) => [uri, edits])) };
  }
  return {
    documentChanges: files.map(({ uri, version = null, edits }) => ({ textDocument: { uri, version }, edits })),
  };
}
