/** What TypeORM or the database would hold against a new class. */
import type { Entity } from "../../../model/entity";
import { refOf, type NewClass, type NewProperty } from "../../../model/scaffold";
import type { DialectId } from "../../../model/schema";
import { ifKnown, type Maybe } from "../../../model/unknown";
import { nameLimits } from "../limits";
import { namesFor } from "../schema/mapped-column";
import { prefixed, unitSchemaOf } from "../schema/table-names";
import { inheritedFrom, mappedClass } from "./classes";
import { entitiesOf, entityAt, type ScaffoldContext } from "./context";
import { canRepeat, keyOf, keyPropertyName } from "./link-keys";
import { asRelation, isKeyedByLinks } from "./new-class";
import { columnTypeOf } from "./property-types";
import { holdsKey } from "./relations";

type Objection = string | undefined;

/** MySQL's lengths are for utf8mb4. */
const mysql = { length: 16383, uniqueLength: 768, precision: 65, scale: 30 };
const postgres = { length: 10485760, uniqueLength: 10485760, precision: 1000, scale: 1000 };
const sizeLimits: Partial<Record<DialectId, typeof mysql>> = { postgres, mysql, mariadb: mysql };

export function objectionTo(wanted: NewClass, context: ScaffoldContext): Objection {
  return (
    wanted.properties.map((property) => toProperty(property, context)).find(Boolean) ??
    toTable(wanted, context) ??
    toMembers(wanted, context) ??
    toInverses(wanted, context) ??
    toColumns(wanted, context)
  );
}

function toProperty(property: NewProperty, context: ScaffoldContext): Objection {
  const { type, length = 0, precision = 0, scale = 0, unique, values = [] } = property;
  if (!columnTypeOf(property, context) && !(type.includes("#") && mappedClass(context, refOf(type))))
    return `There is no type "${type}" for this database.`;
  // TypeORM puts them into SQL without escaping them alike in every version, and splits them at commas.
  if (values.some((value) => /['"\\,()]/.test(value))) return "A value cannot hold a quote, bracket or backslash.";
  const most = context.info.dialect && sizeLimits[context.info.dialect];
  if (!most) return undefined;
  if (length > most.length) return `The database allows a length of ${most.length} at most. Use text for more.`;
  if (unique && length > most.uniqueLength) return `A unique column can be ${most.uniqueLength} long at most.`;
  if (precision > most.precision) return `The database allows ${most.precision} digits at most.`;
  return scale > most.scale ? `The database allows ${most.scale} digits after the point at most.` : undefined;
}

function toLength(name: string, { info }: ScaffoldContext): Objection {
  const limit = info.dialect && nameLimits[info.dialect];
  if (!limit || (limit.of === "bytes" ? Buffer.byteLength(name) : name.length) <= limit.most) return undefined;
  return `${limit.database} allows ${limit.most} ${limit.of} in a name, and ${name} has more.`;
}

function toTable({ kind, name, table }: NewClass, context: ScaffoldContext): Objection {
  if (table === undefined || (kind !== "entity" && kind !== "association")) return undefined;
  if (/[."'`\\]/.test(table)) return "TypeORM cannot map a table whose name holds a dot, a quote or a backslash.";
  const schema = ifKnown(unitSchemaOf(context));
  const full = ifKnown(prefixed(context, context.naming("tableName", name, table), schema).name) ?? table;
  const owner = entitiesOf(context).find((entity) =>
    context.unit
      .tablesOf(entity)
      .some((other) => ifKnown(other.name)?.toLowerCase() === full.toLowerCase() && other.schema === schema),
  );
  return owner ? `${owner.name} already has the table ${full}.` : toLength(full, context);
}

function firstRepeated(names: string[], fold = (name: string): string => name): string | undefined {
  return names.find((name, index) => names.findIndex((other) => fold(other) === fold(name)) < index);
}

function targetOf(target: string | undefined, context: ScaffoldContext): Entity | undefined {
  return target === undefined ? undefined : entityAt(context, refOf(target));
}

function toMembers(wanted: NewClass, context: ScaffoldContext): Objection {
  const { name, key, base, links, properties, relations } = wanted;
  const keyedLinks = isKeyedByLinks(wanted, context) ? links : [];
  const keys = keyedLinks.map((link) => ({ link, key: keyOf(targetOf(link.target, context)!, context) }));
  const odd = keys.find((each) => !canRepeat(each.key));
  if (odd) return `The key of ${refOf(odd.link.target!).name} cannot be part of this one. Choose a key of its own.`;
  const twice = firstRepeated([
    ...new Set(inheritedFrom(base, context).members),
    ...(key === undefined ? [] : ["id"]),
    ...keys.flatMap((each) => each.key.map((column) => keyPropertyName(each.link.name, column))),
    ...[...links, ...properties, ...relations].map((member) => member.name),
    ...relations.flatMap(({ target, inverse }) => (target === undefined && inverse) || []),
  ]);
  return twice && `${name} already has a member named ${twice}.`;
}

function toInverses({ links, relations }: NewClass, context: ScaffoldContext): Objection {
  const all = [...links.map(asRelation), ...relations];
  for (const relation of all) {
    const { inverse, cardinality } = relation;
    const target = targetOf(relation.target, context);
    if (!target || inverse === undefined) continue;
    const heirs = [target, ...context.childrenOf(context.rootOf(target))];
    const taken = [
      ...heirs.flatMap(({ ref }) => mappedClass(context, ref)?.members ?? []),
      ...all.flatMap((other) => (other !== relation && other.target === relation.target && other.inverse) || []),
    ];
    if (taken.includes(inverse)) return `${target.name} already has a member named ${inverse}.`;
    const column = cardinality === "one-to-many" && ifKnown(context.naming("joinColumnName", inverse, "id"));
    const [table] = context.unit.tablesOf(context.rootOf(target));
    if (column && (taken.includes(`${inverse}Id`) || table?.columns.some(({ name }) => name === column)))
      return `${target.name} already has a column for the key of ${inverse}.`;
  }
  return undefined;
}

function toColumns(wanted: NewClass, context: ScaffoldContext): Objection {
  const { key, base, links, properties, relations } = wanted;
  const { naming } = context;
  const joined = (name: string, target: Entity | undefined): Maybe<string>[] =>
    (target ? keyOf(target, context).map(({ propertyName }) => propertyName) : ["id"]).map((referenced) =>
      naming("joinColumnName", name, referenced),
    );
  const declared = (property: NewProperty): Maybe<string>[] => {
    if (columnTypeOf(property, context)) return [naming("columnName", property.name, undefined, [])];
    return mappedClass(context, refOf(property.type))!.properties.flatMap((inner) =>
      inner.kind === "column" && inner.embeddedIn.length === 0
        ? naming("columnName", inner.name, inner.columnName?.value, [property.name])
        : [],
    );
  };
  const inherited = inheritedFrom(base, context).properties.flatMap((each) =>
    each.kind === "column" ? namesFor(context, each.name, each.columnName?.value, each.embeddedIn).name : [],
  );
  const names = [
    ...new Set(inherited),
    ...(key === undefined ? [] : [naming("columnName", "id", undefined, [])]),
    ...properties.flatMap(declared),
    ...[...links.map(asRelation), ...relations]
      .filter(holdsKey)
      .flatMap(({ name, target }) => joined(name, targetOf(target, context))),
  ].flatMap((name) => ifKnown(name) ?? []);
  // `owner_id` beside `ownerId` is legal, and never what was meant.
  const twice = firstRepeated(names, (name) => name.toLowerCase().replaceAll("_", ""));
  if (twice) return `Another property of ${wanted.name} already has a column like ${twice}.`;
  return names.map((name) => toLength(name, context)).find(Boolean);
}
