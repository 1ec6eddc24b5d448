/** Where new files may go. */
import { isAbsolute } from "node:path";
import { Uri, window } from "vscode";
import type { UnitInfo } from "../../../server/src/protocol";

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

export function folderUnder(root: Uri, typed: string): Uri {
  const path = typed.trim();
  return isAbsolute(path) ? Uri.file(path) : Uri.joinPath(root, path);
}

export async function typeFolder(root: Uri, title: string, question: string, value: string): Promise<Uri | undefined> {
  const typed = await window.showInputBox({
    title,
    prompt: `${question} It is created under ${root.fsPath} if it does not exist.`,
    value,
    ignoreFocusOut: true,
    validateInput: (value) => (value.trim() === "" ? "Type a folder." : undefined),
  });
  return typed === undefined ? undefined : folderUnder(root, typed);
}
