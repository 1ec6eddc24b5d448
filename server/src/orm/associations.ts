/** The relations around an entity, given what its ORM makes of each. */
import { relationsOf, type Entity, type RelationProperty, type Written } from "../model/entity";
import { sameRef, type DeclarationRef } from "../model/facts";
import { ifKnown, type Maybe } from "../model/unknown";
import type { Source } from "../source/source";
import { isKindOf, withChildren } from "./entities";
import type { Association, AssociationEnd } from "./persistence";
import type { UnitModel } from "./unit-model";

export interface AssociationColumns {
  owner: string[];
  target: string[];
  link?: Association["link"];
}

export interface AssociationContext extends Pick<UnitModel, "rootOf" | "childrenOf"> {
  source: Source;
  entities(): Entity[];
  resolve(written: Written<DeclarationRef | string>): Maybe<Entity>;
  /** Undefined for a relation that holds no key and owns no link table. */
  columnsOf(owner: Entity, relation: RelationProperty, target: Entity): AssociationColumns | undefined;
  /** The discriminator values of those that pass, unless all do. */
  variantsWith(family: Entity[], test: (member: Entity) => boolean): string[] | undefined;
  /** For two sides that belong together although neither names the other. */
  arePaired?(relation: RelationProperty, other: RelationProperty): boolean;
}

export function associationsAround(context: AssociationContext, entity: Entity): Association[] {
  const family = withChildren(entity, context);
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
      variants: here ? context.variantsWith(family, (member) => isKindOf(member, at.ref)) : undefined,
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
      const columns = context.columnsOf(owner, relation, target);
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
  context: AssociationContext,
  other: RelationProperty,
  owner: Entity,
  relation: RelationProperty,
): boolean {
  const back = ifKnown(context.resolve(other.target));
  if (!back || other === relation || !isKindOf(back, owner.ref)) return false;
  const isNamed = other.inverse?.value === relation.path || relation.inverse?.value === other.path;
  return isNamed || (context.arePaired?.(relation, other) ?? false);
}
