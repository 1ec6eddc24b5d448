/** The two sides of a new relation. */
import type { Expression, NewDecorator, NewMember, TypeText } from "../../../model/change";
import type { Cardinality } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import type { NewRelation } from "../../../model/scaffold";
import { lowerFirst } from "../../code-names";
import { object } from "../../options";
import { opposite, relationDecorators } from "../../relations";
import { holdsKey } from "../../scaffolds/new-class";
import { isAtLeast } from "../../versions";
import { inverseOptions } from "../spelling/relations";
import { fromOrm, type ScaffoldContext } from "./context";

const ownerDecorators: Partial<Record<Cardinality, string>> = {
  "one-to-one": "JoinColumn",
  "many-to-many": "JoinTable",
};

function side(
  relation: NewRelation,
  target: DeclarationRef,
  options: Record<string, Expression>,
  { info }: ScaffoldContext,
): NewMember {
  const { name, cardinality, inverse, nullable } = relation;
  const args: Expression[] = [{ kind: "thunk", returns: target }];
  if (inverse !== undefined) args.push({ kind: "selector", parameter: lowerFirst(target.name), path: [inverse] });
  if (Object.keys(options).length > 0) args.push(object(options));
  // The two files may import each other, and `Relation` keeps the emitted metadata from reading a class too early.
  const one: TypeText = isAtLeast(info, 0, 3) ? [fromOrm("Relation"), "<", target, ">"] : [target];
  const type = holdsKey(relation) ? [...one, ...(nullable ? [" | null"] : [])] : [target, "[]"];
  return { name, type, decorators: [{ ...fromOrm(relationDecorators[cardinality]), args }] };
}

/** The side in the new class, which owns the relation wherever there is a choice. */
export function ownSide(
  relation: NewRelation,
  target: DeclarationRef,
  context: ScaffoldContext,
  options: Record<string, Expression> = {},
): NewMember {
  const isRequired = holdsKey(relation) && !relation.nullable;
  const member = side(relation, target, { ...(isRequired && { nullable: false }), ...options }, context);
  const owns = ownerDecorators[relation.cardinality];
  const owning: NewDecorator[] = owns ? [{ ...fromOrm(owns), args: [] }] : [];
  return { ...member, decorators: [...member.decorators, ...owning] };
}

/** It is never required, since the target's table may have rows already. */
export function inverseSide(relation: NewRelation, owner: DeclarationRef, context: ScaffoldContext): NewMember {
  const { name, inverse, cardinality } = relation;
  return side(
    { name: inverse!, inverse: name, cardinality: opposite[cardinality], nullable: true },
    owner,
    inverseOptions(cardinality, context.info),
    context,
  );
}

/** The same side with strings for its target and inverse, so that its file imports only a type. */
export function byName(member: NewMember, target: string, inverse: string): NewMember {
  const decorators = member.decorators.map((each) => ({ ...each, args: [target, inverse, ...each.args.slice(2)] }));
  return { ...member, decorators };
}
