/** Rules run entity by entity, so one entity of each unit answers for its data sources. */
import type { Entity } from "../../../model/entity";
import { refKey } from "../../../model/facts";
import type { Definition } from "../../../orm/orm";
import type { RuleContext } from "../../rule";

function spokesman({ unit }: RuleContext): Map<string, true> {
  const first = unit.entityRefs().find((ref) => unit.entity(ref));
  return new Map(first ? [[refKey(first), true]] : []);
}

/** Empty for all entities but one. */
export function definitionsCheckedWith(entity: Entity, context: RuleContext): Definition[] {
  return context.sharedEntry(spokesman, refKey(entity.ref)) ? context.unit.definitions() : [];
}
