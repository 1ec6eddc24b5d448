import type { Span } from "./span";

/** A change to source code, said by meaning. `source/` turns it into text edits in the file's own style. */
export type SourceChange = { kind: "replace"; at: Span; code: string };

export interface TextEdit {
  at: Span;
  text: string;
}
