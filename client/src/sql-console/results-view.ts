import { commands, Disposable, type ExtensionContext, Uri, type WebviewView, window, workspace } from "vscode";
import type { Server } from "../server";
import { type Page, showPage } from "../webviews/page";
import { formatRows } from "../webviews/row-formats";
import { count, withoutLinks } from "../wording";
import { type Consoles, nameOf, type SqlConsole } from "./consoles";
import type { ConsoleState, ResultsApi } from "./results-api";

const VIEW = "entityLens.sqlResults";

export interface ResultsView extends Disposable {
  /** Leaves the focus in the editor. */
  show(console: SqlConsole): Promise<void>;
}

/** Shows the console that last ran something, or that the user went back to. */
export function createResultsView(context: ExtensionContext, server: Server, consoles: Consoles): ResultsView {
  let shown: SqlConsole | undefined;
  let view: WebviewView | undefined;
  let page: Page<ConsoleState | null> | undefined;

  function state(): ConsoleState | null {
    if (!shown) return null;
    const { transaction, running, last } = shown;
    const { label, writable = false } = consoles.connectionOf(shown) ?? {};
    const start = last?.failedAt?.start;
    const failedAt = start && { line: start.line + 1, column: start.character + 1 };
    return {
      document: nameOf(shown),
      connection: label,
      writable,
      running: !!running,
      transaction,
      runId: last?.id,
      failedAt,
    };
  }

  function publish(): void {
    if (shown && !consoles.all().includes(shown)) shown = undefined;
    page?.send(state());
  }

  const api: ResultsApi = {
    state,
    lastRun: () => shown?.last?.run ?? null,
    act(action) {
      if (!shown || !["cancelSql", "commit", "rollBack", "allowWriting"].includes(action)) return;
      const argument = action === "allowWriting" ? { connection: shown.connection } : shown.uri;
      void commands.executeCommand(`entityLens.${action}`, argument);
    },
    goToFailure: () => void (shown && window.showTextDocument(shown.uri, { selection: shown.last?.failedAt })),
    async exportRows({ outcome, format }) {
      const table = shown?.last?.run.outcomes[outcome]?.table;
      if (!table) return;
      const folder = workspace.workspaceFolders?.[0]?.uri;
      const defaultUri = folder && Uri.joinPath(folder, `results.${format}`);
      const file = await window.showSaveDialog({ defaultUri, filters: { [format.toUpperCase()]: [format] } });
      if (!file) return;
      await workspace.fs.writeFile(file, Buffer.from(formatRows(format, table.columns, table.rows)));
      const what = `${table.capped ? "only the first " : ""}${count(table.rows.length, "row")}`;
      void window.showInformationMessage(withoutLinks(`Exported ${what} to ${workspace.asRelativePath(file)}.`));
    },
  };

  function resolveWebviewView(resolved: WebviewView): void {
    view = resolved;
    page = showPage<ResultsApi, ConsoleState | null>(context, resolved.webview, "results", api);
    resolved.onDidDispose(() => {
      page?.dispose();
      view = page = undefined;
    });
  }

  const subscriptions = Disposable.from(
    window.registerWebviewViewProvider(
      VIEW,
      { resolveWebviewView },
      { webviewOptions: { retainContextWhenHidden: true } },
    ),
    consoles.onDidChange(publish),
    server.onDidChange(publish),
    window.onDidChangeActiveTextEditor(() => {
      const active = consoles.active();
      if (active?.last || active?.running) shown = active;
      publish();
    }),
  );
  return {
    async show(console) {
      shown = console;
      publish();
      if (view) return view.show(true);
      await commands.executeCommand("setContext", "entityLens.hasSqlResults", true);
      await commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    },
    dispose: () => subscriptions.dispose(),
  };
}
