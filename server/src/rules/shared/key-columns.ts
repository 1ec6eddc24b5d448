/** The columns that hold a relation's key, as the implied schema has them. */
import type { Entity, Property, RelationProperty } from "../../model/entity";
import type { ImpliedColumn, Origin } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import { mainTable } from "../../orm/entities";
import type { UnitModel } from "../../orm/unit-model";

export function comesFrom({ origin }: { origin?: Origin }, { kind, path, member }: Property): boolean {
  const property = origin?.property;
  return property?.kind === kind && property.path === path && property.member.at.start === member.at.start;
}

/** Made by the relation or shared with a column property. Empty when they are not known for sure. */
export function keyColumns(entity: Entity, relation: RelationProperty, unit: UnitModel): ImpliedColumn[] {
  const table = mainTable(entity, unit);
  if (!table || entity.gaps.length > 0) return [];
  const names = ifKnown(table.foreignKeys.find((key) => comesFrom(key, relation))?.columns);
  if (names) return table.columns.filter(({ name }) => typeof name === "string" && names.includes(name));
  const made = table.columns.filter((column) => comesFrom(column, relation) && typeof column.name === "string");
  return made.length === made[0]?.origin?.join?.count ? made : [];
}
