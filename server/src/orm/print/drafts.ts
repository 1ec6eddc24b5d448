/** What every ORM's printer asks of a draft. */
import type { EntityDraft, KeyRelationDraft } from "../../model/draft";
import type { Key } from "../../model/schema";

export function propertyOf({ columns }: EntityDraft, column: string): string {
  const exact = columns.find((draft) => draft.column.name === column);
  const draft = exact ?? columns.find((each) => each.column.name.toLowerCase() === column.toLowerCase());
  // The sole key of an existing entity may be a relation's column, and is then never named in code.
  return draft?.property ?? column;
}

export function keyRelationsOf({ relations }: EntityDraft): KeyRelationDraft[] {
  return relations.filter((relation) => relation.kind === "key");
}

export function isOver({ columns }: Key, names: string[]): boolean {
  return columns.length === names.length && columns.every((name) => names.includes(name));
}

export function unlessUsual<T>(value: T, usual: T): T | undefined {
  return value === usual ? undefined : value;
}
