import type { ClientCapabilities, Connection } from "vscode-languageserver/node";
import type { EditorState } from "../protocol";
import { followDisk } from "./disk-changes";
import type { Project } from "./project";
import { fileOf, filesOf } from "./uris";

/**
 * Tells the engine of every change to buffers, files and folders.
 * Returns the part that must wait until the editor has said `initialized`.
 */
export function followChanges(
  connection: Connection,
  project: Project,
  initialFolders: string[],
  { workspace: supported }: ClientCapabilities,
  { watchFiles }: EditorState,
): () => void {
  followBuffers(connection, project);
  const disk = followDisk(connection, project);
  return () => {
    if (supported?.workspaceFolders) followFolders(connection, project, initialFolders, disk.foldersChanged);
    disk.start(!watchFiles && supported?.didChangeWatchedFiles?.dynamicRegistration === true);
  };
}

function followBuffers(connection: Connection, project: Project): void {
  const { documents, workspace } = project;
  const change = (uri: string, apply: (file: string) => void): void => {
    const file = fileOf(uri);
    if (file === undefined) return;
    apply(file);
    project.changed();
  };
  connection.onDidOpenTextDocument(({ textDocument }) =>
    change(textDocument.uri, (file) => documents.open(file, textDocument)),
  );
  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) =>
    change(textDocument.uri, (file) => documents.edit(file, contentChanges, textDocument.version)),
  );
  connection.onDidCloseTextDocument(({ textDocument }) => change(textDocument.uri, (file) => documents.close(file)));
  // A watcher may be late, or blind to the folder.
  connection.onDidSaveTextDocument(({ textDocument }) =>
    change(textDocument.uri, (file) => workspace.filesChanged([file])),
  );
}

function followFolders(connection: Connection, project: Project, initialFolders: string[], onChange: () => void): void {
  const folders = new Set(initialFolders);
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    for (const folder of filesOf(removed.map(({ uri }) => uri))) folders.delete(folder);
    for (const folder of filesOf(added.map(({ uri }) => uri))) folders.add(folder);
    project.workspace.setFolders([...folders]);
    onChange();
    project.changed();
  });
}
