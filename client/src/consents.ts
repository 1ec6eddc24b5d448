import type { Memento } from "vscode";

const KEY = "entityLens.consents";
const VERSION = 1;

/** Every later release must be able to read this, by the same rules as the saved connections. */
interface Stored {
  version: number;
  /** By connection id, which names the user, host, port and database, and never holds a password. */
  answers: Record<string, boolean>;
}

/** Whether each server that the project names may be opened, in VS Code's storage for this workspace. */
export class Consents {
  constructor(private readonly storage: Memento) {}

  all(): Record<string, boolean> {
    const { version, answers } = this.read();
    return version === VERSION ? answers : {};
  }

  set(connection: string, allowed: boolean): Thenable<void> {
    const stored = this.read();
    if (stored.version !== VERSION) {
      throw new Error("This workspace's connections were saved by a newer Entity Lens. Update it to change them.");
    }
    return this.storage.update(KEY, { ...stored, answers: { ...stored.answers, [connection]: allowed } });
  }

  private read(): Stored {
    return this.storage.get<Stored>(KEY) ?? { version: VERSION, answers: {} };
  }
}
