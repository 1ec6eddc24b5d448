import type { Entity } from "../../../model/entity";
import type { DeclarationRef, ExternalRef } from "../../../model/facts";
import type { Source } from "../../../source/source";
import type { UnitModel } from "../../unit-model";
import { packageName } from "../read/decorators";
import type { SchemaContext } from "../schema/context";

export interface ScaffoldContext extends SchemaContext {
  source: Source;
  unit: UnitModel;
}

export function fromOrm(name: string): ExternalRef {
  return { module: packageName, name };
}

export function entityAt({ unit }: ScaffoldContext, ref: DeclarationRef): Entity {
  const entity = unit.entity(ref);
  if (!entity) throw new Error(`${ref.name} is no longer an entity.`);
  return entity;
}

export function entitiesOf({ unit }: ScaffoldContext): Entity[] {
  return unit.entityRefs().flatMap((ref) => unit.entity(ref) ?? []);
}

/** `HTTPLog` gives `httpLog`. */
export function lowerFirst(name: string): string {
  return name.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (start) => start.toLowerCase());
}

export function upperFirst(name: string): string {
  return name.replace(/^./u, (letter) => letter.toUpperCase());
}
