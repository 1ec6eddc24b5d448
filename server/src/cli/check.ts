import type { Finding } from "../model/finding";
import type { ConnectionSummary, Report } from "../workspace/api";
import { createWorkspace } from "../workspace/workspace";
import { ExitCode } from "./exit-code";
import { createLocator, formatPlace } from "./locations";
import { describeProblem } from "./problems";
import { projectRoot } from "./project-root";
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
    for (const connection of workspace.connections()) {
      if (connection.state === "offered") tell(describeOffer(connection));
    }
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

function findingsByFile(report: Report): Finding[] {
  return [...report.findings.keys()].sort().flatMap((file) => report.findings.get(file) ?? []);
}

function describeOffer({ dialect, detail }: ConnectionSummary): string {
  const how = "To check against it, pass its URL with --db or name it in entity-lens.json.";
  return `note: The project names the ${dialect} database ${detail}, which was not opened. ${how}`;
}
