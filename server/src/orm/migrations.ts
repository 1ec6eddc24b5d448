import type { Ddl } from "../db/ddl";
import type { Direction } from "../model/migration";
import type { Check, Key, Table } from "../model/schema";

/** What one ORM adds to a migration that is planned without knowing it. */
export interface Migrations {
  /** Whether the ORM made up the name of this key, index or check. */
  isMadeName(part: Key | Check, table: Table): boolean;
  /** Whether its runner holds a transaction that a migration cannot leave, so that foreign keys stay on. */
  keepsForeignKeysOn: boolean;
  /** Where it looks unless it is told otherwise, from the package's folder. `entries` are the names in that folder. */
  defaultFolder?(entries: string[]): string;
  /**
   * The statements that keep the ORM's own tables in step when views and columns go and come. Each table lists only the
   * columns that do.
   */
  recordsBetween(
    gone: Table[],
    come: Table[],
    ddl: Ddl,
    exists: (table: Table) => boolean,
  ): Record<"up" | "down", string[]>;
  /** A word that every migration file holds. */
  marker: string;
  /** `notes` are sentences about what is left to do once the file is there. */
  print(draft: MigrationDraft): { name: string; text: string; notes?: string[] };
}

export interface MigrationDraft {
  /** Any words. */
  title: string;
  /** In milliseconds. */
  now: number;
  /** The names of the files that it must run after, and must not replace. */
  neighbours: string[];
  /** Code of the project, whose habits it takes on. */
  sample: string;
  remarks: string[];
  up: Direction;
  down: Direction;
}
