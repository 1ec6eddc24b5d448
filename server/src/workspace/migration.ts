import type { Rename } from "../model/migration";
import type { Omission } from "../model/schema";

export interface MigrationRequest {
  /** The `id` of a unit. It may be left out when only one has a database. */
  unit?: string;
  allowDataLoss?: boolean;
  /** Which of the likely renames to make. `applied` holds the default: yes for a column, and no for the others. */
  renames?: (rename: Rename) => boolean;
  /** Any words, from which the class and the file are named. */
  name?: string;
  /** Absolute. By default, the project's migrations folder. */
  folder?: string;
}

export interface MigrationResult {
  /** SQL that the database's own client runs as it is. */
  script: string;
  /** True when there is no statement at all, not even a withheld one. */
  isEmpty: boolean;
  /** Every likely rename, made or not. */
  renames: Rename[];
  /** A sentence for each change that is commented out, with what it would lose. */
  withheld: string[];
  /** Sentences about what can stop the script, and about what is left to the user. */
  notes: string[];
  omissions: Omission[];
  /** Where the project keeps its migrations, if that is known. */
  defaultFolder?: string;
  /** `path` is absolute, and no file has it yet. */
  file: { path: string; text: string };
}
