/** The table that MikroORM makes for a many-to-many relation that has no pivot entity. */
import type { Entity, JoinColumn, LinkTable, RelationProperty } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { emptyTable, type ImpliedTable, type Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption, textOption } from "../../../model/values";
import { primaryProperties, sqlTypeOf } from "./columns";
import { addIndex, addPrimaryKey } from "./constraints";
import type { SchemaContext } from "./context";
import { foreignKeyOf, keyColumnsOf, type KeyColumn } from "./joins";
import { qualified, tableNameOf, type TableName } from "./names";

export function pivotNameOf(context: SchemaContext, owner: Entity, relation: RelationProperty): TableName {
  const { name } = tableNameOf(context, owner);
  const target = mapKnown(context.resolve(relation.target), (entity) => tableNameOf(context, entity).name);
  const made = (): Maybe<string> =>
    context.isV7
      ? context.naming("joinTableName", owner.name, ifKnown(target) ?? "", relation.name, name)
      : context.naming("joinTableName", name, ifKnown(target) ?? "", relation.name);
  const given = relation.linkTable?.name?.value ?? made();
  const isQualified = typeof given === "string" && given.includes(".");
  return qualified(context, given, isQualified ? undefined : textOption(context.rootOf(owner).options, "schema"));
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
  const table: ImpliedTable = { schema: name.schema, ...emptyTable<Unknown>("table", name.name), origin };
  const target = context.resolve(relation.target);
  if (isUnknown(target)) return { ...table, gaps: [target] };
  const sides = allKnown([
    sideOf(context, owner, link.ownerColumns, sameRef(owner.ref, target.ref) && !link.inverseColumns ? 1 : 0),
    sideOf(context, target, link.inverseColumns, sameRef(owner.ref, target.ref) && !link.ownerColumns ? 2 : 0),
  ]);
  const orderColumn = textOption(link.options, "fixedOrderColumn");
  const isOrdered = flagOption(link.options, "fixedOrder") || orderColumn !== undefined;
  if (isUnknown(sides) || isUnknown(isOrdered)) return { ...table, gaps: [[sides, isOrdered].find(isUnknown)!] };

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
  for (const [index, { columns, referenced, written }] of sides.entries()) {
    const side = index === 0 ? "owner" : "inverse";
    const origins = columns.map(({ property }, place): Origin => ({
      ...origin,
      role: "link-column",
      join: { side, index: place, count: columns.length, referenced: property },
      at: written?.[place]?.name?.at ?? relation.member.nameAt,
    }));
    const fresh = columns.map(({ name, type }, place) => ({ name, nullable: false, origin: origins[place], ...type }));
    table.columns.push(...fresh.filter(({ name }) => !table.columns.some((other) => other.name === name)));
    const join = { target: index === 0 ? owner : target, columns, referenced };
    table.foreignKeys.push(
      ...foreignKeyOf(context, name, relation, join, { onDelete: "cascade", onUpdate: "cascade" }, origins[0]!),
    );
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

interface Side {
  columns: KeyColumn[];
  referenced: Maybe<string>[];
  written?: JoinColumn[];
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
  const isNamed = own !== undefined && own !== context.naming("classToTableName", entity.name);
  const stem = number ? mapKnown(isNamed ? own : entity.name, (name) => `${name}_${number}`) : root.name;
  const isComposite = primaryProperties(entity).length > 1;
  return mapKnown(keyColumnsOf(context, entity), (keys) => ({
    written,
    referenced: keys.map(({ name }) => name),
    columns: keys.map((key, index) => ({
      ...key,
      name: written?.[index]?.name?.value ?? context.naming("joinKeyColumnName", stem, key.name, isComposite),
    })),
  }));
}
