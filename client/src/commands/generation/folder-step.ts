import { Uri, workspace, type QuickPickItem } from "vscode";
import type { UnitInfo } from "../../../../server/src/protocol";
import { count, withoutIcons } from "../../wording";
import { entityFolders, folderUnder } from "../folders";
import { ask, back, type Answer, type Position } from "../steps";
import { createInput, createPicker } from "./step";

const USUAL_FOLDER = "src/entities";

function rootOf(units: UnitInfo[]): Uri {
  const root = units[0] ? Uri.parse(units[0].root) : workspace.workspaceFolders?.[0]?.uri;
  if (!root) throw new Error("Open a folder to generate entities into.");
  return root;
}

/** The likeliest first. */
export function foldersFor(units: UnitInfo[]): { folder: Uri; entities: number }[] {
  const used = entityFolders(units);
  return used.length > 0 ? used : [{ folder: Uri.joinPath(rootOf(units), USUAL_FOLDER), entities: 0 }];
}

export async function askForFolder(units: UnitInfo[], position: Position): Promise<Answer<Uri>> {
  const items: (QuickPickItem & { answer: Uri | "another" })[] = [
    ...foldersFor(units).map(({ folder, entities }) => ({
      answer: folder,
      label: `$(folder) ${withoutIcons(workspace.asRelativePath(folder))}`,
      description: entities > 0 ? count(entities, "entity", "entities") : undefined,
    })),
    { answer: "another", label: "$(new-folder) Another Folder…", alwaysShow: true },
  ];
  for (;;) {
    const picker = createPicker("Folder", "Into which folder?", items);
    const picked = await ask(picker, position, () => picker.selectedItems[0]?.answer);
    if (picked !== "another") return picked;
    const root = rootOf(units);
    const prompt = `Into which folder? It is created under ${root.fsPath} if it does not exist.`;
    const input = createInput("Folder", prompt, picker.value || USUAL_FOLDER);
    const typed = await ask(input, { ...position, canGoBack: true }, () =>
      input.value.trim() ? folderUnder(root, input.value) : void (input.validationMessage = "Type a folder."),
    );
    if (typed !== back) return typed;
  }
}
