/** A property whose column the table lacks. */
import type { DifferenceOf } from "../../../diff/difference";
import { relationsOf, type Constraint, type Property } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import { contains } from "../../../model/span";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { targetEntity } from "../../../orm/entities";
import { offer, plainName } from "../../rule";
import { joinsSharing } from "../../shared/shared-columns";
import { renaming } from "../live-names";
import type { Scope } from "./scope";

type Missing = DifferenceOf<"column-missing">;

export function renameProperty({ unit, database }: Scope, { column, name, renamedFrom }: Missing): Fix[] {
  const { property, entity, join } = column.origin ?? {};
  if (!renamedFrom || !property || !entity) return [];
  const joins = property.kind === "column" ? joinsSharing(property, entity, unit) : [];
  if (isUnknown(joins)) return [];
  const names = renaming(name, renamedFrom.name, "column", database);
  return offer(
    `Map ${plainName(property)} to the column ${renamedFrom.name}`,
    unit.spelling.renameColumn(property, join, names),
    ...joins.map((use) => unit.spelling.renameColumn(use.relation, use.join, names)),
  );
}

/** Takes the constraints that name it along. There is no fix where the mapping would break without it. */
export function removeProperty({ unit, adopter }: Scope, { column }: Missing): Fix[] {
  const { role, property, entity, join } = column.origin ?? {};
  if (!property || !entity || role === "link-column" || (join && join.count > 1)) return [];
  if (property.kind === "column") {
    if (property.primary !== false || ifKnown(joinsSharing(property, entity, unit))?.length !== 0) return [];
  } else {
    const target = targetEntity(property, unit);
    const hasOtherSide = !target || relationsOf(target).some(({ inverse }) => inverse?.value === property.path);
    if (hasOtherSide || property.inverse || property.decorator.name.startsWith("Tree")) return [];
  }
  const constraints = entity.constraints.filter(
    (constraint) =>
      !contains(property.member.at, constraint.decorator.at) && mentions(constraint, property, column.name),
  );
  return offer(
    `Remove the property ${plainName(property)}`,
    adopter.removeProperty(property),
    ...constraints.map((constraint) => adopter.dropConstraint(constraint, entity)),
  );
}

function mentions({ properties, expression }: Constraint, { path }: Property, column: unknown): boolean {
  const words: unknown[] = ifKnown(expression?.value)?.split(/[^\p{L}\p{N}_$]+/u) ?? [];
  const paths = (ifKnown(properties) ?? []).map(({ value }) => ifKnown(value));
  return words.includes(column) || paths.some((each) => `${each}.`.startsWith(`${path}.`));
}
