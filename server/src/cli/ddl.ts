import type { UnitSummary, Workspace } from "../workspace/api";
import { createWorkspace } from "../workspace/workspace";
import { ExitCode } from "./exit-code";
import { canGoOn, tellMappingErrors } from "./problems";
import { projectRoot } from "./project-root";
import { count, tell } from "./terminal";
import { listUnits } from "./unit-list";

export interface DdlOptions {
  dialect?: string;
  unit?: string;
}

/** Never calls `connect`, so no database is opened. */
export function ddl(dir: string, { dialect, unit }: DdlOptions): ExitCode {
  const setup = { folders: [projectRoot(dir)], trusted: false, overrides: { dialect, unit } };
  const workspace = createWorkspace(setup);
  if (!canGoOn(workspace, { needsDatabase: false })) return ExitCode.failed;

  const units = candidates(workspace.units(), dialect);
  const [chosen] = units;
  if (!chosen)
    throw new Error(`There are no entities ${unit === undefined ? `under ${dir}` : `in the unit "${unit}"`}.`);
  if (!allAgree(workspace, units)) {
    listUnits(units);
    return ExitCode.failed;
  }

  const { text, omissions } = workspace.ddl(chosen.id);
  process.stdout.write(text);
  if (omissions.length > 0) {
    const amount = count(omissions.length, "thing is", "things are");
    tell(`note: ${amount} unknown and left out. The comments at the top say what and where.`);
  }
  return tellMappingErrors(chosen, workspace.check().findings, setup);
}

/** `--dialect` leaves the units of other databases as they are, and those are not what was asked for. */
function candidates(all: UnitSummary[], dialect: string | undefined): UnitSummary[] {
  const units = all.filter(({ entities }) => entities.length > 0);
  const matching = units.filter((unit) => unit.dialect === dialect);
  return dialect !== undefined && matching.length > 0 ? matching : units;
}

/** A project often has one data source for the application and its twin for migrations. */
function allAgree(workspace: Workspace, units: UnitSummary[]): boolean {
  if (units.length === 1 || units.every(({ dialect }) => !dialect)) return true;
  return units.every(({ dialect }) => dialect) && new Set(units.map(({ id }) => workspace.ddl(id).text)).size === 1;
}
