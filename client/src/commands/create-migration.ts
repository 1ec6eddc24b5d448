import { ProgressLocation, Uri, window, workspace, WorkspaceEdit } from "vscode";
import type { Commands, MigrationChoices, MigrationPlan, UnitInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { typeFolder } from "./folders";
import { askAboutDataLoss, askAboutRename, askForName, TITLE } from "./migration-picks";
import { showRemarks } from "./remarks";
import { requireTrust } from "./trust";
import { pickUnit, unitsWithEntities } from "./unit-pick";

export async function createMigration(
  server: Server,
  given?: Partial<Commands["entityLens.createMigration"]>,
): Promise<void> {
  requireTrust();
  const units = await unitsWithEntities(server);
  if (units.length === 0) throw new Error("There are no entities to create a migration for.");
  const connected = units.filter(({ connection }) => connection !== undefined);
  const unit =
    units.find(({ id }) => id === given?.unit) ?? (await pickUnit(connected.length > 0 ? connected : units, TITLE));
  const plan = unit && (await settlePlan(server, unit));
  if (!plan) return;
  const { file, notes } = plan;
  if (!file) return void showRemarks(server, "There is nothing to migrate.", notes);

  const uri = Uri.parse(file.uri);
  const path = workspace.asRelativePath(uri);
  const edit = new WorkspaceEdit();
  // This fails, rather than overwrites, if the file has appeared since the plan was made.
  edit.createFile(uri, { contents: new TextEncoder().encode(file.text) });
  if (!(await workspace.applyEdit(edit))) {
    throw new Error(`${path} could not be created. It may exist already, or its folder may be read-only.`);
  }
  await window.showTextDocument(uri, { preview: false });
  if (notes.length > 0) void showRemarks(server, "The migration is written, and has not been run.", notes);
  else window.setStatusBarMessage("The migration is written, and has not been run.", 5000);
}

/** Asks only the questions that this migration raises. Undefined if the user gives up. */
async function settlePlan(server: Server, unit: UnitInfo): Promise<MigrationPlan | undefined> {
  const renames: Record<string, boolean> = {};
  const choices: MigrationChoices = { unit: unit.id, renames };
  const replan = async (): Promise<MigrationPlan> =>
    window.withProgress({ location: ProgressLocation.Window, title: "Comparing with the database" }, () =>
      server.request("entityLens/planMigration", choices),
    );

  let plan = await replan();
  if (!plan.file) return plan;
  choices.name = await askForName();
  if (choices.name === undefined) return undefined;

  for (let rename; (rename = plan.renames.find(({ id }) => !(id in renames)));) {
    const answer = await askAboutRename(rename);
    if (answer === undefined) return undefined;
    renames[rename.id] = answer;
    if (answer !== rename.applied) plan = await replan();
  }

  if (!plan.hasFolder) {
    const question = "The project has no migrations yet. Which folder is for them?";
    choices.folder = (await typeFolder(Uri.parse(unit.root), TITLE, question, "src/migrations"))?.toString();
    if (choices.folder === undefined) return undefined;
  }

  plan = await replan();
  if (plan.withheld.length === 0) return plan;
  // Planned before asking, so that a yes cannot cover what the database gains while the question is open.
  choices.allowDataLoss = true;
  const withLosses = await replan();
  const answer = await askAboutDataLoss(plan.withheld);
  if (answer === undefined) return undefined;
  return answer ? withLosses : plan;
}
