import { ProgressLocation, Range, Uri, window, workspace, WorkspaceEdit, type TextDocument } from "vscode";
import type { GenerationPlan } from "../../../server/src/protocol";
import type { SavedConnections } from "../saved-connections";
import type { Server } from "../server";
import type { DatabaseNode } from "../views/data-sources";
import { count } from "../wording";
import { pickConnection, pickFolder, pickTables } from "./generation-picks";
import { requireTrust } from "./trust";

type PlannedFile = GenerationPlan["files"][number];

/** From a menu in Data Sources, `clicked` is the node under the pointer, and `selected` all of them if there are several. */
export async function generateEntities(
  server: Server,
  saved: SavedConnections,
  clicked?: DatabaseNode,
  selected?: DatabaseNode[],
): Promise<void> {
  requireTrust();
  const connection = clicked?.connection ?? (await pickConnection(server));
  if (connection === undefined) return;
  const refusal = server.connections.find(({ id }) => id === connection)?.cannotGenerate;
  if (refusal) throw new Error(refusal);

  const units = await server.request("entityLens/units", {});
  const ownUnits = units.filter((unit) => unit.connection === connection);
  const ticked = (selected ?? [clicked]).flatMap((node) => (node?.connection === connection && node.table) || []);
  const tables = await pickTables(await server.request("entityLens/tables", { connection }), ticked, ownUnits);
  if (!tables) return;
  const folder = await pickFolder(ownUnits.length > 0 ? ownUnits : units);
  if (!folder) return;

  const plan = await window.withProgress({ location: ProgressLocation.Window, title: "Generating entities" }, () =>
    server.request("entityLens/planEntities", { connection, tables, folder: folder.toString() }),
  );
  const files = await settleExisting(plan.files);
  if (!files) return;
  await write(files);
  if (files[0]) await window.showTextDocument(Uri.parse(files[0].uri));
  void report(server, plan, files.length, folder);
  await assignNewUnits(server, saved, connection, files);
}

/** A connection that was added before the package had entities had no unit to be given to. */
async function assignNewUnits(
  server: Server,
  saved: SavedConnections,
  url: string,
  files: PlannedFile[],
): Promise<void> {
  const connection = saved.list().find((candidate) => candidate.url === url);
  if (!connection) return;
  const written = new Set(files.map(({ uri }) => uri));
  const units = (await server.request("entityLens/units", {}))
    .filter((unit) => !unit.connection && unit.entities.some(({ uri }) => written.has(uri)))
    .map(({ id }) => id);
  await saved.add({ url, units: [...connection.units, ...units] });
  await server.sendEditorState();
}

/** The files that may be written, or undefined if the user gives up. */
async function settleExisting(files: PlannedFile[]): Promise<PlannedFile[] | undefined> {
  const existing = files.filter(({ exists }) => exists).map(({ uri }) => workspace.asRelativePath(Uri.parse(uri)));
  if (existing.length === 0) return files;
  const keep = "Keep Existing";
  const overwrite = "Overwrite";
  const more = existing.length > 10 ? [`and ${existing.length - 10} more`] : [];
  const answer = await window.showWarningMessage(
    `${count(existing.length, "file already exists", "files already exist")}.`,
    { modal: true, detail: [...existing.slice(0, 10), ...more].join("\n") },
    keep,
    overwrite,
  );
  if (answer === undefined) return undefined;
  return answer === overwrite ? files : files.filter(({ exists }) => !exists);
}

async function write(files: PlannedFile[]): Promise<void> {
  if (files.length === 0) return;
  const edit = new WorkspaceEdit();
  const replaced: TextDocument[] = [];
  for (const file of files) {
    const uri = Uri.parse(file.uri);
    if (file.exists) {
      // Replacing the text rather than the file lets Undo bring the old text back.
      const document = await workspace.openTextDocument(uri);
      edit.replace(uri, new Range(0, 0, document.lineCount, 0), file.text);
      replaced.push(document);
    } else {
      // This fails, rather than overwrites, if the file has appeared since the plan was made.
      edit.createFile(uri, { contents: new TextEncoder().encode(file.text) });
    }
  }
  if (!(await workspace.applyEdit(edit))) {
    throw new Error("The entities could not all be written. The folder may be read-only, or have changed meanwhile.");
  }
  await Promise.all(replaced.map((document) => document.save()));
}

async function report(server: Server, plan: GenerationPlan, written: number, folder: Uri): Promise<void> {
  const remarks = [...plan.skipped.map(({ table, reason }) => `Skipped ${table}, because ${reason}.`), ...plan.notes];
  const summary = `Wrote ${count(written, "file")} to ${workspace.asRelativePath(folder)}.`;
  for (const line of [summary, ...remarks]) server.log.info(line);
  if (remarks.length === 0) return void window.setStatusBarMessage(summary, 5000);

  const rest = remarks.length > 1 ? ` The log has ${count(remarks.length - 1, "more remark")}.` : "";
  const show = plan.skipped.length > 0 ? window.showWarningMessage : window.showInformationMessage;
  if (await show(`${summary} ${remarks[0]}${rest}`, "Show Log")) server.log.show();
}
