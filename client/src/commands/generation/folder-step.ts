import { Uri, workspace, type QuickPickItem } from "vscode";
import type { UnitInfo } from "../../../../server/src/protocol";
import {
  anotherFolderItem,
  entityFolders,
  folderItem,
  folderPrompt,
  folderUnder,
  USUAL_ENTITY_FOLDER,
} from "../folders";
import { ask, back, type Answer, type Position } from "../steps";
import { createInput, createPicker } from "./inputs";

function rootOf(units: UnitInfo[]): Uri {
  const root = units[0] ? Uri.parse(units[0].root) : workspace.workspaceFolders?.[0]?.uri;
  if (!root) throw new Error("Open a folder to generate entities into.");
  return root;
}

/** The likeliest first. */
export function foldersFor(units: UnitInfo[]): { folder: Uri; entities: number }[] {
  const used = entityFolders(units);
  return used.length > 0 ? used : [{ folder: Uri.joinPath(rootOf(units), USUAL_ENTITY_FOLDER), entities: 0 }];
}

export async function askForFolder(units: UnitInfo[], position: Position): Promise<Answer<Uri>> {
  const items: (QuickPickItem & { answer: Uri | "another" })[] = [
    ...foldersFor(units).map(({ folder, entities }) => ({ answer: folder, ...folderItem(folder, entities) })),
    { answer: "another", ...anotherFolderItem },
  ];
  for (;;) {
    const picker = createPicker("Folder", "Into which folder?", items);
    const picked = await ask(picker, position, () => picker.selectedItems[0]?.answer);
    if (picked !== "another") return picked;
    const root = rootOf(units);
    const prompt = folderPrompt("Into which folder?", root);
    const input = createInput("Folder", prompt, picker.value || USUAL_ENTITY_FOLDER);
    const typed = await ask(input, { ...position, canGoBack: true }, () =>
      input.value.trim() ? folderUnder(root, input.value) : void (input.validationMessage = "Type a folder."),
    );
    if (typed !== back) return typed;
  }
}
