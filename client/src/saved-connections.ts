import type { Memento } from "vscode";
import type { SavedConnection } from "../../server/src/protocol";

const KEY = "entityLens.connections";
const VERSION = 1;

/**
 * Every later release must be able to read this. A new optional field needs no new version, since fields that a
 * release does not know are kept. Any other change raises `version`, and the older shape is converted on reading.
 */
interface Stored {
  version: number;
  connections: SavedConnection[];
}

/** The connections that the user added by hand, in VS Code's storage for this workspace. */
export class SavedConnections {
  constructor(private readonly storage: Memento) {}

  list(): SavedConnection[] {
    const { version, connections } = this.read();
    return version === VERSION ? connections : [];
  }

  /** A unit has one connection, so the units given are taken from any other. */
  add(added: SavedConnection): Thenable<void> {
    const earlier = this.list().find(({ url }) => url === added.url);
    const others = this.list()
      .filter(({ url }) => url !== added.url)
      .map((other) => ({ ...other, units: other.units.filter((unit) => !added.units.includes(unit)) }));
    return this.write([...others, { ...earlier, ...added }]);
  }

  remove(url: string): Thenable<void> {
    return this.write(this.list().filter((connection) => connection.url !== url));
  }

  private read(): Stored {
    return this.storage.get<Stored>(KEY) ?? { version: VERSION, connections: [] };
  }

  private write(connections: SavedConnection[]): Thenable<void> {
    const stored = this.read();
    if (stored.version !== VERSION) {
      throw new Error("This workspace's connections were saved by a newer Entity Lens. Update it to change them.");
    }
    return this.storage.update(KEY, { ...stored, connections });
  }
}
