import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { allKnown, ifKnown, isUnknown, mapKnown } from "../../../model/unknown";
import type { Association, AssociationEnd } from "../../persistence";
import { entityColumns, referencedColumns } from "../schema/joins";
import { namesOf } from "../schema/keys";
import { linkTableOf } from "../schema/link-tables";
import { isKindOf, variantsWith, withDescendants, type PersistenceContext } from "./family";

type Columns = { owner: string[]; target: string[]; link?: Association["link"] };

export function associationsOf(context: PersistenceContext, entity: Entity): Association[] {
  const family = withDescendants(context, entity);
  const root = context.rootOf(entity);
  const isHere = (other: Entity): boolean =>
    sameRef(context.rootOf(other).ref, root.ref) && family.some((member) => isKindOf(member, other.ref));

  function end(at: Entity, columns: string[], property: RelationProperty | undefined): AssociationEnd {
    const here = isHere(at);
    return {
      entity: at,
      columns,
      property: property && { path: property.path.split("."), description: context.source.docOf(property.member) },
      here,
      variants: here ? variantsWith(family, (member) => isKindOf(member, at.ref)) : undefined,
    };
  }

  // Each entity comes after its bases, so that an inherited relation is first met where it is declared.
  const candidates = context.entities().toSorted((a, b) => depthOf(a) - depthOf(b));
  const met = new Map<string, Entity[]>();
  return candidates.flatMap((owner) =>
    relationsOf(owner).flatMap((relation) => {
      const target = relation.doubt ? undefined : ifKnown(context.resolve(relation.target));
      if (!target || (!isHere(owner) && !isHere(target))) return [];
      const earlier = met.get(relation.path) ?? [];
      if (earlier.some((base) => isKindOf(owner, base.ref))) return [];
      met.set(relation.path, [...earlier, owner]);
      const columns = relation.linkTable ? linked(context, owner, relation, target) : joined(context, owner, relation);
      if (!columns) return [];
      const inverse = relationsOf(target).find((other) => isInverse(context, other, owner, relation));
      return {
        owner: end(owner, columns.owner, relation),
        target: end(target, columns.target, inverse),
        link: columns.link,
      };
    }),
  );
}

function depthOf({ kind, ancestors }: Entity): number {
  return kind === "child" ? ancestors.length : 0;
}

function isInverse(
  context: PersistenceContext,
  other: RelationProperty,
  owner: Entity,
  relation: RelationProperty,
): boolean {
  const back = ifKnown(context.resolve(other.target));
  if (!back || other === relation || !isKindOf(back, owner.ref)) return false;
  const isTree = relation.decorator.name === "TreeParent" && other.decorator.name === "TreeChildren";
  return isTree || other.inverse?.value === relation.path || relation.inverse?.value === other.path;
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
