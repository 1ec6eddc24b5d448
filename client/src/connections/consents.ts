import type { Memento } from "vscode";
import { Stored } from "../stored";

/** Whether each database may be opened, by connection id, which names the user, host, port and database. */
export class Consents {
  private readonly stored: Stored<{ answers: Record<string, boolean> }>;

  constructor(storage: Memento) {
    this.stored = new Stored(storage, "entityLens.consents", { answers: {} });
  }

  all(): Record<string, boolean> {
    return this.stored.read().answers;
  }

  /** Undefined forgets the answer. */
  set(connection: string, allowed: boolean | undefined): Thenable<void> {
    const answers = { ...this.all() };
    if (allowed === undefined) delete answers[connection];
    else answers[connection] = allowed;
    return this.stored.write({ answers });
  }
}
