/** A one-to-one or many-to-many that neither side owns. */
import { columnsOf, type Cardinality, type Entity } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { UnitModel } from "../../../orm/unit-model";
import { isOwner } from "../../../orm/entities";
import { label, offer, plainName, type RuleFinding } from "../../rule";
import { comesFirst, endsBack, endsOf, nameOtherSide, type End } from "../../shared/relation-ends";
import { otherSideNote } from "./pairs";

interface Ownership {
  cardinality: Cardinality;
  /** The decorator that makes a side the owner. */
  decorator: string;
  /** What the owner would have. */
  storage: string;
}

export function ownerlessRelations(entity: Entity, unit: UnitModel, ownership: Ownership): RuleFinding[] {
  return endsOf(entity, unit)
    .filter(({ relation }) => relation.cardinality === ownership.cardinality && !isOwner(relation))
    .flatMap((end) => check(end, unit, ownership));
}

function check(end: End, unit: UnitModel, ownership: Ownership): RuleFinding[] {
  const { relation, target, names } = end;
  const back = endsBack(end, unit).filter((other) => other.relation.cardinality === relation.cardinality);
  const namesItself = names === relation.path && target.properties.includes(relation);
  const other = back.find((other) =>
    relation.inverse ? other.relation.path === names : other.names === relation.path,
  );
  // What names the wrong thing, or fails to name an owner that is there, is a mistake in the inverse side.
  if (other ? isOwner(other.relation) : relation.inverse && !namesItself) return [];

  const partner = other && (!other.relation.inverse || other.names === relation.path) ? other : undefined;
  if (partner && !reportsFor(end, partner)) return [];
  const subject = other ? `Neither ${label(relation)} nor ${label(other.relation)} has` : `${label(relation)} has no`;
  const free =
    relation.inverse || other ? [] : back.filter((other) => isOwner(other.relation) && !other.relation.inverse);
  return [
    {
      severity: "error",
      message: `${subject} \`${ownership.decorator}\`, so there is no ${ownership.storage}. Loading \`${relation.name}\` throws.`,
      at: relation.decorator.nameAt,
      related: other ? otherSideNote(other) : [],
      fixes: [
        ...free.flatMap((owner) =>
          offer(
            `Make it the other side of ${plainName(owner.relation)}`,
            nameOtherSide(end, owner, unit),
            nameOtherSide(owner, end, unit),
          ),
        ),
        ...makeOwner(end, partner, unit, ownership),
        ...(partner ? makeOwner(partner, end, unit, ownership) : []),
      ],
    },
  ];
}

/** The side that already has a column for the key is the likely owner, and the place to report. */
function reportsFor(end: End, partner: End): boolean {
  const hasKey = ({ entity, relation }: End): boolean =>
    columnsOf(entity).some(({ path }) => path === `${relation.path}Id`);
  return hasKey(end) === hasKey(partner) ? comesFirst(end, partner) : hasKey(end);
}

function makeOwner(owner: End, other: End | undefined, unit: UnitModel, { decorator }: Ownership): Fix[] {
  if (owner.entity.kind === "view") return [];
  const pairing = other ? [nameOtherSide(owner, other, unit), nameOtherSide(other, owner, unit)] : [];
  return offer(
    `Add ${decorator}() to ${plainName(owner.relation)}`,
    unit.spelling.makeOwner(owner.relation),
    ...pairing,
  );
}
