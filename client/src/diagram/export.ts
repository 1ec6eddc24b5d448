import { homedir } from "node:os";
import { env, ProgressLocation, Uri, window, workspace } from "vscode";
import type { DiagramChoices, DiagramFormat } from "../../../server/src/protocol";
import type { Server } from "../server";

const formats: { format: DiagramFormat; name: string; extension: string; description: string }[] = [
  { format: "svg", name: "SVG", extension: "svg", description: "this picture, on white" },
  { format: "mermaid", name: "Mermaid", extension: "mmd", description: "for Markdown" },
  { format: "dbml", name: "DBML", extension: "dbml", description: "tables and keys" },
];

export async function exportDiagram(server: Server, choices: DiagramChoices, title: string): Promise<void> {
  const items = [
    ...formats.map((each) => ({ ...each, label: `$(save) Save as ${each.name}…`, saves: true })),
    ...formats.map((each) => ({ ...each, label: `$(copy) Copy as ${each.name}`, saves: false })),
  ];
  const chosen = await window.showQuickPick(items, { title: "Export Diagram" });
  if (!chosen) return;
  const { format, name, extension, saves } = chosen;
  const folder = workspace.workspaceFolders?.[0]?.uri ?? Uri.file(homedir());
  const defaultUri = Uri.joinPath(folder, `${title.replace(/[^\p{L}\p{N}_-]+/gu, "-")}.${extension}`);
  // The dialog asks before it lets a file be overwritten.
  const file = saves ? await window.showSaveDialog({ defaultUri, filters: { [name]: [extension] } }) : undefined;
  if (saves && !file) return;
  const { text } = await window.withProgress(
    { location: ProgressLocation.Window, title: "Exporting the diagram" },
    () => server.request("entityLens/exportDiagram", { ...choices, format }),
  );
  await (file ? workspace.fs.writeFile(file, Buffer.from(text)) : env.clipboard.writeText(text));
  window.setStatusBarMessage(`${file ? "Saved" : "Copied"} the diagram as ${name}.`, 5000);
}
