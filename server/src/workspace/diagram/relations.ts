/** Links that come from relations. They go by entity, so they stand where a name is unknown or there is no key. */
import type { Box, Link } from "../../diagram/diagram";
import { sameList } from "../../model/names";
import type { Entity, Property, RelationProperty } from "../../model/entity";
import { refKey } from "../../model/facts";
import type { ImpliedColumn, ImpliedTable } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import { flagOption } from "../../model/values";
import type { UnitModel } from "../../orm/unit-model";
import { referencedEntity } from "../../rules/database/live-names";
import { mainTable, targetEntity } from "../../orm/entities";
import { labelOf, referenceOf } from "./tables";

/** A relation whose columns cannot be worked out is added to the box as one unknown column. */
export function relationLinks(box: Box, properties: Property[], table: ImpliedTable, unit: UnitModel): Link[] {
  return properties.filter(holdsKey).flatMap((relation): Link[] => {
    const { path, join } = relation;
    const key = table.foreignKeys.find(
      ({ origin }) => origin?.role === "join-column" && origin.property?.path === path,
    );
    const own = table.columns.filter(({ origin }) => origin?.property?.path === path);
    const written = (ifKnown(join?.columns) ?? []).flatMap(({ name }) => ifKnown(name?.value) ?? []);
    const columns = ifKnown(key?.columns) ?? (own.length > 0 ? namesOf(own) : written.length > 0 ? written : [path]);
    const nullable = relation.options.entries.has("nullable")
      ? ifKnown(flagOption(relation.options, "nullable"))
      : undefined;
    const target = targetEntity(relation, unit);
    const isListed = own.length > 0 || table.columns.some((column) => columns.includes(labelOf(column)!));
    const notes = [`Its ${target ? "column" : "target"} is unknown.`];
    const isSure = table.gaps?.length === 0;
    // With nothing unknown, a relation without a column is one that is not stored.
    if (!isListed && isSure && target) return [];
    if (!isListed) box.columns.push({ standIn: columns[0], nullable, keys: ["FK"], property: path, notes });
    if (!target) return [];
    const reference = referenceOf(table, columns, key);
    // A key that could not be worked out is not known to be missing.
    if (!isSure) reference.kind = "key";
    if (!isListed) reference.optional = nullable !== false;
    if (reference.referenced.length === 0) reference.referenced = referencedBy(relation, target, unit);
    const single = relation.cardinality === "one-to-one" || reference.single;
    return [{ from: box.id, to: refKey(target.ref), property: path, ...reference, single }];
  });
}

export function linkTableLinks(from: string, table: ImpliedTable, unit: UnitModel): Link[] {
  return (["owner", "inverse"] as const).flatMap((side, place): Link[] => {
    const target = referencedEntity(table.origin!, side, unit);
    if (!target) return [];
    const columns = namesOf(table.columns.filter(({ origin }) => origin?.join?.side === side));
    const key =
      table.foreignKeys.find((each) => sameList(ifKnown(each.columns) ?? [], columns)) ?? table.foreignKeys[place];
    const reference = referenceOf(table, columns, key);
    if (reference.referenced.length === 0) reference.referenced = primaryKeyOf(target, unit);
    // A table that could not be worked out is not known to lack its keys.
    if (table.columns.length === 0) reference.kind = "key";
    return [{ from, to: refKey(target.ref), ...reference, optional: false }];
  });
}

/** A tree's closure table refers to its entity twice, for the ancestor and the descendant. */
export function closureLinks(from: string, table: ImpliedTable): Link[] {
  const to = refKey(table.origin!.entity.ref);
  return [0, 1].map((place) => {
    const key = table.foreignKeys[place];
    return { from, to, ...referenceOf(table, ifKnown(key?.columns) ?? [], key), kind: "key", optional: false };
  });
}

function holdsKey(property: Property): property is RelationProperty {
  if (property.kind !== "relation") return false;
  return property.cardinality === "many-to-one" || (property.cardinality === "one-to-one" && !!property.join);
}

function namesOf(columns: ImpliedColumn[]): string[] {
  const labels = new Set(columns.flatMap((column) => labelOf(column) ?? []));
  return labels.size === columns.length ? [...labels] : [];
}

function primaryKeyOf(entity: Entity, unit: UnitModel): string[] {
  const { primaryKey, columns = [] } = mainTable(entity, unit) ?? {};
  const isPrimary = ({ origin }: ImpliedColumn): boolean =>
    origin?.property?.kind === "column" && origin.property.primary === true;
  return ifKnown(primaryKey?.columns) ?? namesOf(columns.filter(isPrimary));
}

function referencedBy({ join }: RelationProperty, target: Entity, unit: UnitModel): string[] {
  const paths = (ifKnown(join?.columns) ?? []).flatMap(({ referenced }) => referenced?.value ?? []);
  if (paths.length === 0) return primaryKeyOf(target, unit);
  const columns = mainTable(target, unit)?.columns ?? [];
  return namesOf(paths.flatMap((path) => columns.find(({ origin }) => origin?.property?.path === path) ?? []));
}
