/** The questions that "Generate Entities from Tables…" asks. Each answers undefined when the user gives up. */
import { isAbsolute } from "node:path";
import { commands, Uri, window, workspace, type QuickPickItem } from "vscode";
import type { TableInfo, UnitInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { connectionHealth, count, withoutIcons } from "../wording";

const TITLE = "Generate Entities";

export async function pickConnection(server: Server): Promise<string | undefined> {
  const known = await server.request("entityLens/connections", {});
  const usable = known.filter(({ state, cannotGenerate }) => state === "connected" && !cannotGenerate);
  if (usable.length === 0) {
    const closest = known.find(({ cannotGenerate }) => !cannotGenerate) ?? known[0];
    const reason = closest && (closest.cannotGenerate ?? connectionHealth(closest));
    void offerToConnect(reason ?? "There is no database to generate entities from.");
    return undefined;
  }
  if (usable.length === 1) return usable[0]!.id;
  const items = usable.map(({ id, label, detail }) => ({
    id,
    label: `$(database) ${withoutIcons(label)}`,
    description: withoutIcons(workspace.asRelativePath(detail)),
  }));
  return (await window.showQuickPick(items, { title: TITLE, placeHolder: "From which database?" }))?.id;
}

async function offerToConnect(reason: string): Promise<void> {
  if (await window.showWarningMessage(reason, "Add Connection…")) {
    await commands.executeCommand("entityLens.addConnection");
  }
}

export function pickTables(tables: TableInfo[], ticked: string[], units: UnitInfo[]): Promise<string[] | undefined> {
  if (tables.length === 0) throw new Error("The database has no tables to generate entities from.");
  const entities = units.flatMap((unit) => unit.entities).filter(({ kind }) => kind !== "child");
  const mappedBy = new Map(entities.map(({ table, name }) => [table?.toLowerCase(), name]));
  const picker = window.createQuickPick<QuickPickItem & { table: string }>();
  picker.title = TITLE;
  picker.placeholder = "From which tables? Tick both ends of a relation";
  picker.canSelectMany = true;
  picker.ignoreFocusOut = true;
  picker.items = tables
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map(({ name, kind }) => {
      const entity = mappedBy.get(name.toLowerCase());
      const label = `$(${kind === "view" ? "eye" : "table"}) ${withoutIcons(name)}`;
      return { table: name, label, description: entity && `mapped by ${entity}` };
    });
  picker.selectedItems = picker.items.filter(({ table }) => ticked.includes(table));
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      const chosen = picker.selectedItems.length > 0 ? picker.selectedItems : picker.activeItems;
      if (chosen.length === 0) return;
      resolve(chosen.map(({ table }) => table));
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

export async function pickFolder(units: UnitInfo[]): Promise<Uri | undefined> {
  const root = units[0] ? Uri.parse(units[0].root) : workspace.workspaceFolders?.[0]?.uri;
  if (!root) throw new Error("Open a folder to generate entities into.");
  const used = entityFolders(units);
  const offered = used.length > 0 ? used : [{ folder: Uri.joinPath(root, "src/entities"), entities: 0 }];
  const choice = await window.showQuickPick<QuickPickItem & { folder?: Uri }>(
    [
      ...offered.map(({ folder, entities }) => ({
        folder,
        label: `$(folder) ${withoutIcons(workspace.asRelativePath(folder))}`,
        description: entities > 0 ? count(entities, "entity", "entities") : undefined,
      })),
      { label: "$(new-folder) Another Folder…", alwaysShow: true },
    ],
    { title: TITLE, placeHolder: "Into which folder?", ignoreFocusOut: true },
  );
  return choice && (choice.folder ?? typeFolder(root, TITLE, "Into which folder?", "src/entities"));
}

/** The folders that hold entities already, the fullest first. */
function entityFolders(units: UnitInfo[]): { folder: Uri; entities: number }[] {
  const counts = new Map<string, number>();
  for (const { uri } of units.flatMap(({ entities }) => entities)) {
    const folder = uri.slice(0, uri.lastIndexOf("/"));
    counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  return [...counts]
    .map(([folder, entities]) => ({ folder: Uri.parse(folder), entities }))
    .sort((a, b) => b.entities - a.entities);
}

export async function typeFolder(root: Uri, title: string, question: string, value: string): Promise<Uri | undefined> {
  const typed = await window.showInputBox({
    title,
    prompt: `${question} It is created under ${root.fsPath} if it does not exist.`,
    value,
    ignoreFocusOut: true,
    validateInput: (value) => (value.trim() === "" ? "Type a folder." : undefined),
  });
  const path = typed?.trim();
  if (path === undefined) return undefined;
  return isAbsolute(path) ? Uri.file(path) : Uri.joinPath(root, path);
}
