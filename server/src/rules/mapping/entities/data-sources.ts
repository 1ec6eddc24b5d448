/** What the rules ask of a unit's data sources. */
import type { Entity } from "../../../model/entity";
import { refKey } from "../../../model/facts";
import { flagOption } from "../../../model/values";
import type { Definition } from "../../../orm/orm";
import type { UnitModel } from "../../../orm/unit-model";
import type { RuleContext } from "../../rule";

function spokesman({ unit }: RuleContext): Map<string, true> {
  const first = unit.entityRefs().find((ref) => unit.entity(ref));
  return new Map(first ? [[refKey(first), true]] : []);
}

/** Rules run entity by entity, so one entity of each unit answers for its data sources. Empty for the others. */
export function definitionsCheckedWith(entity: Entity, context: RuleContext): Definition[] {
  return context.sharedEntry(spokesman, refKey(entity.ref)) ? context.unit.definitions() : [];
}

export function maySkipConstructors(unit: UnitModel): boolean {
  return unit.definitions().some(({ options }) => flagOption(options, "entitySkipConstructor") !== false);
}
