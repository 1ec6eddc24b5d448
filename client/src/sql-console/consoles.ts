/** Each SQL document is a console, with a connection and a transaction of its own. */
import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import { type CancellationTokenSource, EventEmitter, type Memento, type Range, type Uri, window } from "vscode";
import type { ConnectionInfo, OpenTransaction, SqlRun } from "../../../server/src/protocol";
import { Stored } from "../stored";
import type { Server } from "../server";

interface Choices {
  connection?: string;
  isolation?: string;
}

export interface SqlConsole extends Choices {
  /** Outlasts the URI, which changes when an untitled document is saved. */
  id: string;
  uri: Uri;
  transaction?: OpenTransaction;
  running?: CancellationTokenSource;
  last?: { id: string; run: SqlRun; failedAt?: Range };
}

export function nameOf({ uri }: SqlConsole): string {
  return posix.basename(uri.path);
}

export class Consoles {
  private readonly open = new Set<SqlConsole>();
  private readonly emitter = new EventEmitter<void>();
  readonly onDidChange = this.emitter.event;
  /** By the document's URI. */
  private readonly stored: Stored<{ documents: Record<string, Choices | undefined> }>;

  constructor(
    memory: Memento,
    private readonly server: Server,
  ) {
    this.stored = new Stored(memory, "entityLens.sqlConsoles", { documents: {} });
  }

  all(): SqlConsole[] {
    return [...this.open];
  }

  find(uri: Uri): SqlConsole | undefined {
    return this.all().find((console) => console.uri.toString() === uri.toString());
  }

  of(uri: Uri): SqlConsole {
    const console = this.find(uri) ?? { ...this.stored.read().documents[uri.toString()], id: randomUUID(), uri };
    this.open.add(console);
    return console;
  }

  active(): SqlConsole | undefined {
    const document = window.activeTextEditor?.document;
    return document?.languageId === "sql" ? this.of(document.uri) : undefined;
  }

  /** The chosen one. Before any choice, the only one there is. */
  connectionOf({ connection }: Choices): ConnectionInfo | undefined {
    const { connections } = this.server;
    if (connection !== undefined) return connections.find(({ id }) => id === connection);
    return connections.length === 1 && connections[0]!.state === "connected" ? connections[0] : undefined;
  }

  update(console: SqlConsole, changes: Partial<SqlConsole>): void {
    const before = console.uri;
    Object.assign(console, changes);
    if ("uri" in changes) this.remember(before, undefined);
    if ("uri" in changes || "connection" in changes || "isolation" in changes) {
      this.remember(console.uri, { connection: console.connection, isolation: console.isolation });
    }
    this.emitter.fire();
  }

  remove(console: SqlConsole): void {
    this.open.delete(console);
    // The next untitled document gets the same name.
    if (console.uri.scheme === "untitled") this.remember(console.uri, undefined);
    this.emitter.fire();
  }

  private remember(uri: Uri, choices: Choices | undefined): void {
    if (this.stored.isNewer()) return;
    void this.stored.write({ documents: { ...this.stored.read().documents, [uri.toString()]: choices } });
  }
}
