/** The two ways of mending drift, in the shapes that the protocol gives them. */
import type { Rename } from "../model/migration";
import type { EntityUpdatePlan, MigrationChoices, MigrationPlan, Params } from "../protocol";
import type { ConnectionSummary } from "../workspace/api";
import { fileEdits } from "./edits";
import type { Project } from "./project";
import { fileOf, uriOf } from "./uris";

export async function planEntityUpdate(
  project: Project,
  { entity: { unit, uri, name } }: Params<"entityLens/planEntityUpdate">,
): Promise<EntityUpdatePlan> {
  const { workspace, documents } = project;
  const file = fileOf(uri);
  if (file === undefined) throw new Error(`Only an entity on disk can be updated, which ${uri} is not.`);
  // The table may have changed since the last check, which is often why this is asked for.
  await workspace.connect();
  await workspace.checkServers();
  const { state } = databaseOf(project, unit);
  const { edits, done, left } = workspace.updateEntity({ unit, file, name });
  return { files: fileEdits(edits, documents), done, left, stale: state === "stale" };
}

export async function planMigration(project: Project, choices: MigrationChoices): Promise<MigrationPlan> {
  const { unit, name, allowDataLoss, renames: answers = {} } = choices;
  const folder = choices.folder && fileOf(choices.folder);
  if (choices.folder && !folder) throw new Error(`A migration needs a folder on disk, which ${choices.folder} is not.`);
  await project.workspace.connect();
  databaseOf(project, unit);
  const renames = (rename: Rename): boolean => answers[idOf(rename)] ?? rename.applied;
  const result = await project.workspace.migration({ unit, name, folder, allowDataLoss, renames });
  const { file, isEmpty, defaultFolder, withheld, notes, omissions } = result;
  const unlisted = "The data source's `migrations` list does not take in this file, so it will not run until it does.";
  return {
    file: isEmpty ? undefined : { uri: uriOf(file.path), text: file.text },
    hasFolder: defaultFolder !== undefined,
    renames: result.renames.map((rename) => ({ ...rename, id: idOf(rename), from: rename.id })),
    withheld,
    notes: [
      ...(file.unlisted && !isEmpty ? [unlisted] : []),
      ...(isEmpty ? [] : (file.notes ?? [])),
      ...notes,
      ...omissions.map(({ what, cause }) => `Left out: ${what} is unknown, because ${cause.reason}.`),
    ],
  };
}

/** A table in a schema and a column of a table can have the same dotted name. */
function idOf({ kind, id }: Rename): string {
  return `${kind} ${id}`;
}

/** Says what is missing in an editor's terms, where the engine would speak of flags. */
function databaseOf({ workspace, trusted }: Project, unit: string): ConnectionSummary {
  if (!trusted) throw new Error("Entity Lens opens no database until you trust this workspace.");
  const connection = workspace.connections().find(({ units }) => units.includes(unit));
  if (!connection) throw new Error("These entities have no database to compare with. Add a connection first.");
  if (connection.state === "offered") throw new Error(`${connection.detail} is not connected. Connect to it first.`);
  if (connection.state === "failed") throw new Error(connection.error);
  return connection;
}
