import { Disposable, workspace, type TextDocument, type Uri } from "vscode";
import { dependsOnOrm, importsOrm } from "./orm-signs";

const MANIFESTS = "**/{package,entity-lens}.json";

/** Calls back when the workspace shows an ORM, now or later, and perhaps more than once. */
export function watchForOrm(found: () => void): Disposable {
  let watching = true;

  const checkManifest = async (uri: Uri): Promise<void> => {
    if (watching && (await showsOrm(uri))) found();
  };
  // A folder inside a package has no manifest of its own.
  const checkDocument = (document: TextDocument): void => {
    const isOwnSource = document.languageId.startsWith("typescript") && isInProject(document.uri);
    if (watching && isOwnSource && importsOrm(document.getText())) found();
  };
  const scan = async (): Promise<void> => {
    for (const uri of await workspace.findFiles(MANIFESTS, "**/node_modules/**")) await checkManifest(uri);
  };

  const watcher = workspace.createFileSystemWatcher(MANIFESTS, false, false, true);
  queueMicrotask(() => workspace.textDocuments.forEach(checkDocument));
  void scan();
  return Disposable.from(
    watcher,
    watcher.onDidCreate(checkManifest),
    watcher.onDidChange(checkManifest),
    workspace.onDidOpenTextDocument(checkDocument),
    workspace.onDidSaveTextDocument(checkDocument),
    workspace.onDidChangeWorkspaceFolders(scan),
    { dispose: () => (watching = false) },
  );
}

function isInProject(uri: Uri): boolean {
  return workspace.getWorkspaceFolder(uri) !== undefined && !/(^|\/)node_modules\//.test(workspace.asRelativePath(uri));
}

async function showsOrm(manifest: Uri): Promise<boolean> {
  if (!isInProject(manifest)) return false;
  if (manifest.path.endsWith("/entity-lens.json")) return true;
  try {
    return dependsOnOrm(new TextDecoder().decode(await workspace.fs.readFile(manifest)));
  } catch {
    // It went away, or may not be read.
    return false;
  }
}
