import {
  DidChangeWatchedFilesNotification,
  WatchKind,
  type ClientCapabilities,
  type Connection,
  type FileSystemWatcher,
} from "vscode-languageserver/node";
import type { Project } from "./project";
import { fileOf, filesOf } from "./uris";

const watchers: FileSystemWatcher[] = [
  // A folder that is moved or deleted gives one event, under a name that no narrower pattern would match.
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
  ...[
    "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}",
    "**/{package,entity-lens,ormconfig}.json",
    "**/tsconfig*.json",
    "**/{.swcrc,nest-cli.json,deno.json,deno.jsonc}",
    "**/.env*",
    "**/.gitignore",
  ].map((globPattern) => ({ globPattern, kind: WatchKind.Change })),
];

/** Comes and goes with every commit or transaction, and could be a deleted folder for all that the engine knows. */
const noise = /\/\.git\/|\.\w+-(journal|wal|shm)$/;

/**
 * Tells the engine of every change to buffers, files and folders.
 * Returns the part that must wait until the editor has said `initialized`.
 */
export function followChanges(
  connection: Connection,
  project: Project,
  initialFolders: string[],
  { workspace: supported }: ClientCapabilities,
): () => void {
  followBuffers(connection, project);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const files = filesOf(changes.map(({ uri }) => uri)).filter((file) => !noise.test(file));
    if (files.length === 0) return;
    project.workspace.filesChanged(files);
    project.changed();
  });
  return () => {
    if (supported?.workspaceFolders) followFolders(connection, project, initialFolders);
    if (supported?.didChangeWatchedFiles?.dynamicRegistration) {
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(project.logError);
    }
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
  // For editors that watch no files, this is the only word that the disk has changed.
  connection.onDidSaveTextDocument(({ textDocument }) =>
    change(textDocument.uri, (file) => workspace.filesChanged([file])),
  );
}

function followFolders(connection: Connection, project: Project, initialFolders: string[]): void {
  const folders = new Set(initialFolders);
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    for (const folder of filesOf(removed.map(({ uri }) => uri))) folders.delete(folder);
    for (const folder of filesOf(added.map(({ uri }) => uri))) folders.add(folder);
    project.workspace.setFolders([...folders]);
    project.changed();
  });
}
