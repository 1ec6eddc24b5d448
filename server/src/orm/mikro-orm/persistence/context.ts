import type { Entity } from "../../../model/entity";
import type { UnitModel } from "../../unit-model";
import type { SchemaContext } from "../schema/context";

export interface PersistenceContext extends SchemaContext {
  unit: UnitModel;
}

export function entitiesOf({ unit }: PersistenceContext): Entity[] {
  return unit.entityRefs().flatMap((ref) => unit.entity(ref) ?? []);
}
