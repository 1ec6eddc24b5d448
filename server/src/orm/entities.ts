/** Questions about entities that rules and the analysis of usage ask. */
import { gapAt, type Entity, type Property, type RelationProperty } from "../model/entity";
import { sameRef, type ClassFact, type DeclarationRef } from "../model/facts";
import type { ImpliedTable } from "../model/schema";
import { ifKnown } from "../model/unknown";
import type { UnitModel } from "./unit-model";

/** Depends on every entity of the unit, so it is for when a mistake has been found. */
export function allEntities(unit: UnitModel): Entity[] {
  return unit.entityRefs().flatMap((ref) => unit.entity(ref) ?? []);
}

export function extendsEntity(entity: Entity, base: Entity): boolean {
  return entity.ancestors.some((ancestor) => sameRef(ancestor, base.ref));
}

/** Whether every row of the entity is one of `base` too. */
export function isKindOf(entity: Entity, base: DeclarationRef): boolean {
  return sameRef(entity.ref, base) || (entity.kind === "child" && entity.ancestors.some((ref) => sameRef(ref, base)));
}

/** The entity and its child entities, whose properties the ORM counts as the parent's too. */
export function withChildren(entity: Entity, unit: Pick<UnitModel, "rootOf" | "childrenOf">): Entity[] {
  return [entity, ...unit.childrenOf(unit.rootOf(entity)).filter((other) => extendsEntity(other, entity))];
}

/** The table that holds the entity's rows, which for a child entity is its root's. */
export function mainTable(entity: Entity | undefined, unit: UnitModel): ImpliedTable | undefined {
  return entity && unit.tablesOf(unit.rootOf(entity))[0];
}

/** Whether the property is mapped exactly as it was read. */
export function isCertain(property: Property, entity: Entity): boolean {
  const inDoubt = entity.gaps.some(({ path }) => path !== undefined && `${property.path}.`.startsWith(`${path}.`));
  return !property.doubt && !property.decorator.condition && !inDoubt;
}

/**
 * Whether the entity may have a property at this path that it does not list. Besides its gaps, there is the
 * embedded with nothing in it, which is how frameworks leave room for fields that they add at run time.
 */
export function mayHide(entity: Entity, path: string): boolean {
  if (gapAt(entity, path)) return true;
  const holder = entity.members.find(({ name }) => path.startsWith(`${name}.`));
  if (!holder?.decorators.some(({ name }) => name === "Column")) return false;
  return !entity.properties.some((property) => property.path.split(".")[0] === holder.name);
}

export function targetEntity(relation: Pick<RelationProperty, "target">, unit: UnitModel): Entity | undefined {
  const target = ifKnown(unit.targetOf(relation));
  return target?.kind === "entity" ? target.entity : undefined;
}

/** Whether the relation's own side has the key columns or the link table. */
export function isOwner({ cardinality, join, linkTable }: RelationProperty): boolean {
  if (cardinality === "one-to-one") return join !== undefined;
  return cardinality === "many-to-many" ? linkTable !== undefined : cardinality === "many-to-one";
}

export function hasJoinColumns(relation: RelationProperty): boolean {
  return relation.cardinality !== "many-to-many" && isOwner(relation);
}

/** The one property that the paths name, if the entity's own class declares it. */
export function ownProperty(entity: Entity, [path, ...more]: string[] = []): Property | undefined {
  const property = more.length === 0 ? entity.properties.find((each) => each.path === path) : undefined;
  return property?.embeddedIn.length === 0 && sameRef(property.declaredIn, entity.ref) ? property : undefined;
}

/** Undefined when a base cannot be read. */
export function basesOf(fact: ClassFact, unit: UnitModel): ClassFact[] | undefined {
  const bases: ClassFact[] = [];
  for (let { base } = fact; base && base.kind !== "external";) {
    const next = base.kind === "class" ? unit.classFact(base.ref) : base.kind === "mixin" ? base.fact : undefined;
    if (!next || bases.includes(next)) return undefined;
    bases.push(next);
    base = next.base;
  }
  return bases;
}
