import type { Ddl } from "../db/ddl";
import type { Direction } from "../model/migration";
import type { Table } from "../model/schema";

/** What one ORM adds to a migration that is planned without knowing it. */
export interface Migrations {
  /** Whether the ORM made up this name of a key, index or check. */
  isMadeName(name: string): boolean;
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
  print(draft: MigrationDraft): { name: string; text: string };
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
