import { Uri, window, workspace } from "vscode";
import type { EntityKey } from "../../../server/src/protocol";
import { plainPosition } from "../ranges";
import type { Server } from "../server";
import { withoutIcons } from "../wording";

/** The entity at the cursor, or else a choice among those of the file or of the project. */
export async function pickEntity(
  server: Server,
  title: string,
  { atCursor = true } = {},
): Promise<EntityKey | undefined> {
  const units = await server.request("entityLens/units", {});
  const all = units.flatMap(({ id, entities }) => entities.map(({ uri, name }) => ({ unit: id, uri, name })));
  const near = atCursor ? await entitiesAtCursor(server) : [];
  if (near.length === 1) return near[0];
  if (all.length === 0) throw new Error("This workspace has no entities yet.");
  const items = (near.length > 0 ? near : all)
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map((entity) => {
      const unit = units.length > 1 && units.find(({ id }) => id === entity.unit)?.name;
      const description = [unit, workspace.asRelativePath(Uri.parse(entity.uri))].filter(Boolean).join(" · ");
      return { entity, label: `$(symbol-class) ${withoutIcons(entity.name)}`, description: withoutIcons(description) };
    });
  return (await window.showQuickPick(items, { title, placeHolder: "Which entity?" }))?.entity;
}

async function entitiesAtCursor(server: Server): Promise<EntityKey[]> {
  const editor = window.activeTextEditor;
  if (!editor) return [];
  return server.request("entityLens/entitiesAt", {
    uri: editor.document.uri.toString(),
    position: plainPosition(editor.selection.active),
  });
}
