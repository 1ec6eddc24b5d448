/** A column property and a relation that arrive at one name share one column: `ownerId` beside `owner`. */
import { letters } from "../../diff/names";
import {
  columnsOf,
  relationsOf,
  type ColumnProperty,
  type Entity,
  type Property,
  type RelationProperty,
} from "../../model/entity";
import type { Origin } from "../../model/schema";
import { allKnown, ifKnown, isUnknown, unknown, type Maybe } from "../../model/unknown";
import type { UnitModel } from "../../orm/unit-model";
import { hasJoinColumns, mainTable, targetEntity } from "../../orm/entities";

export interface JoinUse {
  relation: RelationProperty;
  join: NonNullable<Origin["join"]>;
}

function embeddedPath({ path, name }: Property): string {
  return path.slice(0, -name.length);
}

function referencedProperties(relation: RelationProperty, unit: UnitModel): Maybe<string[]> {
  const declared = ifKnown(relation.join?.columns) ?? [];
  const written = declared.flatMap(({ referenced }) => (referenced ? [referenced.value] : []));
  if (written.length > 0) return allKnown(written);
  const target = targetEntity(relation, unit);
  const keys = target ? columnsOf(target).filter(({ primary }) => primary !== false) : [];
  return keys.length > 0 ? keys.map(({ name }) => name) : unknown("the target's key is not known", relation.target.at);
}

function usesOf(column: ColumnProperty, relation: RelationProperty, unit: UnitModel): Maybe<JoinUse>[] {
  const name = column.columnName?.value ?? column.name;
  const declared = relation.join?.columns ?? [];
  if (isUnknown(name)) return [name];
  if (isUnknown(declared)) return [declared];
  const mayMatch = declared.some(
    (entry) => entry.name && (isUnknown(entry.name.value) || letters(entry.name.value) === letters(name)),
  );
  if (!mayMatch && !letters(name).startsWith(letters(relation.name))) return [];
  const keys = referencedProperties(relation, unit);
  if (isUnknown(keys)) return [keys];
  return keys.flatMap((referenced, index): Maybe<JoinUse>[] => {
    const entry = declared.find((entry) => entry.name && (entry.referenced?.value ?? referenced) === referenced);
    const joinName = entry?.name?.value ?? relation.name + referenced;
    if (isUnknown(joinName)) return [joinName];
    const join = { side: "owner" as const, index, count: keys.length, referenced };
    return letters(joinName) === letters(name) ? [{ relation, join }] : [];
  });
}

/** The relations whose join column is this very column. */
export function joinsSharing(column: ColumnProperty, entity: Entity, unit: UnitModel): Maybe<JoinUse[]> {
  const uses = allKnown(
    relationsOf(entity)
      .filter((relation) => hasJoinColumns(relation) && embeddedPath(relation) === embeddedPath(column))
      .flatMap((relation) => usesOf(column, relation, unit)),
  );
  if (isUnknown(uses) || uses.length === 0) return uses;
  // Names that differ only in style are one column under some naming strategies and two under others.
  const columns = mainTable(entity, unit)?.columns ?? [];
  const paths = [column.path, ...uses.map(({ relation }) => relation.path)];
  const doubt = columns.find(({ name, origin }) => isUnknown(name) && paths.includes(origin?.property?.path ?? ""));
  if (doubt && isUnknown(doubt.name)) return doubt.name;
  const origins = columns.map(({ origin }) => origin);
  const hasOwnColumn = (property: Property, referenced?: string): boolean =>
    origins.some(
      (origin) => origin?.property?.path === property.path && (!referenced || origin.join?.referenced === referenced),
    );
  return uses.filter(({ relation, join }) => !(hasOwnColumn(column) && hasOwnColumn(relation, join.referenced)));
}
