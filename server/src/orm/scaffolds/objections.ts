/** What the database, or any ORM, would hold against a new class. */
import type { Entity } from "../../model/entity";
import { refOf, type NewClass, type NewProperty } from "../../model/scaffold";
import type { DialectId } from "../../model/schema";
import { ifKnown, type Maybe } from "../../model/unknown";
import { allEntities, mainTable } from "../entities";
import { nameLimits, sizeOf } from "../name-limits";
import { inheritedFrom, mappedClass, type ClassContext } from "./classes";
import { entityAt, type Scaffolding } from "./context";
import { asRelation } from "./new-class";

export type Objection = string | undefined;

/** MySQL's lengths are for utf8mb4. */
const mysql = { length: 16383, uniqueLength: 768, precision: 65, scale: 30 };
const postgres = { length: 10485760, uniqueLength: 10485760, precision: 1000, scale: 1000 };
const sizeLimits: Partial<Record<DialectId, typeof mysql>> = { postgres, mysql, mariadb: mysql };

export function toSize({ length = 0, precision = 0, scale = 0, unique }: NewProperty, context: Scaffolding): Objection {
  const most = context.info.dialect && sizeLimits[context.info.dialect];
  if (!most) return undefined;
  if (length > most.length) return `The database allows a length of ${most.length} at most. Use text for more.`;
  if (unique && length > most.uniqueLength) return `A unique column can be ${most.uniqueLength} long at most.`;
  if (precision > most.precision) return `The database allows ${most.precision} digits at most.`;
  return scale > most.scale ? `The database allows ${most.scale} digits after the point at most.` : undefined;
}

function toLength(name: string, { info }: Scaffolding): Objection {
  const limit = info.dialect && nameLimits[info.dialect];
  if (!limit || sizeOf(name, limit) <= limit.most) return undefined;
  return `${limit.database} allows ${limit.most} ${limit.of} in a name, and ${name} has more.`;
}

export function toTableName(name: string, schema: string | undefined, context: Scaffolding): Objection {
  const owner = allEntities(context.unit).find((entity) =>
    context.unit
      .tablesOf(entity)
      .some((other) => ifKnown(other.name)?.toLowerCase() === name.toLowerCase() && other.schema === schema),
  );
  return owner ? `${owner.name} already has the table ${name}.` : toLength(name, context);
}

function firstRepeated(names: string[], fold = (name: string): string => name): string | undefined {
  return names.find((name, index) => names.findIndex((other) => fold(other) === fold(name)) < index);
}

export function targetOf(target: string | undefined, context: Scaffolding): Entity | undefined {
  return target === undefined ? undefined : entityAt(context, refOf(target));
}

/** `keys` are the names of the members that hold its key. */
export function toMemberNames(wanted: NewClass, keys: string[], context: ClassContext): Objection {
  const { name, key, base, links, properties, relations } = wanted;
  const twice = firstRepeated([
    ...new Set(inheritedFrom(base, context).members),
    ...(key === undefined ? [] : ["id"]),
    ...keys,
    ...[...links, ...properties, ...relations].map((member) => member.name),
    ...relations.flatMap(({ target, inverse }) => (target === undefined && inverse) || []),
  ]);
  return twice && `${name} already has a member named ${twice}.`;
}

/** `keyColumnOf` names the column by which a relation would refer to the new class. */
export function toInverses(
  { links, relations }: NewClass,
  context: ClassContext,
  keyColumnOf: (relation: string) => Maybe<string>,
): Objection {
  const all = [...links.map(asRelation), ...relations];
  for (const relation of all) {
    const { inverse, cardinality } = relation;
    const target = targetOf(relation.target, context);
    if (!target || inverse === undefined) continue;
    const heirs = [target, ...context.unit.childrenOf(context.unit.rootOf(target))];
    const taken = [
      ...heirs.flatMap(({ ref }) => mappedClass(context, ref)?.members ?? []),
      ...all.flatMap((other) => (other !== relation && other.target === relation.target && other.inverse) || []),
    ];
    if (taken.includes(inverse)) return `${target.name} already has a member named ${inverse}.`;
    const column = cardinality === "one-to-many" && ifKnown(keyColumnOf(inverse));
    const table = mainTable(target, context.unit);
    if (column && (taken.includes(`${inverse}Id`) || table?.columns.some(({ name }) => name === column)))
      return `${target.name} already has a column for the key of ${inverse}.`;
  }
  return undefined;
}

export function toColumnNames(wanted: NewClass, columns: Maybe<string>[], context: Scaffolding): Objection {
  const names = columns.flatMap((name) => ifKnown(name) ?? []);
  // `owner_id` beside `ownerId` is legal, and never what was meant.
  const twice = firstRepeated(names, (name) => name.toLowerCase().replaceAll("_", ""));
  if (twice) return `Another property of ${wanted.name} already has a column like ${twice}.`;
  return names.map((name) => toLength(name, context)).find(Boolean);
}
