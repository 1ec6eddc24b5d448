/** Options on the side of a relation that has no key, where TypeORM does not read them. */
import type { Entity, RelationProperty } from "../../../model/entity";
import type { Primitive } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { isUnknown } from "../../../model/unknown";
import { option, primitiveOf } from "../../../model/values";
import { type Options } from "../../../orm/options";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, isOwner } from "../../../orm/entities";
import { offer, plainName } from "../../rule";
import type { End } from "../../shared/relation-ends";
import { endsWhere, partnerOf } from "./pairs";

export interface IgnoredOption {
  key: string;
  value: string | boolean;
  /** What the owner says instead. */
  owners: Primitive;
}

export interface Ignored {
  end: End;
  owner: End;
  options: [IgnoredOption, ...IgnoredOption[]];
}

/** `defaults` has the options to look for. One that the owner repeats, or that says the default, does no harm. */
export function ignoredOptions(entity: Entity, unit: UnitModel, defaults: Record<string, Primitive>): Ignored[] {
  const keys = Object.keys(defaults);
  const hasAny = (relation: RelationProperty): boolean =>
    relation.cardinality !== "many-to-many" &&
    !isOwner(relation) &&
    keys.some((key) => relation.options.entries.has(key));
  return endsWhere(entity, unit, hasAny).flatMap((end) => {
    const owner = partnerOf(end, unit);
    if (!owner || !hasJoinColumns(owner.relation)) return [];
    const [first, ...rest] = keys.flatMap((key): IgnoredOption[] => {
      const value = primitiveOf(end.relation.options.entries.get(key));
      const owners = primitiveOf(option(owner.relation.options, key));
      if (isUnknown(owners) || (typeof value !== "string" && typeof value !== "boolean")) return [];
      return value === owners || value === defaults[key] ? [] : [{ key, value, owners }];
    });
    return first ? [{ end, owner, options: [first, ...rest] }] : [];
  });
}

export function describe({ options }: Ignored): string {
  return options.map(({ key, value }) => `\`${key}: ${JSON.stringify(value)}\``).join(" and ");
}

export function moveOrRemove({ end, owner, options }: Ignored, canMove: boolean): Fix[] {
  const keys = options.map(({ key }) => key).join(" and ");
  const removal = alterOptions(end.relation, Object.fromEntries(options.map(({ key }) => [key, undefined])));
  const moved: Options = Object.fromEntries(options.map(({ key, value }) => [key, value]));
  return [
    ...(canMove
      ? offer(`Move ${keys} to ${plainName(owner.relation)}`, removal, alterOptions(owner.relation, moved))
      : []),
    ...offer(`Remove ${keys}`, removal),
  ];
}
