import type { EntityDraft, RelationDraft } from "../../../model/draft";
import type { Decorator } from "./code";
import type { ColumnTypes } from "./column-types";

/** What printing one entity needs to know about the others. */
export interface PrintContext {
  types: ColumnTypes;
  entity(className: string): EntityDraft;
  /** Required relations that must be declared optional for TypeORM to start. */
  cycleBreakers: ReadonlySet<RelationDraft>;
}

/** A class or property's decorators. */
export interface Decoration {
  /** Fixed text, a line each. Never text from a database. */
  comment?: string[];
  decorators: Decorator[];
}

export interface Member extends Decoration {
  name: string;
  type: string;
}
