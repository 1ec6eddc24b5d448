/** The table that MikroORM makes for a many-to-many relation that has no pivot entity. */
import {
  relationsOf,
  type Entity,
  type JoinColumn,
  type LinkTable,
  type Property,
  type RelationProperty,
} from "../../../model/entity";
import { emptyTable, type ImpliedTable, type Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption, textOption } from "../../../model/values";
import { alternativesOf, isPolymorphic } from "../read/relations";
import { isSerial, primaryProperties, sqlTypeOf } from "./columns";
import { addIndex, addPrimaryKey } from "./constraints";
import type { SchemaContext } from "./context";
import { foreignKeyOf, pivotRules } from "./foreign-keys";
import { topOf } from "./inheritance";
import { keyColumnsOf, type Join } from "./joins";
import { qualified, tableNameOf, type TableName } from "./names";
import { polymorphicColumns, targetsOf } from "./polymorphic";

function pivotNameOf(context: SchemaContext, owner: Entity, relation: RelationProperty): TableName {
  const { name } = tableNameOf(context, owner);
  const target = mapKnown(context.resolve(relation.target), (entity) => tableNameOf(context, entity).name);
  const made = (): Maybe<string> =>
    context.isV7
      ? context.naming("joinTableName", owner.name, ifKnown(target) ?? "", relation.name, name)
      : context.naming("joinTableName", name, ifKnown(target) ?? "", relation.name);
  const given = relation.linkTable?.name?.value ?? made();
  const isQualified = typeof given === "string" && given.includes(".");
  const root = context.rootOf(owner);
  const schema = textOption(root.options, "schema") ?? /^([^.]+)\./.exec(ifKnown(root.tableName?.value) ?? "")?.[1];
  return qualified(context, given, isQualified ? undefined : schema, root.decorator.nameAt);
}

/** An entity's key. In a pivot entity, MikroORM puts the relation to the owner first. */
export function inPivotOrder(context: SchemaContext, entity: Entity): Property[] {
  const keys = primaryProperties(entity);
  const [first, second] = keys.map((key) =>
    key.kind === "relation" ? ifKnown(context.resolve(key.target)) : undefined,
  );
  if (keys.length !== 2 || !first || !second || first.name === second.name) return keys;
  const isOwnedBySecond = relationsOf(second).some(
    ({ linkTable }) => linkTable?.entity && ifKnown(context.resolve(linkTable.entity))?.name === entity.name,
  );
  return isOwnedBySecond ? keys.toReversed() : keys;
}

export function pivotTableOf(
  context: SchemaContext,
  owner: Entity,
  relation: RelationProperty,
  link: LinkTable,
): ImpliedTable {
  const name = pivotNameOf(context, owner, relation);
  const origin: Origin = {
    role: "link-table",
    entity: owner,
    property: relation,
    at: link.name?.at ?? relation.member.nameAt,
  };
  const table: ImpliedTable = { schema: name.schema, ...emptyTable<Unknown>("table", name.name), terse: true, origin };
  const sides = sidesOf(context, owner, relation, link);
  if (isUnknown(sides)) return { ...table, gaps: [sides] };
  const orderColumn = textOption(link.options, "fixedOrderColumn");
  // MikroORM cannot make a key of an owner that is one of several and has a composite key.
  const isLoose = sides[0]!.referenced.length === 0 && primaryProperties(owner).length > 1;
  const isOrdered = isLoose || flagOption(link.options, "fixedOrder") || orderColumn !== undefined;
  if (isUnknown(isOrdered)) return { ...table, gaps: [isOrdered] };

  if (isOrdered) {
    table.columns.push({
      name: context.naming("propertyToColumnName", orderColumn ?? context.naming("referenceColumnName")),
      nullable: false,
      ...sqlTypeOf(context, context.platform.declarations.integer({}), relation),
      generation: "increment",
      unsigned: context.platform.hasUnsigned || undefined,
      origin: { ...origin, role: "implicit" },
    });
  }
  for (const [index, { target, columns, referenced, written }] of sides.entries()) {
    const side = index === 0 ? "owner" : "inverse";
    const origins = columns.map(({ property }, place): Origin => ({
      ...origin,
      role: "link-column",
      join: { side, index: place, count: columns.length, referenced: property },
      at: written?.[place]?.name?.at ?? relation.member.nameAt,
    }));
    const fresh = columns.map(({ name, type }, place) => ({
      name,
      nullable: isLoose && index === 0 && place > 0,
      origin: origins[place],
      ...type,
      ...(referenced.length === 0 && {
        unsigned: undefined,
        generation: place > 0 && isSerial(context, target) ? ("increment" as const) : undefined,
      }),
    }));
    table.columns.push(...fresh.filter(({ name }) => !table.columns.some((other) => other.name === name)));
    if (referenced.length === 0) continue;
    const join = { target, columns, referenced };
    if (!isPolymorphic(relation))
      table.foreignKeys.push(...foreignKeyOf(context, name, relation, join, pivotRules, origins[0]!));
    const asked =
      context.isV7 && link.options.entries.has("index") ? flagOption(link.options, "index") === true : undefined;
    const isIndexed =
      asked === undefined || (asked && index === 0 && !isOrdered) ? context.platform.indexesForeignKeys : asked;
    if (isIndexed)
      addIndex(context, table, { columns: allKnown(columns.map((column) => column.name)), origin: origins[0] });
  }
  addPrimaryKey(
    context,
    table,
    allKnown((isOrdered ? table.columns.slice(0, 1) : table.columns).map((column) => column.name)),
  );
  return table;
}

/** One that is polymorphic refers to nothing. */
interface Side extends Join {
  written?: JoinColumn[];
}

function sidesOf(context: SchemaContext, owner: Entity, relation: RelationProperty, link: LinkTable): Maybe<Side[]> {
  const targets = targetsOf(context, relation);
  if (isUnknown(targets)) return targets;
  const { ownerColumns, inverseColumns } = link;
  const target = targets[0]!;
  if (isPolymorphic(relation)) {
    const ofSeveral = (entities: Entity[], written: LinkTable["ownerColumns"]): Maybe<Side> => {
      if (isUnknown(written)) return written;
      const columns = polymorphicColumns(
        context,
        relation,
        entities,
        written?.map(({ name }) => name!.value),
      );
      return mapKnown(columns, (known) => ({ target: entities[0]!, columns: known, referenced: [] }));
    };
    return allKnown(
      alternativesOf(relation)
        ? [sideOf(context, owner, ownerColumns, 0), ofSeveral(targets, inverseColumns)]
        : [ofSeveral([owner], ownerColumns), sideOf(context, target, inverseColumns, 0)],
    );
  }
  const isSelf = [owner, context.rootOf(owner)].some(({ name }) => name === target.name);
  const isNumbered = isSelf && !ownerColumns && !inverseColumns;
  return allKnown([
    sideOf(context, owner, ownerColumns, isNumbered ? 1 : 0),
    sideOf(context, target, inverseColumns, isNumbered ? 2 : 0),
  ]);
}

/** The two sides of a relation from an entity to itself are numbered, unless one names its columns. */
function sideOf(
  context: SchemaContext,
  entity: Entity,
  written: Maybe<JoinColumn[] | undefined>,
  number: number,
): Maybe<Side> {
  if (isUnknown(written)) return written;
  const root = context.rootOf(entity);
  const own = context.isV7 ? root.tableName && tableNameOf(context, root).name : undefined;
  const isNamed = own !== undefined && own !== context.naming("classToTableName", root.name);
  const stem = number ? mapKnown(isNamed ? own : root.name, (name) => `${name}_${number}`) : topOf(context, root).name;
  const isComposite = primaryProperties(entity).length > 1;
  return mapKnown(keyColumnsOf(context, entity), (keys) => ({
    target: entity,
    written,
    referenced: keys.map(({ name }) => name),
    columns: keys.map((key, index) => ({
      ...key,
      name: written?.[index]?.name?.value ?? context.naming("joinKeyColumnName", stem, key.name, isComposite),
    })),
  }));
}
