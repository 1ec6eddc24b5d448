import type { Memento } from "vscode";
import type { SavedConnection } from "../../../server/src/protocol";
import { Stored } from "../stored";

/** A SQLite file's id is its URL, and may be left out. */
function idOf({ id, url }: SavedConnection): string | undefined {
  return id ?? url;
}

/** The connections that the user added, and the units that they assigned. No URL here holds a password. */
export class SavedConnections {
  private readonly stored: Stored<{ connections: SavedConnection[] }>;

  constructor(storage: Memento) {
    this.stored = new Stored(storage, "entityLens.connections", { connections: [] });
  }

  list(): SavedConnection[] {
    return this.stored.read().connections;
  }

  find(id: string): SavedConnection | undefined {
    return this.list().find((connection) => idOf(connection) === id);
  }

  /** Adds or changes one. A unit has one connection, so the units given are taken from any other. */
  save(changed: SavedConnection, formerId = idOf(changed)): Thenable<void> {
    const isSame = (other: SavedConnection): boolean => [idOf(changed), formerId].includes(idOf(other));
    const merged = Object.assign({}, ...this.list().filter(isSame), changed) as SavedConnection;
    return this.write([...this.without(changed.units).filter((other) => !isSame(other)), merged]);
  }

  /** Gives a unit back to the connection that the project names. */
  unassign(unit: string): Thenable<void> {
    return this.write(this.without([unit]));
  }

  remove(id: string): Thenable<void> {
    return this.write(this.list().filter((connection) => idOf(connection) !== id));
  }

  private without(units: string[]): SavedConnection[] {
    return this.list().map((other) => ({ ...other, units: other.units.filter((unit) => !units.includes(unit)) }));
  }

  private write(connections: SavedConnection[]): Thenable<void> {
    return this.stored.write({ connections: connections.filter(({ url, units }) => url || units.length > 0) });
  }
}
