/** What the rows page may ask of the extension. Both import this file. */
import type {
  ChoiceRequest,
  PageRequest,
  RowChange,
  RowChoices,
  RowOrder,
  RowOutcome,
  RowPage,
  RowPlan,
  RowSet,
} from "../../../server/src/protocol";
import type { RowFormat } from "../webviews/row-formats";

/** The extension adds the source, so a page reaches nothing but what was opened and its relations. */
export type Place = Omit<RowSet, "source">;

/** A read cancels the one before it in the same lane. */
export interface Read {
  place: Place;
  lane: string;
}

export interface RowsApi {
  rows(request: Read & PageRequest): Promise<RowPage>;
  count(request: Read): Promise<number>;
  choices(request: Read & ChoiceRequest): Promise<RowChoices>;
  cancel(lane: string): void;
  plan(request: { place: Place; change: RowChange }): Promise<RowPlan>;
  apply(plan: string): Promise<RowOutcome>;
  export(request: { place: Place; order: RowOrder; format: RowFormat; name: string; total?: number }): Promise<void>;
  allowWriting(connection: string): Promise<void>;
  /** Whether the form holds changes that are not saved. */
  setEdited(edited: boolean): void;
}

export type RowsEvent = "connection-changed";
