import type { EntityDraft, PrintOptions, RelationDraft } from "../../../model/draft";
import type { Table } from "../../../model/schema";
import type { Decorator } from "./code";
import type { ColumnTypes } from "./column-types";
import type { Reading } from "./reading/reading";
import type { Target } from "./target";

/** What printing one entity needs to know about the others. */
export interface PrintContext {
  options: PrintOptions;
  target: Target;
  types: ColumnTypes;
  entity(className: string): EntityDraft;
  read(table: Table): Reading;
  /** Required relations that must be declared optional for TypeORM to start. */
  cycleBreakers: ReadonlySet<RelationDraft>;
}

/** A class or property's decorators, and what stands above them. */
export interface Decoration {
  /** The database's comment. */
  doc?: string;
  remarks?: string[];
  decorators: Decorator[];
}

/** In pieces: text, and the names that it needs. */
export type MemberType = (string | { name: string })[];

export interface Member extends Decoration {
  name: string;
  type: MemberType;
}

export function propertyOf({ columns }: EntityDraft, column: string): string {
  const exact = columns.find((draft) => draft.column.name === column);
  const draft = exact ?? columns.find((each) => each.column.name.toLowerCase() === column.toLowerCase());
  // The sole key of an existing entity may be a relation's column, and is then never named in code.
  return draft?.property ?? column;
}
