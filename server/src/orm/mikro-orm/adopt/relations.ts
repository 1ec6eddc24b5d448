/** Relations as the database's foreign keys have them. A relation is all that maps its join columns. */
import { columnsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { sameList } from "../../../model/names";
import type { Column, ColumnAspect, ForeignKey, Key, Table } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { LiveReference, NewRelation, Site } from "../../adopter";
import { list, together, type Options } from "../../options";
import type { Changes } from "../../spelling";
import { describeColumn } from "../print/columns";
import { deferModeOf, ruleOptions } from "../print/keys";
import { primaryProperties } from "../schema/columns";
import type { SchemaContext } from "../schema/context";
import { impliedRules, pivotRules, usualRules, type Rules } from "../schema/foreign-keys";
import { constraintName } from "../schema/names";
import { setOptions } from "../spelling/options";
import { addProperties } from "../spelling/properties";
import { newRelation, referenceTo } from "../spelling/relations";
import { noType, aspectOptions } from "./alter-column";
import { asOptions, fieldOf, nullRetyping, redeclare, retypeField, sqlTypeOption } from "./declarations";

function visibleRules(context: SchemaContext, key: ForeignKey, usual?: Rules): Options {
  return key.actionsHidden ? {} : ruleOptions(context, key, usual);
}

/** For a relation that is no part of the key, and says nothing of `cascade`. */
function plainRules(context: SchemaContext, target: Entity, nullable: boolean): Rules {
  return usualRules(context, { nullable, toCompositeKey: primaryProperties(target).length > 1 });
}

function keyOptions(context: SchemaContext, live: Table, key: ForeignKey, usual?: Rules): Options {
  // On SQLite MikroORM takes every key to have the name that it would give it, so another would never settle.
  const isUsualName =
    context.platform.id === "sqlite" || key.name === constraintName(context, live.name, key.columns, "foreign");
  return {
    foreignKeyName: isUsualName ? undefined : key.name,
    ...visibleRules(context, key, usual),
    deferMode: deferModeOf(key.deferrable),
  };
}

function indexesOn({ platform }: SchemaContext, live: Table, columns: string[]): { unique?: Key; index?: Key } {
  const plain = live.indexes.filter(
    (it) =>
      sameList(it.columns, columns) && !(it.where ?? it.method ?? it.descending ?? it.prefixLengths ?? it.include),
  );
  // MikroORM reads no UNIQUE clause on SQLite.
  const keys = platform.hasUniqueConstraints ? live.uniques.filter((it) => sameList(it.columns, columns)) : [];
  return { unique: keys[0] ?? plain.find((it) => it.unique), index: plain.find((it) => !it.unique) };
}

export function indexesOf(context: SchemaContext, { live }: Site, columns: string[]): Key[] {
  return Object.values(indexesOn(context, live, columns)).filter((key) => key !== undefined);
}

/** `isUsual` is whether the relation brings one unasked. */
function indexOption(
  context: SchemaContext,
  live: Table,
  kind: "index" | "unique",
  isUsual: boolean,
  actual?: Key,
): Options {
  if (!actual) return { [kind]: isUsual ? false : undefined };
  const isNamed = actual.name !== constraintName(context, live.name, actual.columns, kind);
  return { [kind]: isNamed ? actual.name : isUsual ? undefined : true };
}

export function alterIndex(
  context: SchemaContext,
  { live }: Site,
  relation: RelationProperty,
  kind: "index" | "unique",
  actual?: Key,
): Changes {
  return setOptions(relation, indexOption(context, live, kind, true, actual));
}

/** What a relation of this name must say to have the key and its columns. Undefined where none can. */
function joinOptions(
  context: SchemaContext,
  { live }: Site,
  name: string,
  reference: LiveReference,
  nullable: boolean,
): Options | undefined {
  const { key, target, referenced, toPrimaryKey, unlike } = reference;
  if (!toPrimaryKey && (!context.isV7 || referenced.length > 1)) return undefined;
  const order = toPrimaryKey ? primaryProperties(target).map(({ path }) => referenced.indexOf(path)) : [0];
  const columns = order.flatMap(
    (at) => live.columns.find((it) => it.name.toLowerCase() === key.columns[at]?.toLowerCase()) ?? [],
  );
  if (columns.length !== key.columns.length) return undefined;
  const names = columns.map((column) => column.name);
  const isComposite = names.length > 1;
  const isUsual = order.every(
    (at, index) => names[index] === context.naming("joinKeyColumnName", name, key.target.columns[at]!, isComposite),
  );
  const described = columns.map((column) => describeColumn(column, live, context, []));
  const own = asOptions(described[0]!.options);
  const types = described.map(({ type }) => type.sql);
  const primary = names.every((each) => live.primaryKey?.columns.includes(each));
  return {
    ...(!isUsual && (isComposite ? { fieldNames: list(names) } : { fieldName: names[0] })),
    targetKey: toPrimaryKey ? undefined : referenced[0],
    primary: primary || undefined,
    ...(unlike && (isComposite ? { columnTypes: list(types) } : { columnType: types[0] })),
    ...(unlike && context.platform.hasUnsigned && { unsigned: columns[0]!.unsigned === true }),
    ...(!isComposite && { default: own.default, defaultRaw: own.defaultRaw, comment: own.comment }),
    ...keyOptions(context, live, key, primary ? undefined : plainRules(context, target, nullable)),
  };
}

export function addRelation(context: SchemaContext, site: Site, relation: NewRelation): Changes {
  const { entity, live } = site;
  const { name, key, target, nullable, isOneToOne } = relation;
  const own = joinOptions(context, site, name, relation, nullable);
  const { unique, index } = indexesOn(context, live, key.columns);
  const isWholeKey = live.primaryKey !== undefined && sameList(live.primaryKey.columns, key.columns);
  const options = {
    ...own,
    ...indexOption(context, live, "unique", isOneToOne && !isWholeKey, unique),
    ...indexOption(context, live, "index", !isOneToOne && context.platform.indexesForeignKeys, index),
  };
  const cardinality = isOneToOne ? "one-to-one" : "many-to-one";
  const property = own && newRelation(context, entity, { name, cardinality, target, nullable, options });
  return property && addProperties(context, entity, [property]);
}

/** With `mapToPk`, the property keeps its type and holds the key as before. */
export function addForeignKey(context: SchemaContext, site: Site, reference: LiveReference, paths: string[]): Changes {
  const { entity, live } = site;
  const property = columnsOf(entity).find(({ path }) => paths.length === 1 && path === paths[0]);
  const column = live.columns.find(({ name }) => name === reference.key.columns[0]);
  const ref = referenceTo(context, reference.target);
  if (!property || !column || !ref || property.embeddedIn.length > 0 || property.decorator.name === "Enum")
    return undefined;
  const own = joinOptions(context, site, property.name, reference, column.nullable);
  const isIndexed = indexesOn(context, live, [column.name]).index !== undefined;
  return (
    own &&
    redeclare(context, property, "ManyToOne", {
      ...noType,
      entity: { kind: "thunk", returns: ref },
      mapToPk: true,
      ...own,
      ...(context.platform.indexesForeignKeys && !isIndexed && { index: false }),
    })
  );
}

export function setNullable(context: SchemaContext, relation: RelationProperty, nullable: boolean): Changes {
  const field = fieldOf(context, relation);
  return together(
    setOptions(relation, { nullable: nullable || undefined }),
    retypeField(field, nullRetyping(field, nullable)),
  );
}

export function alterJoinColumn(
  context: SchemaContext,
  { live }: Site,
  relation: RelationProperty,
  actual: Column,
  aspects: ColumnAspect[],
): Changes {
  const target = ifKnown(context.resolve(relation.target));
  if (!target || aspects.some((aspect) => !/^(type|length|precision|unsigned|nullable|default|comment)$/.test(aspect)))
    return undefined;
  const described = describeColumn(actual, live, context, []);
  const options = aspectOptions(context, relation, described, aspects);
  const { entries } = relation.options;
  if (aspects.some((aspect) => /^(type|length|precision)$/.test(aspect)))
    Object.assign(options, sqlTypeOption(relation, described.type.sql));
  if (aspects.includes("unsigned")) options.unsigned = actual.unsigned === true;
  if (!aspects.includes("nullable")) return setOptions(relation, options);

  // The delete rule that is left out follows from whether the relation is nullable.
  const key = live.foreignKeys.find((each) => sameList(each.columns, [actual.name]));
  if (key && !entries.has("deleteRule") && !entries.has("cascade"))
    options.deleteRule = visibleRules(context, key, plainRules(context, target, actual.nullable)).deleteRule;
  const field = fieldOf(context, relation);
  return together(setOptions(relation, options), retypeField(field, nullRetyping(field, actual.nullable)));
}

export function alterRelationKey(
  context: SchemaContext,
  { entity, live }: Site,
  relation: RelationProperty,
  key?: ForeignKey,
  reference?: LiveReference,
): Changes {
  if (!key) return setOptions(relation, { createForeignKeyConstraint: false });
  const target = ifKnown(context.resolve(relation.target));
  // Another target would change what the property holds.
  if (!target || reference) return undefined;
  const options = keyOptions(context, live, key, impliedRules(context, entity, relation, target));
  return setOptions(relation, { ...options, createForeignKeyConstraint: undefined });
}

/** The owner's rules are those of both keys. */
export function alterLinkRules(
  context: SchemaContext,
  { live }: Site,
  owner: RelationProperty,
  key: ForeignKey,
): Changes {
  const agree = live.foreignKeys.every(
    (it) => it.onDelete === key.onDelete && it.onUpdate === key.onUpdate && !it.deferrable,
  );
  return agree ? setOptions(owner, visibleRules(context, key, pivotRules)) : undefined;
}
