/** Learns of what other programs do to the project: from the editor where it watches files, and else by itself. */
import picomatch from "picomatch";
import {
  DidChangeWatchedFilesNotification,
  WatchKind,
  type Connection,
  type FileSystemWatcher,
} from "vscode-languageserver/node";
import { createFolderWatcher } from "../workspace/files/folder-watcher";
import { kindOf } from "../workspace/files/scan";
import type { Project } from "./project";
import { filesOf } from "./uris";

/** Long enough for a program to finish writing a file. */
const SETTLE_MS = 50;

/** Wide, since a project names some itself, as with `extends` in a tsconfig.json or Nest's `envFilePath`. */
const readFiles = [
  "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json,jsonc,env}",
  "**/*.env.*",
  "**/.env*",
  "**/{.swcrc,.gitignore}",
];

/** A write to one of these may change which folders are read. */
const steersReading = /\/((package|entity-lens|tsconfig[^/]*)\.json|\.gitignore)$/;

const watchers: FileSystemWatcher[] = [
  // A folder that is moved or deleted gives one event, under a name that no narrower pattern would match.
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
  ...readFiles.map((globPattern) => ({ globPattern, kind: WatchKind.Change })),
];

/** Comes and goes with every commit or transaction, and could be a deleted folder for all that the engine knows. */
const noise = /\/\.git\/|\.\w+-(journal|wal|shm)$/;

export interface DiskChanges {
  /** Once the editor has said `initialized`. */
  start(editorWatches: boolean): void;
  foldersChanged(): void;
}

export function followDisk(connection: Connection, project: Project): DiskChanges {
  let follow: (() => void) | undefined;
  const watchAlone = (): void => void (follow = watchFolders(project, report));

  function report(paths: string[]): void {
    const files = paths.filter((file) => !noise.test(file));
    if (files.length === 0) return;
    project.workspace.filesChanged(files);
    project.changed();
  }

  connection.onDidChangeWatchedFiles(({ changes }) => report(filesOf(changes.map(({ uri }) => uri))));
  return {
    start(editorWatches) {
      if (editorWatches)
        connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(watchAlone);
      else watchAlone();
    },
    foldersChanged: () => follow?.(),
  };
}

/** Returns the function that looks again for the folders to watch. That takes a scan, so a mere write does not. */
function watchFolders(project: Project, report: (paths: string[]) => void): () => void {
  const isRead = picomatch(readFiles, { dot: true });
  const changed = new Set<string>();
  let needsScan = false;
  let timer: NodeJS.Timeout | undefined;
  let mayReadMore = true;
  const watcher = createFolderWatcher((path, moved) => {
    if (!moved && !isRead(path)) return;
    changed.add(path);
    needsScan ||= steersReading.test(path) || (moved && path.endsWith(".json"));
    timer ??= setTimeout(flush, SETTLE_MS);
  });

  function follow(): void {
    try {
      watcher.follow(project.workspace.foldersToWatch());
    } catch (error) {
      project.logError(error);
    }
  }

  function flush(): void {
    const paths = [...changed];
    changed.clear();
    timer = undefined;
    // Watching starts before reading, so that nothing written in between is missed.
    if (needsScan || paths.some((path) => kindOf(path) === "folder")) followAgain();
    needsScan = false;
    report(paths);
  }

  function followAgain(): void {
    follow();
    mayReadMore = true;
  }

  // A check may lead outside the project, as to a shared tsconfig.json.
  project.onUpdate(() => {
    if (mayReadMore) follow();
    mayReadMore = false;
  });
  follow();
  return followAgain;
}
