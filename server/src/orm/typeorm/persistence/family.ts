/** What tells the entities of one table apart. */
import type { Entity } from "../../../model/entity";
import { ifKnown, mapKnown, type Maybe } from "../../../model/unknown";
import { option, primitiveOf } from "../../../model/values";
import type { Source } from "../../../source/source";
import type { SchemaContext } from "../schema/context";

export interface PersistenceContext extends SchemaContext {
  source: Source;
  entities(): Entity[];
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
