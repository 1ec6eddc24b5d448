import type { SourceChange } from "./change";
import type { Span } from "./span";

/** `error`: the ORM throws or the database refuses. `warning`: wrong data or types. `hint`: advice. */
export type Severity = "error" | "warning" | "hint";

export interface Finding {
  rule: string;
  severity: Severity;
  message: string;
  at: Span;
  related: { at: Span; message: string }[];
  /** The likeliest first. */
  fixes: Fix[];
  /** The entity through which it was found, which need not be declared where it lies. `unit` is an id. */
  entity?: { unit: string; file: string; name: string };
}

export interface Fix {
  title: string;
  /** A safe fix leaves the implied schema as it is, and needs no choice. */
  safe: boolean;
  changes: SourceChange[];
}

/** Something that kept part of the analysis from running. It is about the input, not about a mapping. */
export interface Problem {
  code: "syntax-error" | "config-invalid" | "file-unreadable" | "file-encoding" | "db-unavailable" | "rule-failed";
  message: string;
  at?: Span;
  /** Whether something that the user asked for outright could not be done. */
  blocking: boolean;
}
