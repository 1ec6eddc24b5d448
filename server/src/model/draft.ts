export interface SkippedTable {
  table: string;
  /** A clause that can follow "skipped, because": "it has no primary key". */
  reason: string;
}
