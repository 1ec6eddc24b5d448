import type { Memento } from "vscode";

const VERSION = 1;

/**
 * A record in VS Code's storage for this workspace, which every later release must be able to read. A new optional
 * field needs no new version, since fields that a release does not know are kept. Any other change raises `version`,
 * and the older shape is converted on reading.
 */
export class Stored<Fields extends object> {
  constructor(
    private readonly storage: Memento,
    private readonly key: string,
    private readonly empty: Fields,
  ) {}

  read(): Fields {
    const stored = this.storage.get<Fields & { version: number }>(this.key);
    return stored?.version === VERSION ? stored : this.empty;
  }

  /** Such a record reads as empty, and is never overwritten. */
  isNewer(): boolean {
    return (this.storage.get<{ version: number }>(this.key)?.version ?? VERSION) !== VERSION;
  }

  write(fields: Fields): Thenable<void> {
    if (this.isNewer()) {
      throw new Error("This workspace's connections were saved by a newer Entity Lens. Update it to change them.");
    }
    return this.storage.update(this.key, { ...this.read(), ...fields, version: VERSION });
  }
}
