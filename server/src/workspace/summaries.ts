import type { Entity, Property } from "../model/entity";
import type { ImpliedColumn, ImpliedTable } from "../model/schema";
import { ifKnown } from "../model/unknown";
import { mainTable } from "../orm/entities";
import type { UnitModel } from "../orm/unit-model";
import type { EntitySummary, PropertySummary } from "./api";

export function summarizeEntity(unit: UnitModel, entity: Entity): EntitySummary {
  const table = mainTable(entity, unit);
  const inCodeOrder = (a: Property, b: Property): number => placeOf(entity, a) - placeOf(entity, b);
  return {
    name: entity.name,
    kind: entity.kind,
    table: table && ifKnown(table.name),
    at: entity.nameAt,
    extent: entity.at,
    properties: entity.properties.toSorted(inCodeOrder).map((property) => summarizeProperty(unit, table, property)),
  };
}

function placeOf({ members }: Entity, { embeddedIn, name }: Property): number {
  return members.findIndex((member) => member.name === (embeddedIn[0]?.name ?? name));
}

function summarizeProperty(unit: UnitModel, table: ImpliedTable | undefined, property: Property): PropertySummary {
  const { path, member } = property;
  const own = table?.columns.filter(({ origin }) => origin?.property?.path === path) ?? [];
  const key = table?.foreignKeys.find(({ origin }) => origin?.property?.path === path);
  const columns = (key && ifKnown(key.columns)) ?? own.flatMap(({ name }) => ifKnown(name) ?? []);
  if (property.kind === "relation") {
    const target = ifKnown(property.target.value);
    const type = typeof target === "object" ? target.name : target;
    return { path, kind: property.cardinality, primary: false, columns, type, at: member.nameAt };
  }
  // Without a dialect only a type that is written out says anything.
  const type = unit.info.dialect ? own[0] && fullType(own[0]) : ifKnown(property.columnType?.value);
  return { path, kind: "column", primary: property.primary === true, columns, type, at: member.nameAt };
}

function fullType({ type, length, precision, scale, array }: ImpliedColumn): string | undefined {
  const sizes = (length === undefined ? [precision, scale] : [length]).filter((size) => typeof size === "number");
  const name = ifKnown(type);
  return name ? `${name}${sizes.length > 0 ? `(${sizes.join(",")})` : ""}${array === true ? "[]" : ""}` : undefined;
}
