/** Where new files may go. */
import { isAbsolute } from "node:path";
import { Uri, window, workspace, type QuickPickItem } from "vscode";
import type { UnitInfo } from "../../../server/src/protocol";
import { count, withoutIcons } from "../wording";

export const USUAL_ENTITY_FOLDER = "src/entities";

export const anotherFolderItem: QuickPickItem = { label: "$(new-folder) Another Folder…", alwaysShow: true };

/** The folders that hold entities already, the fullest first. */
export function entityFolders(units: UnitInfo[]): { folder: Uri; entities: number }[] {
  const counts = new Map<string, number>();
  for (const { uri } of units.flatMap(({ entities }) => entities)) {
    const folder = uri.slice(0, uri.lastIndexOf("/"));
    counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  return [...counts]
    .map(([folder, entities]) => ({ folder: Uri.parse(folder), entities }))
    .sort((a, b) => b.entities - a.entities);
}

export function folderItem(folder: Uri, entities: number): QuickPickItem {
  return {
    label: `$(folder) ${withoutIcons(workspace.asRelativePath(folder))}`,
    description: entities > 0 ? count(entities, "entity", "entities") : undefined,
  };
}

export function folderPrompt(question: string, root: Uri): string {
  return `${question} It is created under ${root.fsPath} if it does not exist.`;
}

export function folderUnder(root: Uri, typed: string): Uri {
  const path = typed.trim();
  return isAbsolute(path) ? Uri.file(path) : Uri.joinPath(root, path);
}

export async function typeFolder(root: Uri, title: string, question: string, value: string): Promise<Uri | undefined> {
  const typed = await window.showInputBox({
    title,
    prompt: folderPrompt(question, root),
    value,
    ignoreFocusOut: true,
    validateInput: (value) => (value.trim() === "" ? "Type a folder." : undefined),
  });
  return typed === undefined ? undefined : folderUnder(root, typed);
}
