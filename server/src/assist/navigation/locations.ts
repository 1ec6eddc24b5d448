/** Definition and references for the names that the compiler does not follow. It answers for all the others. */
import { contains, spanKey, type Span } from "../../model/span";
import type { UnitModel } from "../../orm/unit-model";
import { allEntities } from "../../orm/entities";
import type { Declaration, Mention } from "./mentions";
import { distinctPlaces, membersOnPath } from "./places";

export interface Definition {
  /** The name under the cursor. */
  from: Span;
  to: Span;
}

function untyped(mentions: Mention[]): Mention[] {
  return mentions.filter(({ form }) => form !== "typed");
}

export function mentionsAt(mentions: Mention[], cursor: Span): Mention[] {
  return untyped(mentions).filter(({ at, form }) => form !== "hidden" && contains(at, cursor));
}

export function definitionsAt(mentions: Mention[], cursor: Span): Definition[] {
  return mentionsAt(mentions, cursor).map(({ at, declaration }) => ({ from: at, to: declaration.nameAt }));
}

/** On a declaration, the compiler lists that itself, so it is added only when the search starts in a string. */
export function referencesAt(mentions: Mention[], cursor: Span, withDeclaration: boolean): Span[] {
  const named = mentionsAt(mentions, cursor).map(({ declaration }) => declaration.nameAt);
  const keys = new Set(named.map(spanKey));
  const found = untyped(mentions)
    .filter(({ declaration: { nameAt } }) => keys.has(spanKey(nameAt)) || contains(nameAt, cursor))
    .map(({ at }) => at);
  return distinctPlaces([...(withDeclaration ? named : []), ...found]);
}

/** Entities, their mapped properties and the embeddeds that lead to those. */
export function declarationsIn(units: UnitModel[]): Declaration[] {
  return units.flatMap(allEntities).flatMap((entity) => [entity, ...entity.properties.flatMap(membersOnPath)]);
}
