/** TypeORM does not start on a cycle of required relations. */
import type { EntityDraft, KeyRelationDraft, RelationDraft, TableRef } from "../../../model/draft";
import { qualifiedKey } from "../../../model/names";
import { keyRelationsOf } from "../../print/drafts";

type Lookup = (className: string) => EntityDraft;

/** The relations that close a cycle. */
export function findCycleBreakers(entities: EntityDraft[], entityNamed: Lookup): Set<RelationDraft> {
  const breakers = new Set<RelationDraft>();
  const required = (entity: EntityDraft): KeyRelationDraft[] =>
    keyRelationsOf(entity).filter((relation) => !relation.nullable && !breakers.has(relation));
  const states = new Map<EntityDraft, "open" | "done">();
  // A stack of its own, since a chain of keys may be longer than the call stack is deep.
  const path: { entity: EntityDraft; left: KeyRelationDraft[] }[] = [];
  function enter(entity: EntityDraft): void {
    if (states.has(entity) || entity.existing) return;
    states.set(entity, "open");
    path.push({ entity, left: required(entity) });
  }
  for (const root of entities) {
    enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const relation = step.left.shift();
      if (!relation) states.set(path.pop()!.entity, "done");
      else if (states.get(entityNamed(relation.target)) === "open") breakers.add(relation);
      else enter(entityNamed(relation.target));
    }
  }

  // What is left runs through an existing entity. Its own relations are taken to be as required as their columns.
  const existing = new Map(
    entities.filter((entity) => entity.existing).map((entity) => [qualifiedKey(entity.table), entity]),
  );
  const needsOf = (entity: EntityDraft): EntityDraft[] => [
    ...required(entity).map(({ target }) => entityNamed(target)),
    ...(entity.existing ? requiredTargets(entity).flatMap((ref) => existing.get(qualifiedKey(ref)) ?? []) : []),
  ];
  for (const entity of existing.values()) {
    for (const relation of required(entity)) {
      const reached = new Set([entityNamed(relation.target)]);
      for (const each of reached) for (const need of needsOf(each)) reached.add(need);
      if (reached.has(entity)) breakers.add(relation);
    }
  }
  return breakers;
}

function requiredTargets({ table }: EntityDraft): TableRef[] {
  const optional = table.columns.filter(({ nullable }) => nullable).map(({ name }) => name);
  return table.foreignKeys
    .filter((key) => !key.columns.some((name) => optional.includes(name)))
    .map((key) => key.target);
}
