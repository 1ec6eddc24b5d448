/** VS Code takes one provider's rename. This one goes first, asks TypeScript's for its edits, and adds the server's. */
import {
  commands,
  languages,
  Uri,
  window,
  workspace,
  WorkspaceEdit,
  type Disposable,
  type Position,
  type Range,
  type TextDocument,
} from "vscode";
import type { FileEdits, RenamePlan, Result } from "../../server/src/protocol";
import { showRemarks } from "./commands/remarks";
import { plainPosition, rangeOf } from "./ranges";
import type { Server } from "./server";
import { count, withoutIcons } from "./wording";

const selector = ["typescript", "typescriptreact"].map((language) => ({ scheme: "file", language }));

export function provideRename(server: Server): Disposable {
  /** The places being asked of the other providers. The question comes to this one first, which must pass. */
  const delegated = new Set<string>();
  const keyOf = (uri: Uri, { line, character }: Position): string => `${uri.toString()}:${line}:${character}`;

  async function askOthers<T>(
    command: string,
    uri: Uri,
    position: Position,
    ...rest: unknown[]
  ): Promise<T | undefined> {
    delegated.add(keyOf(uri, position));
    try {
      return await commands.executeCommand<T | undefined>(command, uri, position, ...rest);
    } finally {
      delegated.delete(keyOf(uri, position));
    }
  }

  async function startAt({ uri }: TextDocument, position: Position): Promise<Result<"entityLens/renameStart">> {
    if (server.state !== "running" || delegated.has(keyOf(uri, position))) return null;
    return server.request("entityLens/renameStart", { uri: uri.toString(), position: plainPosition(position) });
  }

  return languages.registerRenameProvider(selector, {
    async prepareRename(document, position) {
      const start = await startAt(document, position);
      if (!start) return undefined;
      if (start.inQuery?.refusal) throw new Error(start.inQuery.refusal);
      if (start.declaration || start.inQuery) return rangeOf(start.range);
      // TypeScript is asked next, and gives its own reason for a refusal.
      return askOthers<{ range: Range; placeholder: string }>("vscode.prepareRename", document.uri, position).catch(
        () => undefined,
      );
    },

    async provideRenameEdits(document, position, newName) {
      const start = await startAt(document, position);
      if (!start) return undefined;
      if (start.inQuery) return renameInQuery(server, document.uri, position, newName);
      const { declaration } = start;
      const { uri } = declaration ? await workspace.openTextDocument(Uri.parse(declaration.uri)) : document;
      const from = declaration ? rangeOf(declaration.range).start : position;
      const edit = await askOthers<WorkspaceEdit>("vscode.executeDocumentRenameProvider", uri, from, newName);
      if (!edit?.size) throw new Error("TypeScript cannot rename this, so its strings are left as they are.");

      const plan = await server.request("entityLens/planRename", { files: plainEdits(edit) });
      const keeps = plan.keep.names.length > 0 ? await askToKeep(plan.keep.names) : false;
      // With no answer at all, VS Code would go on to TypeScript's rename.
      if (keeps === undefined) return new WorkspaceEdit();
      tellWhatIsLeft(server, plan);
      return withEdits(edit, [...plan.files, ...(keeps ? plan.keep.files : [])]);
    },
  });
}

async function renameInQuery(server: Server, uri: Uri, position: Position, newName: string): Promise<WorkspaceEdit> {
  const params = { uri: uri.toString(), position: plainPosition(position), newName };
  const { files, refusal } = await server.request("entityLens/planRenameInQuery", params);
  if (refusal) throw new Error(refusal);
  return withEdits(new WorkspaceEdit(), files);
}

function withEdits(edit: WorkspaceEdit, files: FileEdits[]): WorkspaceEdit {
  for (const { uri, edits } of files)
    for (const { range, newText } of edits) edit.replace(Uri.parse(uri), rangeOf(range), newText);
  return edit;
}

async function askToKeep(names: string[]): Promise<boolean | undefined> {
  const it = names.length === 1 ? "it" : "them";
  const choices = [
    { keeps: true, label: `Keep ${it} in the database`, detail: withoutIcons(names.join(", ")) },
    { keeps: false, label: `Rename ${it} too`, detail: "The database will need a migration." },
  ];
  const title = `This changes ${count(names.length, "name", "names")} in the database`;
  return (await window.showQuickPick(choices, { title, ignoreFocusOut: true }))?.keeps;
}

function tellWhatIsLeft(server: Server, { lost, left }: RenamePlan): void {
  const remarks = [
    ...left.map(({ uri, range }) => {
      const place = `${workspace.asRelativePath(Uri.parse(uri))}:${range.start.line + 1}`;
      return `${place} still has the old name, which is shared, computed or raw SQL there.`;
    }),
    ...lost.map((name) => `${name} may get a new name in the database.`),
  ];
  if (remarks.length > 0) void showRemarks(server, "The rename needs a look:", remarks);
}

function plainEdits(edit: WorkspaceEdit): FileEdits[] {
  return edit.entries().map(([uri, edits]) => ({
    uri: uri.toString(),
    edits: edits.map(({ range, newText }) => ({
      range: { start: plainPosition(range.start), end: plainPosition(range.end) },
      newText,
    })),
  }));
}
