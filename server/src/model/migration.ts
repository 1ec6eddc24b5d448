/** A likely rename: something that only the database has, beside its twin that only the code has. */
export interface Rename {
  /** `value` is one of an enum. */
  kind: "table" | "column" | "value";
  /** The database's name for it, in full: `dogs`, `dog.name` or `dog.size.tiny`. */
  id: string;
  from: string;
  to: string;
  /** Whether the migration makes it. */
  applied: boolean;
}

/** A statement without its semicolon, or a sentence about the statements that follow. */
export type Step = string | { note: string } | { withheld: string };

/** How a connection must be prepared for a list of steps. */
export interface Session {
  /** Whether a transaction can undo a change to the schema. */
  transactional: boolean;
  /** Turns foreign keys off and on, which works only outside a transaction. `read` gives one value, 1 or 0. */
  foreignKeys?: { read: string; off: string; on: string };
}

export interface Direction extends Session {
  steps: Step[];
}
