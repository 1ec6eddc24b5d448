import type { Finding, Problem } from "../model/finding";
import type { Report, UnitSummary, Workspace, WorkspaceOptions } from "../workspace/api";
import { groupOf } from "../workspace/explanations";
import { createWorkspace } from "../workspace/workspace";
import { ExitCode } from "./exit-code";
import { createLocator, formatPlace, type Locate } from "./locations";
import { count, tell } from "./terminal";

export function describeProblem({ at, blocking, message }: Problem, locate: Locate): string {
  const place = at ? `${formatPlace(locate(at))}: ` : "";
  return `${place}${blocking ? "error" : "warning"}: ${message}`;
}

/** Tells what is wrong with the input, and gives whether the job can be done all the same. */
export function canGoOn(workspace: Workspace, { needsDatabase }: { needsDatabase: boolean }): boolean {
  const problems = workspace.check().problems.filter(({ code }) => needsDatabase || code !== "db-unavailable");
  const locate = createLocator((file) => workspace.textOf(file));
  for (const problem of problems) tell(describeProblem(problem, locate));
  return !problems.some(({ blocking }) => blocking);
}

/**
 * Warns that SQL made from a unit's entities may be wrong. A mistake in a query has no bearing on that.
 * `findings` are those of a workspace with these `options`.
 */
export function tellMappingErrors(
  unit: UnitSummary,
  findings: Report["findings"],
  options: WorkspaceOptions,
): ExitCode {
  let errors = mappingErrorsIn(unit, findings);
  // An error is reported for the first unit that has it, so only a check of this one alone tells whether it does too.
  if (errors.some(({ entity }) => entity?.unit !== unit.id)) {
    const alone = createWorkspace({ ...options, overrides: { ...options.overrides, unit: unit.name } });
    errors = mappingErrorsIn(unit, alone.check().findings);
  }
  if (errors.length === 0) return ExitCode.clean;
  tell(`error: The entities have ${count(errors.length, "error")}, so this SQL may be wrong. Run entity-lens check.`);
  return ExitCode.errorsFound;
}

function mappingErrorsIn({ entities }: UnitSummary, findings: Report["findings"]): Finding[] {
  const files = new Set(entities.flatMap((entity) => [entity, ...entity.properties]).map(({ at }) => at.file));
  return [...files]
    .flatMap((file) => findings.get(file) ?? [])
    .filter(({ rule, severity, entity }) => entity && severity === "error" && groupOf(rule) === "mapping");
}
