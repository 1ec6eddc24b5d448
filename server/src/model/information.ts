/** What the editor is told about the code at hand. */
import type { TextEdit } from "./change";
import type { Span } from "./span";

export interface Completion {
  label: string;
  kind:
    "table" | "view" | "schema" | "column" | "type" | "entity" | "property" | "new-property" | "alias" | "parameter";
  detail?: string;
  /** Markdown. */
  documentation?: string;
  /** What typing is matched against, where that is more than the label. */
  filterText?: string;
  /** Covers the cursor, on one line. */
  edit: TextEdit;
  /** Imports and the like, in the same file. */
  otherEdits?: TextEdit[];
}

export interface Hover {
  at: Span;
  markdown: string;
}

export interface Lens {
  /** The class, from its first decorator. */
  at: Span;
  title: string;
  state: "in-sync" | "differs" | "table-missing" | "unknown" | "not-connected";
  entity: { unit: string; file: string; name: string };
}

export interface NameHint {
  /** The offset that it is shown at. */
  position: number;
  label: string;
}
