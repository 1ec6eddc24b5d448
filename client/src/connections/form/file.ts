import { window, workspace, type QuickPickItem } from "vscode";
import { ask, type Answer, type Position } from "../../commands/steps";
import { withoutIcons } from "../../wording";

const MOST_LISTED = 200;

/** Offers the workspace's likely files, and a dialog for any other. */
export async function askForFile(
  title: string,
  current: string | undefined,
  position: Position,
): Promise<Answer<string>> {
  const found = await workspace.findFiles("**/*.{sqlite,sqlite3,db,db3}", "**/node_modules/**", MOST_LISTED);
  const files = new Set([...(current ? [current] : []), ...found.map(({ fsPath }) => fsPath).sort()]);
  const items: (QuickPickItem & { file: string })[] = [
    ...[...files].map((file) => ({ file, label: `$(database) ${withoutIcons(workspace.asRelativePath(file))}` })),
    { file: "", label: "$(folder-opened) Browse…", alwaysShow: true },
  ];
  for (;;) {
    const picker = window.createQuickPick<(typeof items)[number]>();
    Object.assign(picker, { title, placeholder: "Which SQLite file?", items });
    const answer = await ask(picker, position, () => picker.selectedItems[0]?.file);
    if (answer !== "") return answer;
    const defaultUri = workspace.workspaceFolders?.[0]?.uri;
    const [picked] = (await window.showOpenDialog({ title, openLabel: "Choose", defaultUri })) ?? [];
    if (picked) return picked.fsPath;
  }
}
