import type { Finding, Problem } from "../model/finding";
import type { EntitySummary, Workspace } from "../workspace/api";
import { groupOf } from "../workspace/explanations";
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

/** Warns that SQL made from these entities may be wrong. A mistake in a query has no bearing on that. */
export function tellMappingErrors(
  entities: EntitySummary[],
  findings: ReadonlyMap<string, readonly Finding[]>,
): ExitCode {
  const files = new Set(entities.flatMap((entity) => [entity, ...entity.properties]).map(({ at }) => at.file));
  const errors = [...files]
    .flatMap((file) => findings.get(file) ?? [])
    .filter(({ rule, severity }) => severity === "error" && groupOf(rule) === "mapping");
  if (errors.length === 0) return ExitCode.clean;
  tell(`error: The entities have ${count(errors.length, "error")}, so this SQL may be wrong. Run entity-lens check.`);
  return ExitCode.errorsFound;
}
