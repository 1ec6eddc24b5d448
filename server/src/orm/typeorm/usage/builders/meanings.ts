/** What a dotted path after an alias means to TypeORM. */
import { relationsOf, type Entity, type Property, type RelationProperty } from "../../../../model/entity";
import type { ImpliedColumn } from "../../../../model/schema";
import { ifKnown, isUnknown } from "../../../../model/unknown";
import type { UnitModel } from "../../../unit-model";
import type { Mapped } from "../../../usage";
import { hasJoinColumns, isCertain, mayHide, targetEntity, withChildren } from "../../../entities";

export type Meaning =
  | { kind: "unknown" }
  /** `named` is whether the path is the column's own name, and no property's. */
  | { kind: "column"; column?: ImpliedColumn; property?: Property; named: boolean }
  | { kind: "missing" }
  | { kind: "embedded" }
  /** One with no column in this table. */
  | { kind: "relation"; relation: RelationProperty }
  /** It goes on past a relation, to something that is not its key. */
  | { kind: "beyond"; relation: RelationProperty; rest: string };

/** The entities whose rows share a table, the given one first. */
export function relativesOf(entity: Entity, unit: UnitModel): Entity[] {
  return [...new Set([entity, ...withChildren(unit.rootOf(entity), unit)])];
}

export function meaningOf(path: string, entity: Entity, unit: UnitModel): Meaning {
  const relatives = relativesOf(entity, unit);
  const properties = relatives.flatMap((each) => each.properties);
  const table = unit.tablesOf(unit.rootOf(entity))[0];
  const columns = table?.columns ?? [];
  const property =
    properties.find((each) => `${path}.`.startsWith(`${each.path}.`)) ??
    properties.find(({ name, kind }) => name === path && kind === "column");
  const named = columns.find(({ name }) => name === path);
  const own = property && columns.find(({ origin }) => origin?.property?.path === property.path);
  const rest = property ? path.slice(property.path.length + 1) : "";
  if (property && !isCertain(property, entity)) return { kind: "unknown" };
  if (property?.kind === "column")
    // SQL Server reads the properties of a spatial value in this way.
    return !rest
      ? { kind: "column", column: own, property, named: false }
      : { kind: unit.info.dialect ? "missing" : "unknown" };
  if (property && hasJoinColumns(property) && (!rest || mayBeKey(rest, property, unit)))
    return { kind: "column", column: own, property, named: false };
  if (named) return { kind: "column", column: named, property: named.origin?.property, named: true };
  if (relatives.some((each) => mayHide(each, path))) return { kind: "unknown" };
  if (rest && property) return { kind: "beyond", relation: property, rest };
  const isOpen = !table || table.kind === "view" || table.gaps?.length || (table.managed ?? true) !== true;
  if (isOpen || columns.some(({ name }) => isUnknown(name))) return { kind: "unknown" };
  if (property) return { kind: "relation", relation: property };
  return { kind: properties.some((each) => each.path.startsWith(`${path}.`)) ? "embedded" : "missing" };
}

function mayBeKey(path: string, relation: RelationProperty, unit: UnitModel): boolean {
  const target = targetEntity(relation, unit);
  const joined = relation.join?.columns ?? [];
  if (!target || isUnknown(joined) || mayHide(target, path)) return true;
  const referenced = joined.flatMap(({ referenced }) => referenced?.value ?? []);
  if (referenced.length > 0) return referenced.some((name) => isUnknown(name) || `.${path}`.endsWith(`.${name}`));
  const found = target.properties.find((each) => `${path}.`.startsWith(`${each.path}.`));
  return found !== undefined && (found.kind === "relation" ? found.path !== path : found.primary !== false);
}

/** Whether a name that TypeORM passes on as it is may still be that column to the database. */
export function mayReach(name: string, quoted: boolean, column: string, { info: { dialect } }: UnitModel): boolean {
  if (dialect === "postgres") return column === (quoted ? name : name.toLowerCase());
  return column.toLowerCase() === name.toLowerCase();
}

export function columnNamesOf(entity: Entity, unit: UnitModel): string[] {
  return unit.tablesOf(unit.rootOf(entity))[0]?.columns.flatMap(({ name }) => ifKnown(name) ?? []) ?? [];
}

/** The properties that stand for a column in SQL. */
export function usableIn({ entity }: Mapped): Property[] {
  return entity.properties.filter((property) => property.kind === "column" || hasJoinColumns(property));
}

export function joinableFrom({ entity, unit }: Mapped): RelationProperty[] {
  return relativesOf(entity, unit).flatMap(relationsOf);
}
