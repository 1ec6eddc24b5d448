import type { Entity } from "../model/entity";
import { sameRef } from "../model/facts";
import { allEntities } from "../orm/entities";
import type { UnitModel } from "../orm/unit-model";

/** An entity as the user points at it. */
export interface EntityChoice {
  /** The `id` of its unit. */
  unit: string;
  file: string;
  name: string;
}

/** Views name an entity as the ORM does, and findings as it is declared. For a schema in a variable the two differ. */
export function chosenEntity(unit: UnitModel, choice: Omit<EntityChoice, "unit">): Entity | undefined {
  const entities = allEntities(unit);
  return (
    entities.find(({ name, nameAt }) => name === choice.name && nameAt.file === choice.file) ??
    entities.find(({ ref }) => sameRef(ref, choice))
  );
}
