/** The relation that an end names as its other side. */
import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns } from "../../../orm/entities";
import type { RuleFinding } from "../../rule";
import { comesFirst, endOf, isSameRelation, kindsFit, leadsBack, type End } from "../../shared/relation-ends";

/** The relations that pass a cheap test, which spares the others a dependency on their targets. */
export function endsWhere(entity: Entity, unit: UnitModel, test: (relation: RelationProperty) => boolean): End[] {
  return relationsOf(entity)
    .filter(test)
    .flatMap((relation) => endOf(entity, relation, unit) ?? []);
}

export function namedEnd({ target, names }: End, unit: UnitModel): End | undefined {
  const named = relationsOf(target).find(({ path }) => path === names);
  return named && endOf(target, named, unit);
}

/** The named end, if it is a proper other side. One that is not has a rule of its own. */
export function partnerOf(end: End, unit: UnitModel): End | undefined {
  const other = namedEnd(end, unit);
  if (!other || isSameRelation(other.relation, end.relation)) return undefined;
  return kindsFit(end.relation, other.relation) && leadsBack(end, other, unit) ? other : undefined;
}

/** A mistake that two ends share is reported by the one that holds the key, or else by the first. */
export function speaksFor(end: End, other: End): boolean {
  if (other.names !== end.relation.path || other.entity.kind === "view") return true;
  const holdsKey = hasJoinColumns(end.relation);
  return holdsKey === hasJoinColumns(other.relation) ? comesFirst(end, other) : holdsKey;
}

export function bothSides(end: End, other: End): RelationProperty[] {
  return isSameRelation(end.relation, other.relation) ? [end.relation] : [end.relation, other.relation];
}

export function otherSideNote({ relation }: End): RuleFinding["related"] {
  return [{ at: relation.member.nameAt, message: "The other side." }];
}
