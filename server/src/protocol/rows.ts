import type { EntityKey, TableName } from "../protocol";

/**
 * A value exactly as the database holds it. Numbers, dates and JSON are in the database's own text, since JavaScript's
 * types would round or shift them. SQLite's values have a class whatever their column, so its numbers say so.
 */
export type Cell = null | string | { hex: string } | { number: string };

export interface ResultColumn {
  name: string;
  kind: "text" | "number" | "boolean" | "temporal" | "json" | "binary";
}

/** In a list, only the start of a long value may have been fetched. */
export type ListedCell = Cell | { start: Exclude<Cell, null> };

/** Pairs, since a column may have any name, `__proto__` too. */
export type RowValues = [column: string, value: Cell][];

/** A table that an entity maps is shown as that entity. */
export type RowSource = { connection: string; table: TableName } | { entity: EntityKey };

export interface RowCondition {
  column: string;
  operator: "contains" | "starts-with" | "=" | "!=" | "<" | "<=" | ">" | ">=" | "null" | "not-null";
  value?: string;
}

export interface RowFilter {
  /** Picks rows by these values alone, deleted or not, and whatever led to them. */
  match?: RowValues;
  conditions?: RowCondition[];
  /** Words that must each be in some text or key column. */
  search?: string;
  withDeleted?: boolean;
}

/** The rows that are reached from a source's by following each relation of `path`, and that pass `filter`. */
export interface RowSet<Source = RowSource> {
  source: Source;
  path?: { from: RowFilter; relation: string }[];
  filter?: RowFilter;
}

export type RowOrder = { column: string; descending?: boolean }[];

export interface FieldInfo extends ResultColumn {
  label: string;
  /** The labels of the embeddeds that hold it, outermost first. */
  group: string[];
  description?: string;
  /** As SQL. */
  type: string;
  /** A `list` is typed an item a line, and a `set` is several of `choices`. Both are stored with commas. */
  editor: "line" | "lines" | "list" | "set" | "choice";
  /** Set for a `list` in which an item may be stored as a JSON string, so that it can hold commas. */
  quotesItems?: boolean;
  choices?: { value: string; label: string }[];
  /** How to type a value, or what becomes of it. */
  hint?: string;
  nullable: boolean;
  /** Whether a new row must be given a value. */
  required: boolean;
  default?: string;
  /** Why it cannot be typed into a new row, or changed in an existing one. */
  fixed: { create?: string; update?: string };
  /** The discriminator values of the rows that have it, where that is not all. */
  variants?: string[];
}

export interface RelationInfo {
  id: string;
  label: string;
  description?: string;
  /** The title of what it leads to. */
  target: string;
  /** A `reference` is held in this row's columns, and a `link` goes through a link table. */
  kind: "reference" | "referrers" | "link";
  /** Where it starts, in this table. */
  columns: string[];
  /** The columns that equal those in the next table. */
  targetColumns: string[];
  /** For a `link`: the relation that stops at the link table. */
  links?: string;
  variants?: string[];
}

export interface RowLayout {
  title: string;
  description?: string;
  table: TableName;
  connection: { id: string; label: string; writable: boolean };
  /** Whether an entity maps it. */
  mapped: boolean;
  fields: FieldInfo[];
  relations: RelationInfo[];
  /** The columns that identify a row, if any do, and those that name it to a person. */
  key: string[];
  naming: string[];
  deletedAt?: string;
  discriminator?: { column: string; value: string };
  /** Why rows cannot be written, even on a connection that allows it. */
  refusals: { create?: string; update?: string; delete?: string };
}

export interface RowPage {
  layout: RowLayout;
  /** A cell for each field. */
  rows: ListedCell[][];
  /** For each `reference`, what each row's target is called. */
  names: { relation: string; names: (string | null)[] }[];
  more: boolean;
}

/** `values` are as typed. `original` is the whole row as it was read. */
export type RowChange =
  | { action: "create"; values: RowValues }
  | { action: "update"; original: RowValues; values: RowValues }
  | { action: "delete" | "soft-delete" | "restore"; original: RowValues };

export interface RowStatement {
  sql: string;
  parameters: Cell[];
}

export type RowPlan =
  | { problems: { column: string; message: string }[] }
  /** `check` locks the row, and `write` runs only if it is still as it was read. */
  | { id: string; check?: RowStatement; write: RowStatement; notes: string[] };

export type RowOutcome =
  /** `key` is absent where the database does not tell that of a new row. */
  | { saved: true; key?: RowValues }
  /** Someone else changed or deleted the row, and nothing was written. */
  | { saved: false; current: RowValues | null };

export interface PageRequest {
  order?: RowOrder;
  offset?: number;
  limit: number;
  /** Counts `offset` back from the last row, which is quicker near the end. */
  fromEnd?: boolean;
  /** Cuts no value. */
  whole?: boolean;
}

export interface ChoiceRequest {
  relation: string;
  search?: string;
  /** Values that the target's columns must have. */
  match?: RowValues;
}

export interface RowChoices {
  /** A value for each of the relation's columns. */
  choices: { values: Cell[]; name: string | null }[];
  more: boolean;
}

/** Cancelling a request stops its statement in the database. */
export interface RowRequests {
  "entityLens/rows": { params: { set: RowSet } & PageRequest; result: RowPage };
  "entityLens/countRows": { params: { set: RowSet }; result: number };
  /** The rows that a `reference` may point to. */
  "entityLens/rowChoices": { params: { set: RowSet } & ChoiceRequest; result: RowChoices };
  /** Writes nothing. */
  "entityLens/planRowChange": { params: { set: RowSet; change: RowChange }; result: RowPlan };
  /** Runs the statements of a plan, once, in one transaction. */
  "entityLens/applyRowChange": { params: { plan: string }; result: RowOutcome };
  /** Starts reading all the rows from one snapshot, which is held until `entityLens/endRowExport`. */
  "entityLens/startRowExport": {
    params: { set: RowSet; order?: RowOrder };
    result: { id: string; columns: ResultColumn[] };
  };
  /** The next rows, and none at the end. */
  "entityLens/readRowExport": { params: { id: string }; result: Cell[][] };
  "entityLens/endRowExport": { params: { id: string }; result: null };
}
