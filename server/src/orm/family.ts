/** The entities that share a table. */
import type { Entity } from "../model/entity";
import { sameRef, type DeclarationRef } from "../model/facts";
import type { UnitModel } from "./unit-model";

/** Whether every row of the entity is one of `base` too. */
export function isKindOf(entity: Entity, base: DeclarationRef): boolean {
  return sameRef(entity.ref, base) || (entity.kind === "child" && entity.ancestors.some((ref) => sameRef(ref, base)));
}

export function withDescendants(unit: Pick<UnitModel, "rootOf" | "childrenOf">, entity: Entity): Entity[] {
  const children = unit.childrenOf(unit.rootOf(entity));
  return [entity, ...children.filter((child) => !sameRef(child.ref, entity.ref) && isKindOf(child, entity.ref))];
}
