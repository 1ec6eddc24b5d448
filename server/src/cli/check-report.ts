import type { ConnectionSummary, Workspace } from "../workspace/api";
import { explanationOf } from "../workspace/explanations";
import { ExitCode } from "./exit-code";
import { createLocator, formatPlace } from "./locations";
import { describeProblem } from "./problems";
import { count, paintFor, tell } from "./terminal";
import { writers } from "./writers/writers";

export interface ReportOptions {
  format: keyof typeof writers;
  showUnknown?: boolean;
  maxWarnings?: number;
}

export interface CheckReport {
  /** Lines for standard error. */
  remarks: string[];
  output: string;
  exitCode: ExitCode;
}

export function reportOn(workspace: Workspace, root: string, options: ReportOptions): CheckReport {
  const { format, showUnknown = false, maxWarnings = Infinity } = options;
  const report = workspace.check();
  const findings = [...report.findings.keys()].sort().flatMap((file) => report.findings.get(file) ?? []);
  const locate = createLocator((file) => workspace.textOf(file));
  const warnings = findings.filter(({ severity }) => severity === "warning").length;
  const tooMany = warnings > maxWarnings;

  const offers = workspace.connections().filter(({ state }) => state === "offered");
  const unknowns = showUnknown ? report.unknowns : [];
  const remarks = [
    ...report.problems.map((problem) => describeProblem(problem, locate)),
    ...offers.map(describeOffer),
    ...unknowns.map(({ at, reason }) => `${formatPlace(locate(at))}: unknown, because ${reason}`),
    ...(tooMany ? [`error: Found ${count(warnings, "warning")}, and --max-warnings allows ${maxWarnings}.`] : []),
  ];
  const incomplete = report.problems.some((problem) => problem.blocking);
  const result = { root, entities: report.entities, unknown: report.unknowns.length, incomplete, findings };
  const paint = paintFor(process.stdout);
  const output = writers[format](result, { locate, paint, explain: explanationOf, unknownsListed: showUnknown });

  if (incomplete) return { remarks, output, exitCode: ExitCode.failed };
  const fails = tooMany || findings.some(({ severity }) => severity === "error");
  return { remarks, output, exitCode: fails ? ExitCode.errorsFound : ExitCode.clean };
}

export function print({ remarks, output }: CheckReport): void {
  for (const remark of remarks) tell(remark);
  process.stdout.write(output);
}

function describeOffer({ dialect, detail }: ConnectionSummary): string {
  const how = "To check against it, pass its URL with --db or name it in entity-lens.json.";
  return `note: The project names the ${dialect} database ${detail}, which was not opened. ${how}`;
}
