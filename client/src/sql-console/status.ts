import { commands, Disposable, StatusBarAlignment, type StatusBarItem, ThemeColor, window, workspace } from "vscode";
import type { Server } from "../server";
import { withoutIcons } from "../wording";
import { type Consoles, nameOf, type SqlConsole } from "./consoles";
import { levelName, transactionText } from "./wording";

/** An open transaction holds locks and a statement takes time, so both stay in sight in any editor. */
export function showStatus(server: Server, consoles: Consoles): Disposable {
  const items: StatusBarItem[] = [];

  function item(id: string, name: string, command: string, alarming = false) {
    const created = window.createStatusBarItem(`entityLens.${id}`, StatusBarAlignment.Left, -1 - items.length);
    created.name = `Entity Lens: ${name}`;
    if (alarming) created.backgroundColor = new ThemeColor("statusBarItem.warningBackground");
    items.push(created);
    return (
      console: SqlConsole | undefined,
      describe: (console: SqlConsole) => [text: string, tooltip: string],
    ): void => {
      if (!console) return created.hide();
      const [text, tooltip] = describe(console);
      const accessibilityInformation = { label: tooltip, role: "button" };
      Object.assign(created, { text, tooltip, accessibilityInformation });
      created.command = { command, title: name, arguments: [console.uri] };
      created.show();
    };
  }

  const connectionItem = item("sqlConnection", "SQL Connection", "entityLens.chooseSqlConnection");
  const isolationItem = item("isolationLevel", "Isolation Level", "entityLens.chooseIsolationLevel");
  const transactionItem = item("transaction", "Transaction", "vscode.open", true);
  const commitItem = item("commit", "Commit", "entityLens.commit", true);
  const rollBackItem = item("rollBack", "Roll Back", "entityLens.rollBack", true);
  const runningItem = item("sqlRunning", "Running SQL", "entityLens.cancelSql");

  function render(): void {
    const active = workspace.isTrusted ? consoles.active() : undefined;
    const connection = active && consoles.connectionOf(active);
    const open = consoles.all().filter(({ transaction }) => transaction);
    const pending = active?.transaction ? active : open[0];
    const running = active?.running ? active : consoles.all().find((console) => console.running);
    const where = (console: SqlConsole): string => `${nameOf(console)} on ${consoles.connectionOf(console)?.label}`;

    connectionItem(active, () => {
      if (!connection) return ["$(plug) SQL: choose a connection", "Choose the database that this document runs on"];
      const { label, detail, state, writable } = connection;
      const isOpen = state === "connected" || state === "stale";
      const mode = !isOpen ? "not connected" : writable ? "writable" : "read-only";
      const icon = !isOpen ? "debug-disconnect" : writable ? "edit" : "lock";
      const tooltip = `This document runs on ${workspace.asRelativePath(detail)} (${mode}). Click to choose another.`;
      return [`$(${icon}) SQL: ${withoutIcons(label)}`, tooltip];
    });
    isolationItem(connection?.writable || active?.isolation ? active : undefined, ({ transaction, isolation }) => {
      const level = transaction ? transaction.isolation : isolation;
      const text = level ? levelName(level) : "Default isolation";
      return [text, `${text}. Click to choose the isolation level of the next transaction.`];
    });
    transactionItem(pending, (console) => {
      const text = transactionText(console.transaction!);
      const owner = console === active ? "" : ` in ${withoutIcons(nameOf(console))}`;
      const others = open.length > 1 ? ` (+${open.length - 1})` : "";
      return [`$(git-commit) ${text}${owner}${others}`, `${text}. Open transactions: ${open.map(where).join(", ")}`];
    });
    commitItem(pending, (console) => ["$(check) Commit", `Commit the transaction of ${where(console)}`]);
    rollBackItem(pending, (console) => ["$(discard) Roll Back", `Roll back the transaction of ${where(console)}`]);
    runningItem(running, (console) => ["$(loading~spin) Cancel SQL", `Cancel the statement of ${where(console)}`]);
    // These choose the buttons of the active SQL editor.
    void commands.executeCommand("setContext", "entityLens.inTransaction", !!(active ?? pending)?.transaction);
    void commands.executeCommand("setContext", "entityLens.sqlRunning", !!(active ?? running)?.running);
  }

  render();
  return Disposable.from(
    ...items,
    consoles.onDidChange(render),
    server.onDidChange(render),
    window.onDidChangeActiveTextEditor(render),
    // Also when a document's language changes.
    workspace.onDidOpenTextDocument(({ languageId }) => languageId === "sql" && render()),
    workspace.onDidGrantWorkspaceTrust(render),
  );
}
