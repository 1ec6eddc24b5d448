/** The columns of relations. */
import type { Entity, Property, RelationProperty } from "../../../model/entity";
import type { ImpliedColumn } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption, textOf, textOption } from "../../../model/values";
import { namesIn } from "../read/options";
import { isPolymorphic } from "../read/relations";
import {
  collationOf,
  columnTypeOf,
  isNullable,
  isPrimary,
  primaryProperties,
  sqlTypeOf,
  type ColumnType,
} from "./columns";
import type { SchemaContext } from "./context";
import { defaultOf } from "./defaults";
import { columnNameOf, prefixOf, storedName } from "./names";

/** A column that others may refer to. */
export interface KeyColumn {
  name: Maybe<string>;
  type: ColumnType;
  /** The path of the property that it belongs to. */
  property: string;
}

export interface Join {
  target: Entity;
  columns: KeyColumn[];
  referenced: Maybe<string>[];
}

/** The columns of an entity's primary key, or of the one property that `targetKey` names. */
export function keyColumnsOf(
  context: SchemaContext,
  entity: Entity,
  only?: string,
  seen: Property[] = [],
): Maybe<KeyColumn[]> {
  const keys = only === undefined ? primaryProperties(entity) : entity.properties.filter(({ path }) => path === only);
  const doubt = entity.properties.map(isPrimary).find(isUnknown);
  if (doubt || keys.length === 0)
    return doubt ?? entity.gaps[0]?.cause ?? unknown(`\`${entity.name}\` has no key`, entity.nameAt);
  const parts = keys.map((key): Maybe<KeyColumn[]> => {
    if (key.kind === "column") {
      const type = {
        ...columnTypeOf(context, entity, key),
        generation: undefined,
        collation: collationOf(context, key),
      };
      return [{ name: columnNameOf(context, key), type, property: key.path }];
    }
    if (seen.includes(key)) return unknown("the key refers to itself", key.member.nameAt);
    return mapKnown(joinOf(context, key, [...seen, key]), ({ columns }) =>
      columns.map((column) => ({ ...column, property: key.path })),
    );
  });
  return mapKnown(allKnown(parts), (known) => known.flat());
}

export function joinOf(context: SchemaContext, relation: RelationProperty, seen: Property[] = []): Maybe<Join> {
  const { options, join, embeddedIn } = relation;
  if (isPolymorphic(relation)) return unknown("the target is one of several entities", relation.target.at);
  const target = context.resolve(relation.target);
  const targetKey = textOf(options.entries.get("targetKey"));
  if (isUnknown(target) || isUnknown(targetKey)) return isUnknown(target) ? target : (targetKey as Unknown);
  const keys = keyColumnsOf(context, target, targetKey, seen);
  const prefix = prefixOf(context, embeddedIn);
  const written = join?.columns ?? [];
  const types = namesIn(relation, "columnTypes", "columnType");
  const named = namesIn(relation, "referencedColumnNames", "referenceColumnName");
  if (isUnknown(keys)) return keys;
  if (isUnknown(prefix)) return prefix;
  if (isUnknown(written)) return written;
  if (isUnknown(types)) return types;
  if (isUnknown(named)) return named;
  if (written.length > 0 && written.length !== (named ?? keys).length)
    return unknown("the join columns do not match the target's key", relation.decorator.nameAt);

  const isComposite = targetKey === undefined && primaryProperties(target).length > 1;
  // Even with a `targetKey`, the column is named after a primary key that is not composite.
  const namesakes = primaryProperties(target).length === 1 ? keyColumnsOf(context, target, undefined, seen) : keys;
  if (isUnknown(namesakes)) return namesakes;
  const stem = context.isV7 && relation.name.startsWith("_") ? storedName(relation) : relation.name;
  const keyAt = (index: number): KeyColumn =>
    keys[index] ?? furtherKey(context, relation, target, named![index]!, keys[0]!);
  const columns = (written.length > 0 ? written.map((_, index) => keyAt(index)) : keys).map((key, index): KeyColumn => {
    const given = written[index]?.name?.value;
    const name =
      given === undefined
        ? context.naming("joinKeyColumnName", prefix + stem, (namesakes[index] ?? key).name, isComposite)
        : mapKnown(given, (known) => (index === 0 ? prefix : "") + known);
    const sql = types?.[index];
    const type = sql === undefined ? key.type : { unsigned: key.type.unsigned, ...sqlTypeOf(context, sql, relation) };
    const unsigned =
      context.platform.hasUnsigned && options.entries.has("unsigned") ? flagOption(options, "unsigned") : type.unsigned;
    const collation = collationOf(context, relation) ?? (isComposite || sql !== undefined ? undefined : type.collation);
    return { name, type: { ...type, collation, unsigned: unsigned || undefined }, property: key.property };
  });
  return { target, columns, referenced: named ?? keys.map(({ name }) => name) };
}

/** A referenced column beyond the target's key. MikroORM gives it the first one's type, unless another property maps it. */
function furtherKey(
  context: SchemaContext,
  relation: RelationProperty,
  target: Entity,
  name: string,
  first: KeyColumn,
): KeyColumn {
  const others = target.properties.filter((each) => each !== relation && (each.kind === "column" || each.join));
  const found = others
    .flatMap(({ path }) => ifKnown(keyColumnsOf(context, target, path, [relation])) ?? [])
    .find((column) => column.name === name);
  const isAlike = found && found.type.type === first.type.type && found.type.length === first.type.length;
  const unsure = { type: unknown("the referenced columns differ in type", relation.decorator.nameAt) };
  return { name, type: isAlike ? first.type : unsure, property: found?.property ?? first.property };
}

export function joinColumns(
  context: SchemaContext,
  entity: Entity,
  relation: RelationProperty,
  { columns }: Join,
): ImpliedColumn[] {
  const written = isUnknown(relation.join?.columns) ? undefined : relation.join?.columns;
  return columns.map(({ name, type, property }, index) => ({
    name,
    nullable: isPrimary(relation) === true ? false : isNullable(context, relation),
    default: defaultOf(context, relation),
    comment: context.platform.hasComments ? textOption(relation.options, "comment") : undefined,
    origin: {
      role: "join-column",
      entity,
      property: relation,
      join: { side: "owner", index, count: columns.length, referenced: property },
      at: written?.[index]?.name?.at ?? relation.member.nameAt,
    },
    ...type,
  }));
}
