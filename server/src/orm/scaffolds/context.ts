import type { Entity } from "../../model/entity";
import type { DeclarationRef } from "../../model/facts";
import type { UnitInfo } from "../../model/unit";
import type { Source } from "../../source/source";
import type { UnitModel } from "../unit-model";

/** What the scaffolds of every ORM work from. */
export interface Scaffolding {
  info: UnitInfo;
  source: Source;
  unit: UnitModel;
}

export function entityAt({ unit }: Scaffolding, ref: DeclarationRef): Entity {
  const entity = unit.entity(ref);
  if (!entity) throw new Error(`${ref.name} is no longer an entity.`);
  return entity;
}
