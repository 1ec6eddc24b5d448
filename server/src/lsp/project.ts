import type { Connection } from "vscode-languageserver/node";
import type { EditorState, Notifications } from "../protocol";
import type { ConnectionSummary, UnitSummary, Workspace } from "../workspace/api";
import { createWorkspace } from "../workspace/workspace";
import { connectionInfo } from "./catalogue";
import { Checking } from "./checking";
import { ConsentQuestions } from "./consent";
import { DiagnosticPublisher } from "./diagnostics";
import { Documents } from "./documents";

/** Long enough to gather a burst of notifications into one check, and too short to notice. */
const SETTLE_MS = 5;
const DEFAULT_CHECK_SECONDS = 30;
const DAY_SECONDS = 86_400;

/** The engine as one editor sees it. Decides when to check and connect, and tells the editor what changed. */
export class Project {
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly checking: Checking;
  trusted = false;
  shows = { codeLens: true, implicitNames: false };
  private readonly listeners: ((databasesChanged: boolean) => void)[] = [];
  /** Absent when the editor asks for itself. */
  private questions?: ConsentQuestions;
  private timer?: NodeJS.Timeout;
  private checkTimer?: NodeJS.Timeout;
  private closed = false;
  private announced: ConnectionSummary[] = [];
  /** Kept from when the editor asks for units until they may have changed. */
  private unitsShown?: UnitSummary[];
  private announcesChange = false;

  constructor(
    private readonly connection: Connection,
    folders: string[],
    state: EditorState,
  ) {
    this.workspace = createWorkspace({
      folders,
      trusted: state.trusted,
      configNeedsConsent: true,
      onDatabaseChange: () => this.changed(),
    });
    this.questions = new ConsentQuestions(connection, () => this.answered());
    this.documents = new Documents(this.workspace);
    const diagnostics = new DiagnosticPublisher(connection, this.workspace, this.documents);
    this.checking = new Checking(connection, this.workspace, this.documents, diagnostics, this.logError);
    this.adopt(state);
  }

  readonly logError = (error: unknown): void => {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  };

  /** To be called after any input of the engine changed. More changes do not put the check off, so it never starves. */
  changed(): void {
    if (this.closed) return;
    this.timer ??= setTimeout(() => this.update().catch(this.logError), SETTLE_MS);
    if (this.announcesChange) this.notify("entityLens/unitsChanged", {});
    this.announcesChange = false;
    this.unitsShown = undefined;
  }

  /** Called after each check. */
  onUpdate(listener: (databasesChanged: boolean) => void): void {
    this.listeners.push(listener);
  }

  async setEditorState(state: EditorState): Promise<void> {
    this.adopt(state);
    this.changed();
    await this.update();
  }

  async refresh(): Promise<void> {
    await this.workspace.refresh();
    this.changed();
  }

  /** For an answer that the next edit may outdate. */
  announceNextChange(): void {
    this.announcesChange = true;
  }

  units(): UnitSummary[] {
    this.announceNextChange();
    return (this.unitsShown ??= this.workspace.units());
  }

  close(): Promise<void> {
    this.closed = true;
    this.checking.stop();
    clearTimeout(this.timer);
    clearInterval(this.checkTimer);
    return this.workspace.close();
  }

  private adopt(state: EditorState): void {
    const { trusted, savedConnections, consents, schemaCheckInterval, codeLens = true, inlayHints = false } = state;
    this.shows = { codeLens, implicitNames: inlayHints };
    this.checkServersEvery(schemaCheckInterval);
    if (consents) {
      this.questions = undefined;
      this.workspace.setConsents(consents);
    }
    this.trusted = trusted;
    this.workspace.setTrusted(trusted);
    this.workspace.setWritable(state.writable ?? []);
    this.workspace.setSecrets(state.secrets ?? {});
    this.workspace.setSavedConnections(savedConnections);
  }

  private checkServersEvery(given: unknown): void {
    clearInterval(this.checkTimer);
    const seconds = typeof given === "number" ? given : DEFAULT_CHECK_SECONDS;
    if (seconds <= 0) return;
    // Node would run a timer that overflows every millisecond.
    const ms = 1000 * Math.min(Math.max(seconds, 1), DAY_SECONDS);
    this.checkTimer = setInterval(() => this.workspace.checkServers().catch(this.logError), ms).unref();
  }

  /** The open files have their findings before any database is touched. One that then opens or fails comes back through `changed`. */
  private async update(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.checking.run();
    if (this.closed) return;
    const connected = this.workspace.connect();
    const before = this.announced;
    this.announceConnections();
    for (const listener of this.listeners) listener(this.announced !== before);
    if (this.trusted) this.questions?.askAbout(this.announced);
    await connected;
  }

  private answered(): void {
    if (this.questions) this.workspace.setConsents(this.questions.answers);
    this.changed();
  }

  private announceConnections(): void {
    const connections = this.workspace.connections();
    const unchanged =
      connections.length === this.announced.length &&
      connections.every((connection, index) => sameConnection(connection, this.announced[index]!));
    if (unchanged) return;
    this.announced = connections;
    this.notify("entityLens/connectionsChanged", { connections: connections.map(connectionInfo) });
  }

  notify<M extends keyof Notifications>(method: M, params: Notifications[M]): void {
    this.connection.sendNotification(method, params).catch(this.logError);
  }
}

function sameConnection(a: ConnectionSummary, b: ConnectionSummary): boolean {
  return a.schema === b.schema && JSON.stringify(connectionInfo(a)) === JSON.stringify(connectionInfo(b));
}
