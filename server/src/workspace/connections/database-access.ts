import type { Dialect } from "../../db/dialect";
import type { LiveDatabase } from "../../diff/live";

/** A connection that trust and consent allow, and whose schema has been read. */
export interface DatabaseAccess {
  /** May hold a password, so it never leaves the server. */
  url: string;
  label: string;
  dialect: Dialect;
  live: LiveDatabase;
  /** Whether the user has turned writing on. */
  writable: boolean;
  /** The `id` of each unit that is checked against it. */
  units: string[];
}

export interface Databases {
  /** By a connection's `id`. Throws a readable error for one that is unknown or not open. */
  access(connection: string): DatabaseAccess;
  /** Called when a connection may have closed or become read-only, so that its sessions can end. */
  onAccessChange(listener: () => void): void;
  /** Reads the schemas again, after a statement that may have changed one. */
  refresh(): Promise<void>;
}
