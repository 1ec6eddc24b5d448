import type { Connection } from "vscode-languageserver/node";
import type { ConnectionSummary } from "../workspace/api";

const CONNECT = "Connect";

/** Asks about the config file's servers in an editor that keeps no answers. They last as long as the process. */
export class ConsentQuestions {
  readonly answers: Record<string, boolean> = {};
  private readonly asked = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly onAnswer: () => void,
  ) {}

  askAbout(connections: ConnectionSummary[]): void {
    for (const { id, source, consent, dialect, detail } of connections) {
      if (consent !== "unasked" || this.asked.has(`${source} ${id}`)) continue;
      this.asked.add(`${source} ${id}`);
      const database = `the ${dialect} database ${detail}`;
      if (source === "config") void this.ask(id, `entity-lens.json names ${database}. Connect to read its schema?`);
      else this.connection.console.info(`The project names ${database}. Name it in entity-lens.json to use it.`);
    }
  }

  private async ask(id: string, question: string): Promise<void> {
    const { window } = this.connection;
    // An editor that cannot ask has not agreed.
    const answer = await window
      .showInformationMessage(question, { title: CONNECT }, { title: "Don't Connect" })
      .catch(() => undefined);
    this.answers[id] = answer?.title === CONNECT;
    this.onAnswer();
  }
}
