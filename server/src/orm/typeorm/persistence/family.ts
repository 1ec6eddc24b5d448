/** The entities that share a table. */
import type { Entity } from "../../../model/entity";
import { sameRef, type DeclarationRef } from "../../../model/facts";
import { ifKnown, mapKnown, type Maybe } from "../../../model/unknown";
import { option, primitiveOf } from "../../../model/values";
import type { Source } from "../../../source/source";
import type { SchemaContext } from "../schema/context";

export interface PersistenceContext extends SchemaContext {
  source: Source;
  entities(): Entity[];
}

/** Whether every row of the entity is one of `base` too. */
export function isKindOf(entity: Entity, base: DeclarationRef): boolean {
  return sameRef(entity.ref, base) || (entity.kind === "child" && entity.ancestors.some((ref) => sameRef(ref, base)));
}

export function withDescendants(context: SchemaContext, entity: Entity): Entity[] {
  const children = context.childrenOf(context.rootOf(entity));
  return [entity, ...children.filter((child) => !sameRef(child.ref, entity.ref) && isKindOf(child, entity.ref))];
}

export function discriminatorValueOf({ kind, name, decorator, options }: Entity): Maybe<string> {
  const [first] = decorator.args;
  const given = options.entries.has("discriminatorValue") ? option(options, "discriminatorValue") : undefined;
  const written = given ?? (kind === "child" && first?.kind !== "object" ? first : undefined);
  return mapKnown(primitiveOf(written), (value) => String(value ?? name));
}

/** Undefined when all of the family pass. */
export function variantsWith(family: Entity[], test: (member: Entity) => boolean): string[] | undefined {
  if (family.every(test)) return undefined;
  return family.filter(test).flatMap((member) => ifKnown(discriminatorValueOf(member)) ?? []);
}
