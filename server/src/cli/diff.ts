import path from "node:path";
import type { Rename } from "../model/migration";
import type { MigrationResult } from "../workspace/migration";
import { createWorkspace } from "../workspace/workspace";
import { ExitCode } from "./exit-code";
import { canGoOn, tellMappingErrors } from "./problems";
import { projectRoot } from "./project-root";
import { count, displayPath, printable, tell } from "./terminal";
import { writeTogether } from "./write-files";

export interface DiffOptions {
  db?: string;
  unit?: string;
  allowDataLoss?: boolean;
  /** True for the project's own folder. */
  migration?: string | true;
  name?: string;
  acceptRename?: string[];
  declineRename?: string[];
}

export async function diff(dir: string, options: DiffOptions): Promise<ExitCode> {
  const { migration, acceptRename = [], declineRename = [] } = options;
  if (options.name !== undefined && !migration) throw new Error("--name names a migration, so it needs --migration.");
  const twice = acceptRename.find((id) => declineRename.includes(id));
  if (twice !== undefined) throw new Error(`The rename of ${twice} is both accepted and declined.`);
  const setup = { folders: [projectRoot(dir)], trusted: true, overrides: { url: options.db, unit: options.unit } };
  const workspace = createWorkspace(setup);
  try {
    if (!canGoOn(workspace, { needsDatabase: true })) return ExitCode.failed;
    const { findings } = workspace.check();

    const result = await workspace.migration({
      allowDataLoss: options.allowDataLoss,
      renames: ({ id, applied }) => acceptRename.includes(id) || (applied && !declineRename.includes(id)),
      name: options.name,
      folder: typeof migration === "string" ? path.resolve(migration) : undefined,
    });
    const stray = [...acceptRename, ...declineRename].find((id) => !result.renames.some((it) => it.id === id));
    if (stray !== undefined) {
      const offered = result.renames.map(({ id }) => id).join(", ") || "none";
      throw new Error(`No rename of ${stray} is on offer. The likely renames are: ${offered}.`);
    }
    if (migration === true && result.defaultFolder === undefined)
      throw new Error("The project names no folder for migrations. Name one after --migration.");

    if (!migration) process.stdout.write(result.script);
    else if (!result.isEmpty) write(result.file);
    explain(result);

    const compared = workspace.units().find(({ id }) => id === result.unit)!;
    return tellMappingErrors(compared, findings, setup);
  } finally {
    await workspace.close();
  }
}

function write(file: MigrationResult["file"]): void {
  writeTogether(path.dirname(file.path), [file], { overwrite: false });
  process.stdout.write(`${printable(displayPath(file.path))}\n`);
  if (file.unlisted) tell("note: The data source does not load this file yet. Add it to its `migrations`.");
  for (const note of file.notes ?? []) tell(`note: ${note}`);
}

function explain({ isEmpty, renames, withheld, notes, omissions }: MigrationResult): void {
  for (const rename of renames) tell(`note: ${describeRename(rename)}`);
  for (const note of notes) tell(`note: ${note}`);
  for (const reason of withheld) tell(`warning: ${reason}`);
  if (withheld.length > 0)
    tell(`note: ${count(withheld.length, "change is", "changes are")} commented out. --allow-data-loss puts them in.`);
  if (omissions.length > 0) tell(`note: ${count(omissions.length, "thing is", "things are")} unknown and left out.`);
  if (isEmpty) tell("There is nothing to change.");
}

function describeRename({ kind, id, to, applied }: Rename): string {
  const argument = /^[\w.]+$/.test(id) ? id : JSON.stringify(id);
  return applied
    ? `The ${kind} ${id} is renamed to ${to}. If it is another ${kind}, pass --decline-rename ${argument}`
    : `The ${kind} ${id} may have been renamed to ${to}. To rename it, pass --accept-rename ${argument}`;
}
