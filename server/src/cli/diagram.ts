import type { DiagramDetail, DiagramFormat } from "../protocol";
import type { UnitSummary, Workspace } from "../workspace/api";
import type { DiagramRequest } from "../workspace/diagram";
import { createWorkspace } from "../workspace/workspace";
import { ExitCode } from "./exit-code";
import { canGoOn } from "./problems";
import { projectRoot } from "./project-root";
import { tell } from "./terminal";
import { listUnits } from "./unit-list";

export interface DiagramOptions {
  db?: string;
  unit?: string;
  format: DiagramFormat;
  around?: string;
  depth?: number;
  detail?: DiagramDetail;
}

const MERMAID_TEXT_LIMIT = 50_000;

/** Opens no database but that of `--db`, so that a diagram for the docs does not depend on who makes it. */
export async function diagram(dir: string, options: DiagramOptions): Promise<ExitCode> {
  const { db, unit, format, around, depth, detail } = options;
  if (depth !== undefined && around === undefined)
    throw new Error("--depth measures a neighbourhood, so it needs --around.");
  if (detail !== undefined && format === "dbml")
    throw new Error("DBML has every column, so --detail does not apply to it.");
  const trusted = db !== undefined;
  const workspace = createWorkspace({ folders: [projectRoot(dir)], trusted, overrides: { url: db, unit } });
  try {
    if (trusted) await workspace.connect();
    if (!canGoOn(workspace, { needsDatabase: trusted })) return ExitCode.failed;

    const connection = workspace.connections().find(({ source }) => source === "flag")?.id;
    const units = candidates(workspace.units(), connection);
    if (!(await allAgree(workspace, units))) {
      listUnits(units);
      return ExitCode.failed;
    }
    const of = units[0] ? { unit: units[0].id } : connection !== undefined && unit === undefined && { connection };
    if (!of) {
      const where = unit === undefined ? `under ${dir}. To draw a database, pass --db` : `in the unit "${unit}"`;
      throw new Error(`There are no entities ${where}.`);
    }
    const request: DiagramRequest = {
      of,
      depth,
      detail,
      canvas: "",
      around: around === undefined ? around : { name: around },
    };
    const text = await workspace.diagrams.write(request, format);
    process.stdout.write(text);
    if (format === "mermaid" && text.length > MERMAID_TEXT_LIMIT)
      tell("note: Mermaid draws this much only if its maxTextSize is raised. --around and --detail make it shorter.");
    return ExitCode.clean;
  } finally {
    await workspace.close();
  }
}

/** `--db` leaves the units of other databases as they are, and those are not what was asked for. */
function candidates(all: UnitSummary[], connection: string | undefined): UnitSummary[] {
  return all.filter((unit) => unit.entities.length > 0 && (connection === undefined || unit.connection === connection));
}

/** A project often has one data source for the application and its twin for migrations. */
async function allAgree({ diagrams }: Workspace, units: UnitSummary[]): Promise<boolean> {
  if (units.length < 2) return true;
  const texts = await Promise.all(units.map(({ id }) => diagrams.write({ of: { unit: id }, canvas: "" }, "dbml")));
  return new Set(texts).size === 1;
}
