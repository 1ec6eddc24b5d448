/** Completion, hover, code lenses and inlay hints. */
import {
  CodeLensRefreshRequest,
  CompletionItemKind,
  CompletionTriggerKind,
  InlayHintRefreshRequest,
  InsertTextMode,
  MarkupKind,
  type ClientCapabilities,
  type CodeLens,
  type Command,
  type CompletionItem,
  type Connection,
  type CompletionClientCapabilities,
  type InlayHint,
  type MarkupContent,
  type ServerCapabilities,
  type TextEdit as EditorEdit,
} from "vscode-languageserver/node";
import type { TextEdit } from "../model/change";
import type { Completion, Lens } from "../model/information";
import type { Documents } from "./documents";
import type { Project } from "./project";
import { fileOf } from "./uris";

export const informationCapabilities: ServerCapabilities = {
  completionProvider: { triggerCharacters: ['"', "'", "`", ".", ":"] },
  hoverProvider: true,
  codeLensProvider: {},
  inlayHintProvider: true,
};

const itemKinds: Record<Completion["kind"], CompletionItemKind> = {
  table: CompletionItemKind.Struct,
  view: CompletionItemKind.Interface,
  schema: CompletionItemKind.Module,
  column: CompletionItemKind.Field,
  type: CompletionItemKind.TypeParameter,
  entity: CompletionItemKind.Class,
  property: CompletionItemKind.Property,
  "new-property": CompletionItemKind.Property,
  alias: CompletionItemKind.Variable,
  parameter: CompletionItemKind.Value,
};

export function provideInformation(
  connection: Connection,
  project: Project,
  { workspace: supported, textDocument: shown }: ClientCapabilities,
  commands: string[],
): void {
  const { documents, checking } = project;
  const { information } = project.workspace;

  connection.onCompletion(
    checking.onceRead(({ textDocument, position, context }) => {
      const cursor = documents.cursorAt(textDocument.uri, position);
      if (!cursor) return [];
      const isTriggered = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
      return information
        .completions(cursor.file, cursor.start)
        .filter(({ kind }) => !isTriggered || kind !== "new-property")
        .map((completion, index) => completionItem(completion, index, documents, shown?.completion));
    }),
  );

  connection.onHover(
    checking.onceRead(({ textDocument, position }) => {
      const cursor = documents.cursorAt(textDocument.uri, position);
      const hover = cursor && information.hover(cursor.file, cursor.start);
      if (!hover) return null;
      return { contents: markup(hover.markdown, shown?.hover?.contentFormat), range: documents.rangeOf(hover.at) };
    }),
  );

  const lensesIn = keptFresh(
    project,
    (file) =>
      project.shows.codeLens ? information.lenses(file).flatMap((lens) => codeLenses(lens, documents, commands)) : [],
    supported?.codeLens?.refreshSupport ? () => connection.sendRequest(CodeLensRefreshRequest.type) : undefined,
  );
  connection.onCodeLens(checking.onceRead(({ textDocument }) => lensesIn(textDocument.uri)));

  const hintsIn = keptFresh(
    project,
    (file): InlayHint[] =>
      (project.shows.implicitNames ? information.nameHints(file) : []).map(({ position: start, label }) => ({
        position: documents.rangeOf({ file, start, end: start }).start,
        label,
        paddingLeft: true,
      })),
    supported?.inlayHint?.refreshSupport ? () => connection.sendRequest(InlayHintRefreshRequest.type) : undefined,
  );
  connection.languages.inlayHint.on(
    checking.onceRead(({ textDocument, range: { start, end } }) =>
      hintsIn(textDocument.uri).filter(({ position: { line } }) => start.line <= line && line <= end.line),
    ),
  );
}

/**
 * An editor asks again by itself only when the file is edited. So it is told when a database has changed, and when
 * a setting or another file has changed what an open file was given.
 */
function keptFresh<T>(
  project: Project,
  answer: (file: string) => T[],
  refresh: (() => Promise<void>) | undefined,
): (uri: string) => T[] {
  const given = new Map<string, { version: number; answer: string }>();
  if (refresh) {
    project.onUpdate((databasesChanged) => {
      for (const [file, { version }] of given) if (project.documents.versionOf(file) !== version) given.delete(file);
      if (!databasesChanged && [...given].every(([file, old]) => old.answer === JSON.stringify(answer(file)))) return;
      given.clear();
      refresh().catch(project.logError);
    });
  }
  return (uri) => {
    const file = fileOf(uri);
    if (file === undefined) return [];
    const [items, version] = [answer(file), project.documents.versionOf(file)];
    if (refresh && version !== undefined) given.set(file, { version, answer: JSON.stringify(items) });
    return items;
  };
}

/** Markdown reads well enough as it stands. Editors that name no format do show it. */
function markup(value: string, formats: MarkupKind[] = [MarkupKind.Markdown]): MarkupContent {
  return { kind: formats.includes(MarkupKind.Markdown) ? MarkupKind.Markdown : MarkupKind.PlainText, value };
}

function completionItem(
  completion: Completion,
  index: number,
  documents: Documents,
  shown: CompletionClientCapabilities = {},
): CompletionItem {
  const { label, kind, detail, documentation, filterText, edit, otherEdits } = completion;
  const editOf = ({ at, text }: TextEdit): EditorEdit => ({ range: documents.rangeOf(at), newText: text });
  // An editor that lists no kinds knows only those of LSP's first version.
  const isKnown = shown.completionItemKind?.valueSet !== undefined || itemKinds[kind] <= CompletionItemKind.Reference;
  return {
    label,
    kind: isKnown ? itemKinds[kind] : CompletionItemKind.Class,
    detail,
    documentation: documentation ? markup(documentation, shown.completionItem?.documentationFormat) : undefined,
    filterText,
    sortText: String(index).padStart(6, "0"),
    insertTextMode: InsertTextMode.asIs,
    textEdit: editOf(edit),
    additionalTextEdits: otherEdits?.map(editOf),
  };
}

function codeLenses({ at, title, state, entity }: Lens, documents: Documents, commands: string[]): CodeLens[] {
  const { unit, file, name } = entity;
  const update = {
    title: "Update Entity…",
    command: "entityLens.updateEntity",
    arguments: [{ entity: { unit, uri: documents.uriOf(file), name } }],
  };
  const migrate = { title: "Create Migration…", command: "entityLens.createMigration", arguments: [{ unit }] };
  const actions: Command[] = state === "differs" ? [update, migrate] : state === "table-missing" ? [migrate] : [];
  // VS Code would draw `$(name)` as an icon. Without a command, a lens is only text.
  const status = { title: title.replaceAll("$(", "$\u200b("), command: "" };
  const range = documents.rangeOf({ ...at, end: at.start });
  return [status, ...actions.filter(({ command }) => commands.includes(command))].map((command) => ({
    range,
    command,
  }));
}
