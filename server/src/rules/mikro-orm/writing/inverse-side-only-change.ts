import { removingEntry, replacing } from "../../../flow/layout";
import { sourceOf } from "../../../flow/rewrite";
import { throughVariables } from "../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../model/code";
import { relationsOf, type RelationProperty } from "../../../model/entity";
import { isCertain, isOwner } from "../../../orm/entities";
import { ormCallOf, ormCallsIn, type OrmCall } from "../../../orm/mikro-orm/usage/calls";
import { mayBeSet } from "../../../orm/options";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { label, offer, type RuleFinding, type UsageRule } from "../../rule";
import { ableToAwait } from "../../shared/unawaited";
import { example, ownerAndDogs } from "./examples";

const adopt = (statement: string): string =>
  example(
    `export async function adopt(em: EntityManager, owner: number, dog: number) {
  await ${statement};
}`,
    ownerAndDogs(),
  );

export const inverseSideOnlyChange: UsageRule = {
  id: "inverse-side-only-change",
  summary: "Only the inverse side of a relation is changed, where that cannot reach the owner.",
  orm: "mikro-orm",
  page: {
    explanation: `On entities, MikroORM passes a change of either side on to the other, so that is no mistake. It cannot do so in two places:

- \`insert\` and \`nativeUpdate\` write one table. Given a one-to-many or an inverse one-to-one, they name a column that does not exist, and throw.
- An entity from \`getReference\` does not know the owner of its inverse one-to-one, so setting that to null is lost.

Fix: leave the relation out and write the owning side, or load the entity.`,
    wrong: adopt("em.nativeUpdate(Owner, owner, { dogs: [dog] })"),
    right: adopt("em.nativeUpdate(Dog, dog, { owner })"),
  },
  check: (context) => [
    ...ormCallsIn(context).flatMap((use) => inNativeWrite(context, use)),
    ...context.code.nodes.flatMap((node) => (node.kind === "assign" && onReference(context, node)) || []),
  ],
};

function inverseSide({ entity }: Mapped, name: string | undefined): RelationProperty | undefined {
  const relation = relationsOf(entity).find(({ path }) => path === name);
  const isInverse = relation && !isOwner(relation) && relation.cardinality !== "many-to-many";
  return isInverse && isCertain(relation, entity) && !mayBeSet(relation, "formula") ? relation : undefined;
}

function inNativeWrite(context: UsageContext, { method, args, mapped }: OrmCall): RuleFinding[] {
  const data = method === "nativeUpdate" ? args[1] : method === "insert" ? args[0] : undefined;
  if (!mapped || data?.kind !== "object") return [];
  return data.entries.flatMap((entry) => {
    const relation = entry.kind === "entry" ? inverseSide(mapped, entry.key) : undefined;
    if (entry.kind !== "entry" || !relation || relation.options.entries.has("persist")) return [];
    const { value } = entry;
    if ((value.kind === "literal" && value.value === undefined) || (value.kind === "array" && !value.items[0]))
      return [];
    return {
      severity: "error" as const,
      message: `${label(relation)} is the inverse side, and has no column for \`${method}\` to write. The query throws.`,
      at: entry.keyAt,
      fixes: offer(`Leave out ${relation.name}`, [removingEntry(context.code, entry)]),
    };
  });
}

function onReference(context: UsageContext, { target, value, operator }: CodeOf<"assign">): RuleFinding | undefined {
  if (operator !== "=" || value.kind !== "literal" || value.value !== null || target.kind !== "member")
    return undefined;
  const made = ormCallOf(context, throughVariables(target.of));
  const relation = made?.method === "getReference" && made.mapped && inverseSide(made.mapped, target.name);
  if (!relation || relation.cardinality !== "one-to-one" || mayBeLoaded(context, made, target.of)) return undefined;
  const { code } = context;
  const call = `${sourceOf(code, made.receiver)}.findOneOrFail(${made.call.args.map((each) => sourceOf(code, each)).join(", ")})`;
  const loading =
    made.args.length === 1 && made.call.parent?.kind === "declaration"
      ? [replacing(made.call.at, `await ${call}`)]
      : undefined;
  return {
    severity: "warning",
    message: `${label(relation)} is the inverse side, and a reference does not know its owner. Unless the entity is loaded already, this is never written.`,
    at: target.nameAt,
    fixes: offer("Load the entity", loading, ableToAwait(code, made.call)),
  };
}

function mayBeLoaded(context: UsageContext, made: OrmCall, holder: CodeNode): boolean {
  const earlier = holder.kind === "name" ? holder.variable!.reads.filter(({ at }) => at.start < holder.at.start) : [];
  const isLoadedBefore = ({ call, method }: OrmCall): boolean => /^find/.test(method) && call.at.end < holder.at.start;
  return (
    earlier.some(({ parent }) => parent?.kind !== "member" || parent.parent?.kind === "call") ||
    ormCallsIn(context).some(
      (each) =>
        isLoadedBefore(each) &&
        sourceOf(context.code, each.receiver) === sourceOf(context.code, made.receiver) &&
        each.mapped?.entity === made.mapped?.entity,
    )
  );
}
