import { randomUUID } from "node:crypto";
import type { Memento, SecretStorage } from "vscode";
import type { ConnectionSecrets } from "../../../server/src/protocol";
import { Stored } from "../stored";

interface Index {
  /** Keeps workspaces apart, since they all share one SecretStorage. */
  workspace?: string;
  /** The ids that have a secret, which SecretStorage cannot list. */
  connections: string[];
}

/** Passwords, in SecretStorage and nowhere else. */
export class Passwords {
  private readonly index: Stored<Index>;
  private readonly loaded = new Map<string, ConnectionSecrets>();

  constructor(
    storage: Memento,
    private readonly secrets: Pick<SecretStorage, "get" | "store" | "delete">,
  ) {
    this.index = new Stored<Index>(storage, "entityLens.passwords", { connections: [] });
  }

  /** The connections whose password is stored, and not read yet. */
  awaited(): string[] {
    return this.index.read().connections.filter((id) => !this.loaded.has(id));
  }

  /** One that cannot be read counts as missing, so that the user is asked for it. */
  async load(onError: (id: string) => void): Promise<void> {
    for (const id of this.awaited()) {
      let secrets: ConnectionSecrets = {};
      try {
        secrets = JSON.parse((await this.secrets.get(this.keyOf(id))) ?? "{}") as ConnectionSecrets;
      } catch {
        // The error may quote the secret.
        onError(id);
      }
      if (!this.loaded.has(id)) this.loaded.set(id, secrets);
    }
  }

  all(): Record<string, ConnectionSecrets> {
    return Object.fromEntries(this.loaded);
  }

  /** The index is written first and cleared last, so that no secret is ever left without a trace. */
  async set(id: string, secrets: ConnectionSecrets): Promise<void> {
    const { workspace = randomUUID(), connections } = this.index.read();
    const others = connections.filter((other) => other !== id);
    if (secrets.password || secrets.passphrase) {
      this.loaded.set(id, secrets);
      await this.index.write({ workspace, connections: [...others, id] });
      await this.secrets.store(this.keyOf(id), JSON.stringify(secrets));
    } else if (connections.includes(id)) {
      await this.secrets.delete(this.keyOf(id));
      await this.index.write({ workspace, connections: others });
      this.loaded.delete(id);
    }
  }

  private keyOf(id: string): string {
    return `connection/${this.index.read().workspace}/${id}`;
  }
}
