import { ProgressLocation, Uri, window, workspace } from "vscode";
import type { Commands, EntityKey } from "../../../server/src/protocol";
import type { Server } from "../server";
import { count, withoutIcons } from "../wording";
import { applyPreviewed } from "./previewed-edit";
import { showRemarks } from "./remarks";
import { requireTrust } from "./trust";

const TITLE = "Update Entity from Table";

export async function updateEntity(
  server: Server,
  given?: Partial<Commands["entityLens.updateEntity"]>,
): Promise<void> {
  requireTrust();
  const entity = given?.entity ?? (await pickEntity(server));
  if (!entity) return;
  const plan = await window.withProgress({ location: ProgressLocation.Window, title: TITLE }, () =>
    server.request("entityLens/planEntityUpdate", { entity }),
  );
  const { name } = entity;
  const { files, left, stale } = plan;
  const table = stale ? "its table as last known" : "its table";
  const rest = `${count(left.length, "difference is", "differences are")} left:`;
  if (files.length === 0) {
    const summary =
      left.length > 0 ? `Nothing in ${name} can be updated. ${rest}` : `${name} already matches ${table}.`;
    return void showRemarks(server, summary, left);
  }

  const edit = { label: `Update ${name} from ${table}`, description: plan.done.join(" · "), icon: "table" };
  if ((await applyPreviewed({ ...edit, changed: files })).length === 0) return;
  await window.showTextDocument(Uri.parse(entity.uri));
  const summary = `Updated ${name} from ${table}.`;
  if (left.length > 0) void showRemarks(server, `${summary} ${rest}`, left);
  else window.setStatusBarMessage(withoutIcons(summary), 5000);
}

/** The entity at the cursor, or else a choice among those of the file or of the project. */
async function pickEntity(server: Server): Promise<EntityKey | undefined> {
  const units = await server.request("entityLens/units", {});
  const all = units.flatMap(({ id, entities }) => entities.map(({ uri, name }) => ({ unit: id, uri, name })));
  const near = await entitiesAtCursor(server);
  if (near.length === 1) return near[0];
  if (all.length === 0) throw new Error("There are no entities to update.");
  const items = (near.length > 0 ? near : all)
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map((entity) => {
      const unit = units.length > 1 && units.find(({ id }) => id === entity.unit)?.name;
      const description = [unit, workspace.asRelativePath(Uri.parse(entity.uri))].filter(Boolean).join(" · ");
      return { entity, label: `$(symbol-class) ${withoutIcons(entity.name)}`, description: withoutIcons(description) };
    });
  return (await window.showQuickPick(items, { title: TITLE, placeHolder: "Which entity?" }))?.entity;
}

async function entitiesAtCursor(server: Server): Promise<EntityKey[]> {
  const editor = window.activeTextEditor;
  if (!editor) return [];
  const { line, character } = editor.selection.active;
  return server.request("entityLens/entitiesAt", {
    uri: editor.document.uri.toString(),
    position: { line, character },
  });
}
