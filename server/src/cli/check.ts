import { realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Finding, Problem } from "../model/finding";
import type { Report } from "../workspace/api";
import { createWorkspace } from "../workspace/workspace";
import { ExitCode } from "./exit-code";
import { createLocator, formatPlace, type Locate } from "./locations";
import { paintFor, tell } from "./terminal";
import { writers } from "./writers/writers";

export interface CheckOptions {
  db?: string;
  dialect?: string;
  unit?: string;
  format: keyof typeof writers;
  showUnknown?: boolean;
}

export async function check(dir: string, options: CheckOptions): Promise<ExitCode> {
  const root = projectRoot(dir);
  const overrides = { url: options.db, dialect: options.dialect, unit: options.unit };
  const workspace = createWorkspace({ folders: [root], trusted: true, overrides });
  try {
    await workspace.connect();
    const report = workspace.check();
    const findings = findingsByFile(report);
    const locate = createLocator((file) => workspace.textOf(file));
    const paint = paintFor(process.stdout);

    for (const problem of report.problems) tell(describeProblem(problem, locate));
    if (options.showUnknown) {
      for (const { at, reason } of report.unknowns) tell(`${formatPlace(locate(at))}: unknown, because ${reason}`);
    }
    const incomplete = report.problems.some((problem) => problem.blocking);
    const result = { root, entities: report.entities, unknown: report.unknowns.length, incomplete, findings };
    process.stdout.write(writers[options.format](result, { locate, paint, unknownsListed: !!options.showUnknown }));

    if (incomplete) return ExitCode.failed;
    return findings.some((finding) => finding.severity === "error") ? ExitCode.errorsFound : ExitCode.clean;
  } finally {
    await workspace.close();
  }
}

function projectRoot(dir: string): string {
  const stats = statSync(dir, { throwIfNoEntry: false });
  if (!stats) throw new Error(`The folder ${dir} does not exist.`);
  if (!stats.isDirectory()) throw new Error(`${dir} is a file. Name the project's folder instead.`);
  return realpathSync(dir).replaceAll(path.sep, "/");
}

function findingsByFile(report: Report): Finding[] {
  return [...report.findings.keys()].sort().flatMap((file) => report.findings.get(file) ?? []);
}

function describeProblem({ at, blocking, message }: Problem, locate: Locate): string {
  const place = at ? `${formatPlace(locate(at))}: ` : "";
  return `${place}${blocking ? "error" : "warning"}: ${message}`;
}
