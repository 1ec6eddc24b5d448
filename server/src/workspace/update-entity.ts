/** "Update Entity from Table": every change that makes one entity follow the database, as one edit. */
import type { TextEdit } from "../model/change";

export interface EntityChoice {
  /** The `id` of its unit. */
  unit: string;
  file: string;
  name: string;
}

export interface EntityUpdate {
  edits: TextEdit[];
  /** What the edits do, a phrase each. */
  done: string[];
  /** Whole sentences about what still differs afterwards. */
  left: string[];
}
