import { watch, type FSWatcher } from "node:fs";
import { isWithin } from "../../model/paths";

/** Comes and goes with every commit or transaction. */
const noise = /^\.git$|\.\w+-(journal|wal|shm)$/;

export interface FolderWatcher {
  /** Replaces the folders that are watched. */
  follow(folders: string[]): void;
}

/**
 * Watches folders one by one, since a recursive watch on Linux would take in all of `node_modules`.
 * `moved` is false for a path that was only written to.
 */
export function createFolderWatcher(onChange: (path: string, moved: boolean) => void): FolderWatcher {
  const watchers = new Map<string, FSWatcher>();
  function drop(isGone: (folder: string) => boolean): void {
    for (const folder of [...watchers.keys()].filter(isGone)) {
      watchers.get(folder)!.close();
      watchers.delete(folder);
    }
  }

  function changed(path: string, moved = true): void {
    // A folder that is made anew under an old name needs a new watcher.
    const wasWatched = watchers.has(path);
    if (wasWatched) drop((folder) => isWithin(path, folder));
    onChange(path, moved || wasWatched);
  }

  function start(folder: string): void {
    try {
      const watcher = watch(folder, (event, name) => {
        if (!noise.test(name ?? "")) changed(name ? `${folder}/${name}` : folder, event === "rename");
      });
      watcher.on("error", () => changed(folder));
      watchers.set(folder, watcher);
    } catch (cause) {
      const { code = "", message } = cause as NodeJS.ErrnoException;
      // What is gone or cannot be read is not checked either.
      if (["ENOENT", "ENOTDIR", "EACCES", "EPERM"].includes(code)) return;
      throw new Error(`Cannot watch ${folder}: ${message}.`, { cause });
    }
  }

  return {
    follow(folders) {
      const wanted = new Set(folders);
      drop((folder) => !wanted.has(folder));
      for (const folder of wanted) if (!watchers.has(folder)) start(folder);
    },
  };
}
