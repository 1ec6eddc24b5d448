import type { Column, Index, ReferentialAction, Table } from "../model/schema";

export type TypeShape = Pick<Column, "type" | "length" | "precision" | "scale" | "unsigned" | "array">;

/** What a type's values are, as far as that bears on comparing them. */
export type TypeFamily = "integer" | "number" | "boolean" | "text" | "json" | "time" | "other";

/** Which spellings mean the same to one database. */
export interface Equivalence {
  /** The type's one name, with default sizes filled in and sizes that mean nothing left out. */
  shapeOf(declared: TypeShape): TypeShape;
  /** Whether a live type may stand for a wanted one of another name. Their sizes then do not compare. */
  standsFor(actual: TypeShape, wanted: TypeShape): boolean;
  familyOf(type: string): TypeFamily;
  /** For charsets too. Undefined is the default. */
  sameCollation(wanted: string | undefined, actual: string | undefined): boolean;
  actionOf(action: ReferentialAction): ReferentialAction;
  /** Whether the database fills a column that has no default and asks for no counter. */
  fillsUnasked?(column: Column, table: Table): boolean;
  /** Whether the database made an index by itself, for a foreign key of this name and these columns. */
  isIndexOfKey?(index: Index, key: { name?: string; columns: string[] }): boolean;
  /** The index methods that a definition can choose, where the server picks among the others by itself. */
  chosenMethods?: string[];
  /** From each way to write the present time, in lower case and without brackets or casts, to what it gives. */
  clocks: ReadonlyMap<string, string>;
  /** Whether the catalogue has expressions as they were written, rather than as the server understood them. */
  keepsSqlText: boolean;
  /** Whether a backslash escapes, and double quotes hold text. */
  hasMySqlStrings?: boolean;
  /** Whether `a || b` is a logical or, and a number used as a condition comes back compared with 0. */
  hasMySqlLogic?: boolean;
  /** Whether an enum is text with a check. */
  enumsAreChecks?: boolean;
  /** Whether a column refuses or converts what does not fit its type and size. */
  enforcesTypes: boolean;
}
