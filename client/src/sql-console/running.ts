import { randomUUID } from "node:crypto";
import {
  type CancellationToken,
  CancellationTokenSource,
  commands,
  Position,
  Range,
  Uri,
  window,
  workspace,
} from "vscode";
import type { SqlRequest, SqlRun, SqlWarning, TextSpan } from "../../../server/src/protocol";
import { requireTrust } from "../commands/trust";
import type { Server } from "../server";
import { withoutIcons } from "../wording";
import { connectionFor, requireConsole } from "./choices";
import { type Consoles, nameOf, type SqlConsole } from "./consoles";
import type { ResultsView } from "./results-view";

export interface Running {
  run(clicked?: unknown): Promise<void>;
  cancel(clicked?: unknown): Promise<void>;
  endTransaction(commit: boolean, clicked?: unknown): Promise<void>;
}

export function createRunning(server: Server, consoles: Consoles, results: ResultsView): Running {
  async function send(
    console: SqlConsole,
    text: string,
    request: (token: CancellationToken) => Promise<SqlRun | SqlWarning>,
  ): Promise<SqlWarning | undefined> {
    if (console.running) throw new Error(`${nameOf(console)} is still running a statement. Wait for it, or cancel it.`);
    const running = new CancellationTokenSource();
    consoles.update(console, { running });
    void results.show(console);
    try {
      const run = await request(running.token);
      if ("question" in run) return run;
      const { failure, at } = run.outcomes.at(-1) ?? {};
      const failedAt = failure && at && rangeIn(text, at);
      Object.assign(console, { transaction: run.transaction, last: { id: randomUUID(), run, failedAt } });
      return undefined;
    } catch (error) {
      // The rows of an earlier statement would pass for this one's.
      console.last = undefined;
      if (running.token.isCancellationRequested) return undefined;
      throw error;
    } finally {
      running.dispose();
      consoles.update(console, { running: undefined });
    }
  }

  /** The console that was clicked or is active, and else any that fits. */
  async function target(
    clicked: unknown,
    fits: (console: SqlConsole) => unknown,
    ifNone: string,
  ): Promise<SqlConsole | undefined> {
    const meant = clicked instanceof Uri ? consoles.find(clicked) : consoles.active();
    if (meant && fits(meant)) return meant;
    const found = clicked instanceof Uri ? [] : consoles.all().filter(fits);
    if (found.length === 0) return void window.showInformationMessage(ifNone);
    if (found.length === 1 && !meant) return found[0];
    const items = found.map((console) => ({
      console,
      label: withoutIcons(nameOf(console)),
      description: withoutIcons(consoles.connectionOf(console)?.label ?? ""),
    }));
    return (await window.showQuickPick(items, { placeHolder: "Which SQL console?" }))?.console;
  }

  return {
    async run(clicked) {
      // The button of an editor that is not the active one.
      if (clicked instanceof Uri && clicked.toString() !== window.activeTextEditor?.document.uri.toString()) {
        const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === clicked.toString());
        await window.showTextDocument(clicked, { viewColumn: shown?.viewColumn });
      }
      const console = requireConsole(consoles);
      const { document, selection } = window.activeTextEditor!;
      const text = document.getText();
      const span = { start: document.offsetAt(selection.start), end: document.offsetAt(selection.end) };
      // A preview would close, and roll back, when the next file opens.
      void commands.executeCommand("workbench.action.keepEditor");
      const connection = await connectionFor(server, consoles, console);
      if (connection === undefined) return;
      const maxRows = workspace.getConfiguration("entityLens").get<number>("sqlConsole.maxRows");
      const request: SqlRequest = {
        console: console.id,
        connection,
        text,
        selection: span,
        isolation: console.isolation,
        maxRows,
      };
      const warning = await send(console, text, (token) => server.request("entityLens/runSql", request, token));
      if (
        warning &&
        (await window.showWarningMessage(warning.question, { modal: true, detail: warning.detail }, "Run"))
      ) {
        await send(console, text, (token) =>
          server.request("entityLens/runSql", { ...request, confirmed: true }, token),
        );
      }
    },
    async cancel(clicked) {
      (await target(clicked, ({ running }) => running, "No statement is running."))?.running?.cancel();
    },
    async endTransaction(commit, clicked) {
      requireTrust();
      const console = await target(clicked, ({ transaction }) => transaction, "No transaction is open.");
      if (!console) return;
      await send(console, "", (token) =>
        server.request("entityLens/endTransaction", { console: console.id, commit }, token),
      );
    },
  };
}

/** In the text that was sent, since the document may have changed meanwhile. */
function rangeIn(text: string, { start, end }: TextSpan): Range {
  const positionOf = (offset: number): Position => {
    const lines = text.slice(0, offset).split("\n");
    return new Position(lines.length - 1, lines.at(-1)!.length);
  };
  return new Range(positionOf(start), positionOf(end));
}
