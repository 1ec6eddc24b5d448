/** Completion and the mark on an error. They go by the language, so untitled documents have them too. */
import {
  type CompletionItem,
  CompletionItemKind,
  CompletionList,
  Diagnostic,
  Disposable,
  languages,
  Range,
  workspace,
} from "vscode";
import type { SqlCompletion } from "../../../server/src/protocol";
import type { Server } from "../server";
import type { Consoles } from "./consoles";

const KINDS: Record<SqlCompletion["kind"], CompletionItemKind> = {
  table: CompletionItemKind.Struct,
  view: CompletionItemKind.Interface,
  column: CompletionItemKind.Field,
  schema: CompletionItemKind.Module,
  alias: CompletionItemKind.Variable,
  keyword: CompletionItemKind.Keyword,
};

export function provideCompletion(server: Server, consoles: Consoles): Disposable {
  return languages.registerCompletionItemProvider(
    "sql",
    {
      async provideCompletionItems(document, position) {
        const connection = consoles.connectionOf(consoles.of(document.uri));
        if (!workspace.isTrusted || (connection?.state !== "connected" && connection?.state !== "stale"))
          return undefined;
        const [text, offset] = [document.getText(), document.offsetAt(position)];
        const { start, end, items, incomplete } = await server.request("entityLens/completeSql", {
          connection: connection.id,
          text,
          offset,
        });
        const replacing = new Range(position.translate(0, start - offset), position.translate(0, end - offset));
        const quote = /^["`[]?/.exec(text.slice(start, offset))![0];
        // Inside quotes the closing one has to go as well.
        const range = quote ? replacing : { replacing, inserting: replacing.with({ end: position }) };
        const item = ({ kind, label, text: insertText, detail }: SqlCompletion, index: number): CompletionItem => ({
          label: { label, description: detail },
          kind: KINDS[kind],
          insertText,
          filterText: quote + label,
          sortText: String(index).padStart(4, "0"),
          range,
        });
        return new CompletionList(items.map(item), incomplete);
      },
    },
    ".",
  );
}

/** The mark stays until the next run or edit. */
export function markFailures(consoles: Consoles): Disposable {
  const marks = languages.createDiagnosticCollection("entity-lens-sql");
  const outdated = new WeakSet<object>();
  function render(): void {
    marks.clear();
    for (const { uri, last, running } of consoles.all()) {
      const outcome = last?.run.outcomes.at(-1);
      if (running || !last?.failedAt || outdated.has(last) || outcome?.failure !== "failed") continue;
      marks.set(uri, [Object.assign(new Diagnostic(last.failedAt, outcome.summary), { source: "entity-lens" })]);
    }
  }
  return Disposable.from(
    marks,
    consoles.onDidChange(render),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const last = consoles.find(document.uri)?.last;
      if (!last || contentChanges.length === 0) return;
      outdated.add(last);
      marks.delete(document.uri);
    }),
  );
}
