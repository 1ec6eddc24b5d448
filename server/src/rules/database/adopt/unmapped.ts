/** A column without a property. What the database has on the column comes with it, or that would be the next finding. */
import type { DifferenceOf } from "../../../diff/difference";
import { columnsIn, scopeOf } from "../../../diff/expressions";
import type { Fix } from "../../../model/finding";
import type { Column } from "../../../model/schema";
import { offer } from "../../rule";
import { adoptConstraint } from "./constraints";
import { mapReference, propertiesFor, type Addition } from "./new-properties";
import { referenceOf } from "./references";
import { mappingOf, releaseLinkTable, type Scope } from "./scope";

export function adoptUnmapped(scope: Scope, column: Column): Fix[] {
  const { entity, live, implied } = scope;
  if (implied.origin?.role !== "entity") return releaseLinkTable(scope);
  const relations = live.foreignKeys
    .filter(({ columns }) => columns.includes(column.name))
    .flatMap((key) => referenceOf(scope, key) ?? [])
    .flatMap((reference) => mapReference(scope, reference) ?? [])
    .flatMap((addition) => withConstraints(scope, addition));
  const own = relations.length === 0 ? propertiesFor(scope, [column.name]) : undefined;
  if (!own) return relations;
  const title = `Add the property ${entity.name}.${own.paths[0]}`;
  return withConstraints(scope, { title, changes: own.additions, added: own.added, covers: [] });
}

function withConstraints(scope: Scope, { title, changes, added, covers }: Addition): Fix[] {
  const { entity, live, database } = scope;
  const unmapped = live.columns.map(({ name }) => name).filter((name) => !mappingOf(scope, name));
  const sql = scopeOf(database.dialect.equivalence, unmapped);
  const fold = (name: string): string => name.toLowerCase();
  const addedNames = [...added.keys()].map(fold);

  /** Whether all the unmapped columns that it is about are now being mapped. */
  function isRevealed({ actual }: DifferenceOf<"constraint-differs">): boolean {
    if (!actual || covers.some((key) => key === actual)) return false;
    const texts = "expression" in actual ? [actual.expression] : "where" in actual ? [actual.where ?? ""] : [];
    const listed = "columns" in actual ? actual.columns.filter((name) => unmapped.includes(name)) : [];
    const names = [...listed, ...texts.flatMap((text) => columnsIn(text, sql))];
    return names.length > 0 && names.every((name) => addedNames.includes(fold(name)));
  }
  const constraints = scope
    .differencesOf(entity)
    .filter((difference) => difference.kind === "constraint-differs")
    .filter((difference) => difference.live === live && difference.of !== "foreign-key" && isRevealed(difference))
    .map((difference) => adoptConstraint({ ...scope, added }, difference)[0]?.changes ?? []);
  return offer(title, ...changes, ...constraints);
}
