/** The columns and foreign keys of relations. */
import type { Entity, Property, RelationProperty } from "../../../model/entity";
import type { Deferrable, ForeignKey, ImpliedColumn, Origin, ReferentialAction } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption, option, primitiveOf, textOf, textOption } from "../../../model/values";
import { cascadesOf, keywordOf, namesIn } from "../read/options";
import { columnTypeOf, isNullable, isPrimary, primaryProperties, sqlTypeOf, type ColumnType } from "./columns";
import { setting, type SchemaContext } from "./context";
import { defaultOf } from "./defaults";
import { columnNameOf, constraintName, prefixOf, tableNameOf, type TableName } from "./names";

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
      const type = { ...columnTypeOf(context, entity, key), generation: undefined };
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
  const columns = keys.slice(0, written.length || undefined).map((key, index): KeyColumn => {
    const given = written[index]?.name?.value;
    const name =
      given === undefined
        ? context.naming("joinKeyColumnName", prefix + relation.name, key.name, isComposite)
        : mapKnown(given, (known) => (index === 0 ? prefix : "") + known);
    const sql = types?.[index];
    const type = sql === undefined ? key.type : { unsigned: key.type.unsigned, ...sqlTypeOf(context, sql, relation) };
    const unsigned =
      context.platform.hasUnsigned && options.entries.has("unsigned") ? flagOption(options, "unsigned") : type.unsigned;
    return { name, type: { ...type, unsigned: unsigned || undefined }, property: key.property };
  });
  return { target, columns, referenced: named ?? keys.map(({ name }) => name) };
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

export interface Rules {
  onDelete: Maybe<string | undefined>;
  onUpdate: Maybe<string | undefined>;
}

/** What a to-one relation's key does where `deleteRule` and `updateRule` are left out. */
export function impliedRules(
  context: SchemaContext,
  entity: Entity,
  relation: RelationProperty,
  target: Entity,
): Rules {
  const keys = primaryProperties(entity);
  const isKey = keys.includes(relation);
  const whenNullable = mapKnown(isNullable(context, relation), (nullable) => (nullable ? "set null" : undefined));
  if (context.isV7) {
    const isKeyedByRelations = isKey && keys.every(({ kind }) => kind === "relation");
    const cascadesUpdates = isKeyedByRelations || primaryProperties(target).length > 1;
    return {
      onDelete:
        (isKeyedByRelations ? "cascade" : whenNullable) ??
        textOf(setting(context, "schemaGenerator", "defaultDeleteRule")),
      onUpdate: cascadesUpdates ? "cascade" : textOf(setting(context, "schemaGenerator", "defaultUpdateRule")),
    };
  }
  const cascades = (what: string): Maybe<string | undefined> =>
    mapKnown(cascadesOf(relation.options), (all) =>
      all.includes(what) || all.includes("all") ? "cascade" : undefined,
    );
  return {
    onDelete: isKey && keys.length === 1 ? "cascade" : (cascades("remove") ?? whenNullable),
    onUpdate: cascades("persist"),
  };
}

/** None where the relation or the unit asks for no constraint. */
export function foreignKeyOf(
  context: SchemaContext,
  table: TableName,
  { options }: RelationProperty,
  { target, columns, referenced }: Join,
  implied: Rules,
  origin: Origin,
): ForeignKey<Unknown>[] {
  const wanted = flagOption(options, "createForeignKeyConstraint", true);
  if (!wanted || primitiveOf(setting(context, "schemaGenerator", "createForeignKeyConstraints")) === false) return [];
  if (target.kind === "view") return [];
  const names = isUnknown(wanted) ? wanted : allKnown(columns.map(({ name }) => name));
  const { name, schema } = tableNameOf(context, target);
  const targetColumns = allKnown(referenced);
  const action = (key: string, otherwise: Rules["onDelete"]): Maybe<ReferentialAction> =>
    mapKnown(
      textOption(options, key) ?? otherwise,
      (rule) => (rule?.toUpperCase() ?? "NO ACTION") as ReferentialAction,
    );
  const isLink = origin.role === "link-column";
  return [
    {
      name:
        (isLink ? undefined : textOption(options, "foreignKeyName")) ??
        constraintName(context, table.name, names, "foreign"),
      columns: names,
      target: [name, schema, targetColumns].find(isUnknown) ?? {
        name: name as string,
        schema: schema as string | undefined,
        columns: targetColumns as string[],
      },
      onDelete: action("deleteRule", implied.onDelete),
      onUpdate: action("updateRule", implied.onUpdate),
      deferrable: isLink ? undefined : deferrableOf(option(options, "deferMode")),
      origin,
    },
  ];
}

export function deferrableOf(mode: Parameters<typeof keywordOf>[0]): Maybe<Deferrable | undefined> {
  return mapKnown(keywordOf(mode), (known) => (known ? (`INITIALLY ${known.toUpperCase()}` as Deferrable) : undefined));
}
