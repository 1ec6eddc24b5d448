import { EventEmitter, window, type CancellationToken } from "vscode";
import {
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  TransportKind,
  type ErrorHandler,
} from "vscode-languageclient/node";
import type { ConnectionInfo, EditorState, Notifications, Params, Requests, Result } from "../../server/src/protocol";

export type ServerState = "starting" | "running" | "stopped";

const documentSelector = [
  ...["typescript", "typescriptreact", "javascript", "javascriptreact"].map((language) => ({
    scheme: "file",
    language,
  })),
  { scheme: "file", pattern: "**/{entity-lens,ormconfig}.json" },
];

/** The language server's process, and the last that it said of its connections. */
export class Server {
  readonly log = window.createOutputChannel("Entity Lens", { log: true });
  state: ServerState = "starting";
  connections: ConnectionInfo[] = [];

  private readonly changed = new EventEmitter<void>();
  /** Fires when `state` or `connections` change, or a database's schema does. */
  readonly onDidChange = this.changed.event;
  private readonly unitsChanged = new EventEmitter<void>();
  readonly onDidChangeUnits = this.unitsChanged.event;

  private readonly generationProgressed = new EventEmitter<Notifications["entityLens/generationProgress"]>();
  readonly onGenerationProgress = this.generationProgressed.event;
  private readonly rolledBack = new EventEmitter<Notifications["entityLens/transactionRolledBack"]>();
  readonly onTransactionRolledBack = this.rolledBack.event;

  private client?: LanguageClient;
  private started: Promise<void> = Promise.resolve();

  constructor(
    private readonly module: string,
    private readonly editorState: () => EditorState,
  ) {}

  /** Each start gets a new client, since one that failed to start refuses to try again. */
  restart(): Promise<void> {
    return (this.started = this.started.then(async () => {
      await this.stop();
      this.setState("starting");
      this.client = this.createClient();
      // The client has shown and logged the reason.
      await this.client.start().catch(() => this.setState("stopped"));
    }));
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    // A server that does not answer is killed, and the call then rejects.
    await client?.dispose().catch((error: unknown) => this.log.warn("The server did not stop by itself.", error));
  }

  async request<M extends keyof Requests>(method: M, params: Params<M>, token?: CancellationToken): Promise<Result<M>> {
    await this.started;
    if (!this.client || this.state === "stopped") {
      throw new Error('The Entity Lens server has stopped. Run "Entity Lens: Restart Server".');
    }
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  async sendEditorState(): Promise<void> {
    // A stopped server is told when it next starts.
    if (this.state !== "stopped") await this.request("entityLens/setEditorState", this.editorState());
  }

  private createClient(): LanguageClient {
    const run = { module: this.module, transport: TransportKind.ipc };
    const debug = { ...run, options: { execArgv: ["--nolazy", "--inspect=6009"] } };
    const client: LanguageClient = new LanguageClient(
      "entityLens",
      "Entity Lens",
      { run, debug },
      {
        documentSelector,
        diagnosticCollectionName: "entity-lens",
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: this.editorState,
        errorHandler: {
          // Writes fail between a crash and the news of it. By default the fourth would stop the server for good.
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => restarts.closed(),
        },
      },
    );
    const restarts: ErrorHandler = client.createDefaultErrorHandler();
    const listen = <M extends keyof Notifications>(method: M, handle: (params: Notifications[M]) => void): void =>
      void client.onNotification(method, handle);
    listen("entityLens/unitsChanged", () => this.unitsChanged.fire());
    listen("entityLens/generationProgress", (progress) => this.generationProgressed.fire(progress));
    listen("entityLens/transactionRolledBack", (notice) => this.rolledBack.fire(notice));
    listen("entityLens/connectionsChanged", ({ connections }) => {
      this.connections = connections;
      this.changed.fire();
    });
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      this.setState(newState === State.Running ? "running" : newState === State.Starting ? "starting" : "stopped");
    });
    return client;
  }

  private setState(state: ServerState): void {
    this.state = state;
    if (state !== "running") this.connections = [];
    this.changed.fire();
    this.unitsChanged.fire();
  }
}
