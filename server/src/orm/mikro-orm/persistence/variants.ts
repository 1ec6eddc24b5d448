/** The values that tell the entities of one table apart. */
import type { Entity } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { isUnknown, type Maybe } from "../../../model/unknown";
import { flagOption, option, present, whyUnknown } from "../../../model/values";
import { entityIn } from "../read/options";
import type { SchemaContext } from "../schema/context";
import { discriminatorValueOf } from "../schema/inheritance";

/** None for an entity that no row can be. */
export function valuesOf(context: SchemaContext, entity: Entity): string[] {
  const values = writtenValues(context, entity);
  if (isUnknown(values)) throw new Error(`The rows of ${entity.name} cannot be told apart: ${values.reason}.`);
  return values;
}

function writtenValues(context: SchemaContext, entity: Entity): Maybe<string[]> {
  const root = context.rootOf(entity);
  const map = present(option(root.options, "discriminatorMap"));
  if (!map) {
    if (flagOption(entity.options, "abstract") === true) return [];
    const value = discriminatorValueOf(context, entity);
    return isUnknown(value) ? value : [value];
  }
  if (map.kind !== "object" || map.rest) return whyUnknown(map);
  const targets = [...map.entries].map(([value, named]) => ({ value, target: entityIn(named, root).value }));
  return (
    targets.map(({ target }) => target).find(isUnknown) ??
    targets.flatMap(({ value, target }) =>
      target === entity.name || (typeof target !== "string" && !isUnknown(target) && sameRef(target, entity.ref))
        ? value
        : [],
    )
  );
}

/** Undefined when all of the family pass. */
export function variantsWith(
  context: SchemaContext,
  family: Entity[],
  test: (member: Entity) => boolean,
): string[] | undefined {
  return family.every(test) ? undefined : family.filter(test).flatMap((member) => valuesOf(context, member));
}
