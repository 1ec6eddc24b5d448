import type { Entity, RelationProperty } from "../../../model/entity";
import { allKnown, ifKnown, isUnknown, mapKnown } from "../../../model/unknown";
import { associationsAround, type AssociationColumns as Columns } from "../../associations";
import type { Association } from "../../persistence";
import { entityColumns, referencedColumns } from "../schema/joins";
import { namesOf } from "../schema/keys";
import { linkTableOf } from "../schema/link-tables";
import { variantsWith, type PersistenceContext } from "./family";

export function associationsOf(context: PersistenceContext, entity: Entity): Association[] {
  return associationsAround(
    {
      ...context,
      variantsWith,
      columnsOf: (owner, relation, target) =>
        relation.linkTable ? linked(context, owner, relation, target) : joined(context, owner, relation),
      arePaired: (relation, other) =>
        relation.decorator.name === "TreeParent" && other.decorator.name === "TreeChildren",
    },
    entity,
  );
}

function joined(context: PersistenceContext, owner: Entity, { path }: RelationProperty): Columns | undefined {
  const join = entityColumns(context, context.rootOf(owner)).joins.find(({ relation }) => relation.path === path);
  const resolved = ifKnown(join?.resolved);
  if (!resolved || resolved.columns.length === 0) return undefined;
  const [own, referenced] = [namesOf(resolved.columns), namesOf(resolved.referenced)];
  return isUnknown(own) || isUnknown(referenced) ? undefined : { owner: own, target: referenced };
}

function linked(
  context: PersistenceContext,
  owner: Entity,
  relation: RelationProperty,
  target: Entity,
): Columns | undefined {
  const link = relation.linkTable!;
  const { name, schema, columns } = linkTableOf(context, owner, relation, link);
  const side = (which: string): string[] | undefined =>
    ifKnown(allKnown(columns.filter(({ origin }) => origin?.join?.side === which).map((column) => column.name)));
  const keyOf = (entity: Entity, written: typeof link.ownerColumns): string[] | undefined =>
    ifKnown(mapKnown(written, (given) => mapKnown(referencedColumns(context, entity, given ?? []), namesOf)));
  const [ownerColumns, targetColumns] = [side("owner"), side("inverse")];
  const [ownerKey, targetKey] = [keyOf(owner, link.ownerColumns), keyOf(target, link.inverseColumns)];
  if (isUnknown(name) || isUnknown(schema) || !ownerKey || !targetKey) return undefined;
  if (!ownerColumns?.length || !targetColumns?.length) return undefined;
  return { owner: ownerKey, target: targetKey, link: { table: { name, schema }, ownerColumns, targetColumns } };
}
