/** How the two ends of a relation find each other. */
import { relationsOf, type Entity, type RelationProperty } from "../../model/entity";
import { sameRef } from "../../model/facts";
import { spanKey } from "../../model/span";
import { ifKnown, isUnknown } from "../../model/unknown";
import type { Changes } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { extendsEntity, isCertain, isOwner, mainTable, targetEntity } from "../../orm/entities";

/** A relation that was read for certain, between two entities of the unit. */
export interface End {
  entity: Entity;
  relation: RelationProperty;
  target: Entity;
  /** The path that it names on the target, if it names one. */
  names?: string;
}

export function endOf(entity: Entity, relation: RelationProperty, unit: UnitModel): End | undefined {
  const names = relation.inverse?.value;
  if (isUnknown(names) || !isCertain(relation, entity)) return undefined;
  const target = targetEntity(relation, unit);
  return target && { entity, relation, target, names };
}

export function endsOf(entity: Entity, unit: UnitModel): End[] {
  return relationsOf(entity).flatMap((relation) => endOf(entity, relation, unit) ?? []);
}

/** Whether `other` leads to the rows that `end` starts from. Inheritance and second mappings of a table count. */
export function leadsBack(end: End, other: End, unit: UnitModel): boolean {
  const [from, to] = [end.entity, other.target];
  if (sameRef(from.ref, to.ref) || extendsEntity(from, to) || extendsEntity(to, from)) return true;
  if (to.ancestors.some((base) => sameRef(base, end.relation.declaredIn))) return true;
  const [fromTable, toTable] = [from, to].map((entity) => ifKnown(mainTable(entity, unit)?.name));
  return fromTable !== undefined && fromTable === toTable;
}

/** Whether the ORM can load through two such ends. A to-one key serves a one-to-one and a one-to-many alike. */
export function kindsFit(a: RelationProperty, b: RelationProperty): boolean {
  if (a.cardinality === "many-to-many" || b.cardinality === "many-to-many" || a.cardinality === b.cardinality)
    return a.cardinality === b.cardinality && (a.cardinality === "many-to-many" || a.cardinality === "one-to-one");
  return isOwner(a) !== isOwner(b);
}

/** The relations of the target that could be this one's other side. */
export function endsBack(end: End, unit: UnitModel): End[] {
  return relationsOf(end.target)
    .filter((relation) => kindsFit(end.relation, relation) && !isSameRelation(relation, end.relation))
    .flatMap((relation) => endOf(end.target, relation, unit) ?? [])
    .filter((other) => leadsBack(end, other, unit));
}

export function isSameRelation(a: RelationProperty, b: RelationProperty): boolean {
  return a.path === b.path && spanKey(a.member.at) === spanKey(b.member.at);
}

/** An order that both ends agree on, so that a mistake they share is reported by one. */
export function comesFirst(a: End, b: End): boolean {
  const [first, second] = [a.relation.member.at, b.relation.member.at];
  return first.file === second.file ? first.start <= second.start : first.file < second.file;
}

export function nameOtherSide(end: End, other: End, unit: UnitModel): Changes {
  return end.names === other.relation.path
    ? []
    : unit.spelling.setInverse(end.relation, end.target, other.relation.path);
}
