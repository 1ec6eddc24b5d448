import { setTimeout as delay } from "node:timers/promises";
import type { Workspace, WorkspaceOptions } from "../workspace/api";
import { createFolderWatcher } from "../workspace/files/folder-watcher";
import { createWorkspace } from "../workspace/workspace";
import { print, type CheckReport } from "./check-report";
import { ExitCode } from "./exit-code";
import { tell } from "./terminal";

/** Long enough for an editor to finish saving. */
const SETTLE_MS = 100;
const SERVER_CHECK_MS = 30_000;
const CLEAR_SCREEN = "\x1b[2J\x1b[H";

/** Checks again after each change to a file or a database, until interrupted. Gives the exit code of the last check. */
export async function watch(
  options: WorkspaceOptions,
  reportOn: (workspace: Workspace) => CheckReport,
): Promise<ExitCode> {
  const changed = new Set<string>();
  let wake = (): void => {};
  let stopped = false;
  const workspace = createWorkspace({ ...options, onDatabaseChange: () => wake() });
  const watcher = createFolderWatcher((path) => {
    changed.add(path);
    wake();
  });
  const stop = (): void => {
    stopped = true;
    wake();
  };
  process.once("SIGINT", stop).once("SIGTERM", stop);
  // Nobody is left to read.
  process.stdout.once("error", stop);
  const serverChecks = setInterval(() => void workspace.checkServers(), SERVER_CHECK_MS);

  let last: CheckReport | undefined;
  try {
    while (!stopped) {
      const woken = new Promise<void>((resolve) => (wake = resolve));
      // Watching starts before reading, so that nothing written in between is missed.
      watcher.follow(workspace.foldersToWatch());
      workspace.filesChanged([...changed]);
      changed.clear();
      await workspace.connect();
      const report = reportOn(workspace);
      // The check may have led outside the project, as to a shared tsconfig.json.
      watcher.follow(workspace.foldersToWatch());
      // Printing only news also keeps a report that is redirected into the project from setting off the next.
      if (JSON.stringify(report) !== JSON.stringify(last)) {
        if (last && process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
        print(report);
        tell("Watching for changes. Press Ctrl+C to stop.");
      }
      last = report;
      await woken;
      await delay(SETTLE_MS);
    }
    return last?.exitCode ?? ExitCode.failed;
  } finally {
    clearInterval(serverChecks);
    watcher.follow([]);
    await workspace.close();
  }
}
