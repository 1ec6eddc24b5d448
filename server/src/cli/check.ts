import type { Workspace } from "../workspace/api";
import { createWorkspace } from "../workspace/workspace";
import { print, reportOn, type ReportOptions } from "./check-report";
import { ExitCode } from "./exit-code";
import { projectRoot } from "./project-root";
import { rewriteTogether } from "./rewrite-files";
import { count, tell } from "./terminal";
import { watch } from "./watch";

export interface CheckOptions extends ReportOptions {
  db?: string;
  dialect?: string;
  unit?: string;
  fix?: boolean;
  watch?: boolean;
}

export async function check(dir: string, options: CheckOptions): Promise<ExitCode> {
  const root = projectRoot(dir);
  const overrides = { url: options.db, dialect: options.dialect, unit: options.unit };
  const settings = { folders: [root], trusted: true, overrides };
  if (options.watch) return watch(settings, (workspace) => reportOn(workspace, root, options));

  const workspace = createWorkspace(settings);
  try {
    await workspace.connectWhileReading();
    const fixFailed = options.fix && !fix(workspace);
    const report = reportOn(workspace, root, options);
    print(report);
    return fixFailed ? ExitCode.failed : report.exitCode;
  } finally {
    await workspace.close();
  }
}

/** Whether it could be done. */
function fix(workspace: Workspace): boolean {
  // A config file that cannot be read may be the one that turns a rule off.
  if (workspace.check().problems.some(({ blocking }) => blocking)) {
    tell("note: Nothing was fixed, since the check is incomplete.");
    return false;
  }
  const { fixes, texts } = workspace.fixAll();
  try {
    rewriteTogether([...texts].map(([file, after]) => ({ file, before: workspace.textOf(file)!, after })));
    if (fixes > 0) tell(`Made ${count(fixes, "fix", "fixes")} in ${count(texts.size, "file")}.`);
    return true;
  } catch (error) {
    tell(`error: ${(error as Error).message}`);
    return false;
  } finally {
    workspace.filesChanged([...texts.keys()]);
  }
}
