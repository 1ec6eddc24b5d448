/** The two sides of a new relation. */
import type { SourceChange } from "../../../model/change";
import type { DeclarationRef } from "../../../model/facts";
import type { NewRelation } from "../../../model/scaffold";
import type { Options } from "../../options";
import { targetOf } from "../../scaffolds/objections";
import { addProperties, type NewProperty } from "../spelling/properties";
import { opposite } from "../../relations";
import { holderOf, relationTo, type Holder, type NamedTarget } from "../spelling/relations";
import { importable, type ScaffoldContext } from "./context";

function newTarget(self: DeclarationRef, { definesEntities }: ScaffoldContext): NamedTarget {
  return { ref: self, name: self.name, hasClass: !definesEntities };
}

function newHolder({ model, definesEntities }: ScaffoldContext): Holder {
  return { file: model, isSchema: definesEntities };
}

/** The side in the new class, which owns the relation wherever there is a choice. */
export function ownSide(
  relation: NewRelation,
  self: DeclarationRef,
  context: ScaffoldContext,
  options: Options = {},
): NewProperty {
  const { name, cardinality, inverse, nullable } = relation;
  const entity = targetOf(relation.target, context);
  const isChoice = cardinality === opposite[cardinality];
  return relationTo(context, newHolder(context), {
    name,
    cardinality,
    nullable,
    target: entity ? importable(entity, context) : newTarget(self, context),
    mappedBy: cardinality === "one-to-many" ? inverse : undefined,
    options: { inversedBy: isChoice ? inverse : undefined, ...options },
  });
}

/** It is never required, since the target's table may have rows already. */
export function inverseSide(relation: NewRelation, self: DeclarationRef, context: ScaffoldContext): NewProperty {
  const { name, cardinality, inverse } = relation;
  const entity = targetOf(relation.target, context);
  return relationTo(context, entity ? holderOf(context, entity) : newHolder(context), {
    name: inverse!,
    cardinality: opposite[cardinality],
    nullable: true,
    target: newTarget(self, context),
    mappedBy: cardinality === "one-to-many" ? undefined : name,
  });
}

/** Gives other entities their sides. */
export function inverseChanges(
  relations: NewRelation[],
  self: DeclarationRef,
  context: ScaffoldContext,
): SourceChange[] {
  const twoWay = relations.filter(({ target, inverse }) => target !== undefined && inverse !== undefined);
  return [...new Set(twoWay.map(({ target }) => target))].flatMap((target) => {
    const entity = targetOf(target, context)!;
    const sides = twoWay.filter((each) => each.target === target).map((each) => inverseSide(each, self, context));
    const changes = addProperties(context, entity, sides);
    if (!changes)
      throw new Error(`The properties of ${entity.name} are kept apart from it. Make the relation one-way.`);
    return changes;
  });
}
