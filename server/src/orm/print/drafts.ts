/** What every ORM's printer asks of a draft. */
import type { EntityDraft, KeyRelationDraft } from "../../model/draft";
import type { Index } from "../../model/schema";
import { parameterName } from "../../source/edits/print";

export function propertyOf({ columns }: EntityDraft, column: string): string {
  const exact = columns.find((draft) => draft.column.name === column);
  const draft = exact ?? columns.find((each) => each.column.name.toLowerCase() === column.toLowerCase());
  // The sole key of an existing entity may be a relation's column, and is then never named in code.
  return draft?.property ?? column;
}

export function keyRelationsOf({ relations }: EntityDraft): KeyRelationDraft[] {
  return relations.filter((relation) => relation.kind === "key");
}

/** Whether an index is more than a list of whole columns. */
export function hasExtras({ hasExpressions, descending, prefixLengths, include, nullsNotDistinct }: Index): boolean {
  return Boolean(hasExpressions ?? descending ?? prefixLengths ?? include ?? nullsNotDistinct);
}

export function unlessUsual<T>(value: T, usual: T): T | undefined {
  return value === usual ? undefined : value;
}

/** For `(dog) => dog.toys`. */
export function parameterFor(className: string): string {
  const lowered = className.replace(/^./u, (letter) => letter.toLowerCase());
  return parameterName(lowered, "other");
}
