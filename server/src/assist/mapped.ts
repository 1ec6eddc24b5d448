/** What a property comes to in the implied schema. */
import type { Entity, Property } from "../model/entity";
import type { ImpliedColumn, ImpliedTable, Origin } from "../model/schema";
import { spanKey } from "../model/span";
import { ifKnown, isUnknown } from "../model/unknown";
import { mainTable } from "../orm/entities";
import type { UnitModel } from "../orm/unit-model";
import type { RuleContext } from "../rules/rule";

/** An entity that has code in the file at hand: its own class, a base class or an embeddable. */
export interface Subject extends RuleContext {
  unitId: string;
  entity: Entity;
  /** Whether the database is down, so that its schema is the last known. */
  isStale: boolean;
}

/** By place rather than identity, since a child entity's table is built from its root's reading. */
function comesFrom(origin: Origin | undefined, { path, member }: Property): boolean {
  return origin?.property?.path === path && spanKey(origin.property.member.at) === spanKey(member.at);
}

/** For a relation, these include the columns that it shares with a column property. */
export function columnsFor(entity: Entity, property: Property, unit: UnitModel): ImpliedColumn[] {
  const table = mainTable(entity, unit);
  const key = table?.foreignKeys.find(({ origin }) => comesFrom(origin, property));
  const joined = property.kind === "relation" ? (ifKnown(property.join?.columns) ?? []) : [];
  const shared = ifKnown(key?.columns) ?? joined.flatMap(({ name }) => ifKnown(name?.value) ?? []);
  const isShared = ({ name }: ImpliedColumn): boolean =>
    property.kind === "relation" && !isUnknown(name) && shared.includes(name);
  return table?.columns.filter((column) => comesFrom(column.origin, property) || isShared(column)) ?? [];
}

export function linkTableFor(entity: Entity, property: Property, unit: UnitModel): ImpliedTable | undefined {
  return unit
    .tablesOf(unit.rootOf(entity))
    .find(({ origin }) => origin?.role === "link-table" && comesFrom(origin, property));
}

export function qualifiedName({ schema, name }: Pick<ImpliedTable, "schema" | "name">): string | undefined {
  return isUnknown(name) ? undefined : typeof schema === "string" ? `${schema}.${name}` : name;
}
