/** Shows planned changes in the Refactor Preview, and applies them as one edit that one Undo takes back. */
import {
  EndOfLine,
  Position,
  TextEdit,
  ThemeIcon,
  Uri,
  workspace,
  WorkspaceEdit,
  type TextDocument,
  type WorkspaceEditEntryMetadata,
} from "vscode";
import type { FileEdits } from "../../../server/src/protocol";
import { rangeOf } from "../ranges";

export interface PlannedEdit {
  /** What it does, as the preview's heading. */
  label: string;
  description?: string;
  /** A codicon's name. */
  icon: string;
  /** Files that do not exist yet. */
  created?: { uri: string; text: string }[];
  changed?: FileEdits[];
}

const start = new Position(0, 0);

/**
 * Gives the files that were created or changed: none if the preview is discarded. Where files are created, all are
 * saved, so that what is on disk compiles. One that had unsaved changes is left for the user to save.
 */
export async function applyPreviewed(plan: PlannedEdit): Promise<Uri[]> {
  const { created = [], changed = [] } = plan;
  const documents = await Promise.all(changed.map(({ uri }) => workspace.openTextDocument(Uri.parse(uri))));
  const moved = documents.find(({ version }, index) => (changed[index]!.version ?? version) !== version);
  if (moved) throw new Error(`${workspace.asRelativePath(moved.uri)} was edited meanwhile. Run the command again.`);
  if (created.length + changed.length === 0) return [];
  const newUris = created.map(({ uri }) => Uri.parse(uri));
  const [taken] = await existing(newUris);
  if (taken) throw new Error(`${workspace.asRelativePath(taken)} exists already. Nothing was written.`);

  const before = documents.map((document) => ({ text: document.getText(), isDirty: document.isDirty }));
  await workspace.applyEdit(editFor(plan, documents), { isRefactoring: true });
  // Discarding the preview is no failure, and any file may have been unticked.
  const edited = documents.filter((document, index) => document.getText() !== before[index]!.text);
  const made = await existing(newUris);
  if (made.length > 0) {
    const toSave = [...made, ...edited.filter((it) => !before[documents.indexOf(it)]!.isDirty).map(({ uri }) => uri)];
    const wanted = new Set(toSave.map(String));
    const unsaved = workspace.textDocuments.filter(({ uri, isDirty }) => isDirty && wanted.has(String(uri)));
    await Promise.all(unsaved.map((document) => document.save()));
  }
  return [...made, ...edited.map(({ uri }) => uri)];
}

async function existing(uris: Uri[]): Promise<Uri[]> {
  const stats = await Promise.allSettled(uris.map((uri) => workspace.fs.stat(uri)));
  return uris.filter((_, index) => stats[index]!.status === "fulfilled");
}

function editFor(plan: PlannedEdit, documents: TextDocument[]): WorkspaceEdit {
  const { label, description, icon, created = [], changed = [] } = plan;
  const edit = new WorkspaceEdit();
  const metadata = { label, description, iconPath: new ThemeIcon(icon), needsConfirmation: false };
  // All files come before any text, since each run of one kind is a step of its own to VS Code.
  for (const { uri } of created) edit.createFile(Uri.parse(uri), undefined, metadata);
  for (const { uri, text } of created) {
    // The preview does not show the `contents` of a new file, but it shows an insertion.
    const insertion = TextEdit.insert(start, text);
    insertion.newEol = text.includes("\r\n") ? EndOfLine.CRLF : EndOfLine.LF;
    edit.set(Uri.parse(uri), [[insertion, metadata]]);
  }
  for (const { uri, edits } of changed) {
    for (const { range, newText } of edits) edit.replace(Uri.parse(uri), rangeOf(range), newText, metadata);
  }
  // Only an edit that needs confirmation opens the preview, and it starts unticked. An empty one spares the real ones.
  const opener: WorkspaceEditEntryMetadata = {
    label: "Nothing changes until you choose Apply",
    iconPath: new ThemeIcon("info"),
    needsConfirmation: true,
  };
  const [first] = documents;
  if (first) edit.insert(first.uri, first.lineAt(first.lineCount - 1).range.end, "", opener);
  else edit.insert(Uri.parse(created[0]!.uri), start, "", opener);
  return edit;
}
