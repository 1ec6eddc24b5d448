import { letters } from "../../../diff/names";
import { camelCase, pascalCase, singular, wordsOf } from "../../../generate/words";
import { columnsOf, type ColumnProperty, type Entity } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { extractChildEntity } from "../../../orm/typeorm/refactor/child-entity";
import type { UnitModel } from "../../../orm/unit-model";
import { allEntities, extendsEntity } from "../../../orm/entities";
import { offer } from "../../rule";

/** Moves an array column's items into a table of their own, whose rows refer to the entity. */
export function childEntityFix(column: ColumnProperty, entity: Entity, unit: UnitModel): Fix[] {
  const isOwn = sameRef(column.declaredIn, entity.ref) && column.embeddedIn.length === 0;
  const hasKey = columnsOf(entity).some(({ primary }) => primary === true);
  const isConstrained = entity.constraints.some(
    ({ properties }) => isUnknown(properties) || properties.some(({ value }) => value === column.path),
  );
  if (!isOwn || !hasKey || column.primary !== false || isConstrained) return [];

  const name = entity.name + pascalCase(singular(wordsOf(column.name)));
  const ownerName = camelCase(wordsOf(entity.name));
  const child = {
    ref: { file: entity.ref.file, name },
    back: ["id", "value"].includes(ownerName) ? "owner" : ownerName,
  };
  const changes = extractChildEntity(entity, column, child, unit.info);
  if (!changes) return [];

  // An heir with a table of its own would inherit a relation whose key refers to another table.
  const isInTheWay = (other: Entity): boolean =>
    (other.kind === "table" && extendsEntity(other, entity)) ||
    [other.name, ifKnown(other.tableName?.value)].some((taken = "") => letters(taken) === letters(name));
  if (allEntities(unit).some(isInTheWay)) return [];
  return offer(`Extract into the child entity ${name}`, changes, unit.registerNew(child.ref, entity));
}
