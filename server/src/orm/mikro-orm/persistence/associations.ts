import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { allKnown, ifKnown, isUnknown, type Maybe } from "../../../model/unknown";
import { associationsAround, type AssociationColumns } from "../../associations";
import { allEntities, isKindOf } from "../../entities";
import type { Association } from "../../persistence";
import { isStored } from "../read/members";
import { pivotEntityIn } from "../read/relations";
import { isPrimary } from "../schema/columns";
import type { UnitContext } from "../schema/context";
import { parentTypeOf } from "../schema/inheritance";
import { joinOf, keyColumnsOf } from "../schema/joins";
import { tableNameOf, type TableName } from "../schema/names";
import { variantsWith } from "./variants";

type Named = { name: Maybe<string> }[];

interface Pivot extends TableName {
  sides: (Named | undefined)[];
}

export function associationsOf(context: UnitContext, entity: Entity): Association[] {
  return associationsAround(
    {
      ...context,
      entities: () => allEntities(context.unit),
      variantsWith: (family, test) => variantsWith(context, family, test),
      columnsOf(owner, relation, target) {
        const isInherited = parentTypeOf(context, owner)?.properties.some(({ path }) => path === relation.path);
        if ((isInherited && isPrimary(relation) !== true) || isStored(relation, relation) !== true) return undefined;
        return relation.linkTable ? linked(context, owner, relation, target) : joined(context, relation);
      },
    },
    entity,
  );
}

function namesOf(columns: Named | undefined): string[] | undefined {
  return columns && ifKnown(allKnown(columns.map(({ name }) => name)));
}

function joined(context: UnitContext, relation: RelationProperty): AssociationColumns | undefined {
  const join = relation.join && ifKnown(joinOf(context, relation));
  const [owner, target] = [namesOf(join?.columns), join && ifKnown(allKnown(join.referenced))];
  return owner && target && { owner, target };
}

function linked(
  context: UnitContext,
  owner: Entity,
  relation: RelationProperty,
  target: Entity,
): AssociationColumns | undefined {
  const pivot = relation.options.entries.has("pivotEntity")
    ? pivotEntityOf(context, owner, relation)
    : pivotTableOf(context, owner, relation);
  if (!pivot) return undefined;
  const { name, schema } = pivot;
  const [ownerColumns, targetColumns] = pivot.sides.map(namesOf);
  const [ownerKey, targetKey] = [owner, target].map((each) => namesOf(ifKnown(keyColumnsOf(context, each))));
  if (isUnknown(name) || isUnknown(schema) || !ownerKey || !targetKey) return undefined;
  if (ownerColumns?.length !== ownerKey.length || targetColumns?.length !== targetKey.length) return undefined;
  return { owner: ownerKey, target: targetKey, link: { table: { name, schema }, ownerColumns, targetColumns } };
}

function pivotTableOf(context: UnitContext, owner: Entity, { path }: RelationProperty): Pivot | undefined {
  const table = context.unit
    .tablesOf(context.rootOf(owner))
    .find(({ origin }) => origin?.role === "link-table" && origin.property?.path === path);
  const sideOf = (side: string): Named => table!.columns.filter(({ origin }) => origin?.join?.side === side);
  return table && { name: table.name, schema: table.schema, sides: ["owner", "inverse"].map(sideOf) };
}

/** Its first two relations are the sides: the owner's first, unless only the second leads to the owner. */
function pivotEntityOf(context: UnitContext, owner: Entity, relation: RelationProperty): Pivot | undefined {
  const given = pivotEntityIn(relation);
  const pivot = given && ifKnown(context.resolve(given));
  if (!pivot) return undefined;
  const joins = relationsOf(pivot)
    .filter(({ cardinality }) => cardinality === "many-to-one")
    .slice(0, 2)
    .map((each) => ifKnown(joinOf(context, each)));
  const [isFirst, isSecond] = joins.map((join) => join && isKindOf(owner, join.target.ref));
  if (!isFirst && !isSecond) return undefined;
  const sides = (isFirst ? joins : joins.toReversed()).map((join) => join?.columns);
  return { sides, ...tableNameOf(context, pivot) };
}
