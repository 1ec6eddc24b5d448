/** How an implied table and a live one can differ. Nothing unknown, and no mere spelling, makes a difference. */
import type {
  Check,
  Column,
  ColumnAspect,
  ForeignKey,
  ImpliedColumn,
  ImpliedTable,
  Index,
  Key,
  Table,
} from "../model/schema";
import type { Unknown } from "../model/unknown";

interface InTable {
  implied: ImpliedTable;
  live: Table;
}

export type Difference =
  /** `schemaMissing` is set when the database lacks the whole schema. */
  | { kind: "table-missing"; implied: ImpliedTable; name: string; schema?: string; schemaMissing?: boolean }
  | ({ kind: "table-differs"; aspects: TableAspect[] } & InTable)
  | ({ kind: "column-missing"; column: ImpliedColumn; name: string; renamedFrom?: Column } & InTable)
  /** A live column that nothing maps. Inserts fail without a `required` one. */
  | ({ kind: "column-unmapped"; actual: Column; required: boolean; renamedTo?: ImpliedColumn } & InTable)
  /** Also for a renamed column that differs in more than its name. */
  | ({ kind: "column-differs"; column: ImpliedColumn; actual: Column; aspects: ColumnAspect[] } & InTable)
  | ({ kind: "constraint-differs" } & InTable & ConstraintDifference);

export type DifferenceOf<Kind extends Difference["kind"]> = Extract<Difference, { kind: Kind }>;

/** `kind` is a table against a view, and `definition` is a view's query. */
export type TableAspect = "kind" | "definition" | "comment";

export type ConstraintAspect =
  "name" | "columns" | "unique" | "where" | "method" | "expression" | "target" | "onDelete" | "onUpdate" | "deferrable";

/** Without `wanted` only the database has it, and without `actual` only the code. With both, `aspects` says how they differ. */
interface Pair<Of, Wanted, Actual> {
  of: Of;
  wanted?: Wanted;
  actual?: Actual;
  aspects: ConstraintAspect[];
}

export type ConstraintDifference =
  | Pair<"primary-key" | "unique", Key<Unknown>, Key>
  | Pair<"index", Index<Unknown>, Index>
  | Pair<"foreign-key", ForeignKey<Unknown>, ForeignKey>
  | Pair<"check" | "exclusion", Check<Unknown>, Check>;
