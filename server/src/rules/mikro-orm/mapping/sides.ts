/** The two sides of a relation, as MikroORM pairs them. */
import type { Entity, RelationProperty } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { withChildren } from "../../../orm/entities";
import { opposite } from "../../../orm/relations";
import type { UnitModel } from "../../../orm/unit-model";
import { endsOf, leadsBack, type End } from "../../shared/relation-ends";
import { has, isTable } from "./questions";

/** The relations whose other side MikroORM looks up, leaving aside those that say both `mappedBy` and `inversedBy`. */
export function checkedEnds(entity: Entity, unit: UnitModel): End[] {
  return (isTable(entity) ? endsOf(entity, unit) : []).filter(
    ({ relation }) =>
      relation.embeddedIn.length === 0 &&
      !relation.options.rest &&
      !(has(relation, "mappedBy") && has(relation, "inversedBy")),
  );
}

/** The relation that an end names, where both were read for certain. */
export function namedEnd({ target, names }: End, unit: UnitModel): End | undefined {
  return withChildren(target, unit)
    .flatMap((holder) => endsOf(holder, unit))
    .find(({ relation }) => relation.path === names && !relation.options.rest);
}

/** MikroORM is content with the same class name, or with any entity of the same inheritance tree. */
export function pointsBack(end: End, other: End, unit: UnitModel): boolean {
  const sharesBase = end.entity.ancestors.some(
    (base) => unit.entity(base) && other.target.ancestors.some((each) => sameRef(each, base)),
  );
  return end.entity.name === other.target.name || sharesBase || leadsBack(end, other, unit);
}

/** Whether the two kinds make a relation, whichever side owns it. */
export function kindsPair(a: RelationProperty, b: RelationProperty): boolean {
  return a.cardinality === opposite[b.cardinality];
}
