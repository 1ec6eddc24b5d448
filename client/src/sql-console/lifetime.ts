/** A transaction ends with its document, its connection or the server, and never in silence. */
import {
  Disposable,
  type Memento,
  type Tab,
  TabInputText,
  TabInputTextDiff,
  type TextDocument,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { Server } from "../server";
import { withoutLinks } from "../wording";
import { type Consoles, nameOf, type SqlConsole } from "./consoles";

const LEFT_OPEN = "entityLens.openTransactions";
/** A tab that moves to another group closes and opens again. */
const REOPEN_MS = 200;

function uriOf({ input }: Tab): Uri | undefined {
  return input instanceof TabInputText ? input.uri : input instanceof TabInputTextDiff ? input.modified : undefined;
}

export function followLifetimes(memory: Memento, server: Server, consoles: Consoles): Disposable {
  const tell = (message: string): void => void window.showWarningMessage(withoutLinks(message));
  const tellOf = (name: string, cause: string): void =>
    tell(`The transaction of ${name} was rolled back, because ${cause}.`);
  const inTransaction = (): SqlConsole[] => consoles.all().filter(({ transaction }) => transaction);

  /** A window that is closing can show nothing, so the next one tells. */
  function recordOpen(): void {
    const names = inTransaction().map(nameOf);
    if (names.join() !== memory.get<string[]>(LEFT_OPEN, []).join()) void memory.update(LEFT_OPEN, names);
  }
  for (const name of memory.get<string[]>(LEFT_OPEN, [])) tellOf(name, "its window was closed or reloaded");
  recordOpen();

  function close(console: SqlConsole | undefined): void {
    if (!console) return;
    consoles.remove(console);
    // If this fails the server is gone, and so is the transaction.
    if (server.state === "running")
      server.request("entityLens/closeSqlConsole", { console: console.id }).catch(() => undefined);
  }

  /** The editor keeps a document for minutes after its last tab has closed. */
  function closeIfUnseen(uri: Uri | undefined): void {
    const console = uri && consoles.find(uri);
    if (!console) return;
    setTimeout(() => {
      const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
      if (!tabs.some((tab) => uriOf(tab)?.toString() === console.uri.toString())) close(console);
    }, REOPEN_MS);
  }

  /** Saving an untitled document replaces it with another, and nothing but the text links the two. */
  function followSaving(saved: TextDocument): void {
    const known = consoles.find(saved.uri);
    if (saved.languageId !== "sql" || known?.last || known?.running) return;
    const content = (document: TextDocument): string => document.getText().replace(/\s+/g, "");
    const untitled = workspace.textDocuments.find(
      (other) => other.isUntitled && consoles.find(other.uri) && content(other) === content(saved),
    );
    if (untitled) move(untitled.uri, saved.uri);
  }

  function move(from: Uri, to: Uri): void {
    const console = consoles.find(from);
    if (!console) return;
    close(consoles.find(to));
    consoles.update(console, { uri: to });
  }

  /** A folder that is renamed gives one event, and none for its files. */
  function followRename(from: Uri, to: Uri): void {
    for (const { uri } of consoles.all()) {
      if (`${uri}/`.startsWith(`${from}/`)) move(uri, to.with({ path: to.path + uri.path.slice(from.path.length) }));
    }
  }

  return Disposable.from(
    consoles.onDidChange(recordOpen),
    window.tabGroups.onDidChangeTabs(({ closed }) => closed.map(uriOf).forEach(closeIfUnseen)),
    workspace.onDidCloseTextDocument(({ uri }) => closeIfUnseen(uri)),
    workspace.onDidSaveTextDocument(followSaving),
    workspace.onDidRenameFiles(({ files }) => files.forEach(({ oldUri, newUri }) => followRename(oldUri, newUri))),
    server.onTransactionRolledBack(({ console: id, message }) => {
      const console = consoles.all().find((each) => each.id === id);
      // Its results would go on showing writes that are undone.
      if (console) consoles.update(console, { transaction: undefined, last: undefined });
      tell(message);
    }),
    server.onDidChange(() => {
      for (const console of server.state === "running" ? [] : inTransaction()) {
        consoles.update(console, { transaction: undefined, last: undefined });
        tellOf(nameOf(console), "the Entity Lens server stopped");
      }
    }),
  );
}
