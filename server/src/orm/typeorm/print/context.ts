import type { EntityDraft, PrintOptions, RelationDraft } from "../../../model/draft";
import type { Table } from "../../../model/schema";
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
