import { alwaysPrecedes } from "../../../flow/order";
import { ancestorsOf, around } from "../../../flow/tree";
import { mayDeclare } from "../../../orm/mikro-orm/usage/builders";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { AliasUse, Key } from "../../../orm/mikro-orm/usage/finds/names";
import type { UsageContext } from "../../../orm/usage";
import { nearest } from "../../nearest";
import { didYouMean, type RuleFinding, type UsageRule } from "../../rule";
import { builderExamples } from "./examples";
import { changeTo, unknownProperty } from "./unknown-names";

export const qbUnknownAliasOrRelation: UsageRule = {
  id: "qb-unknown-alias-or-relation",
  orm: "mikro-orm",
  summary: "A query string uses an alias that is not declared, or a join names no relation.",
  page: {
    explanation: `A join along something that is no relation, or from an alias that is not yet declared, throws. An unknown alias
elsewhere reaches the database, which refuses the query.

Aliases are not checked in strings of SQL, nor in a builder that goes to other code or becomes a subquery.

Fix: change to the nearest name.`,
    ...builderExamples('joinAndSelect("dog.onwer", "owner")', 'joinAndSelect("dog.owner", "owner")'),
  },
  check(context) {
    const { keys, aliases } = namesInQueries(context);
    return [
      ...keys.flatMap((key) => (key.role === "join" && checkJoin(context, key)) || []),
      ...aliases.flatMap((use) => (use.alias ? checkOrder(use) : checkAlias(context, use)) ?? []),
    ];
  },
};

function checkJoin(context: UsageContext, key: Key): RuleFinding | undefined {
  const { found, scope, name, at, alias, home } = key;
  const outcome = `\`${home.step!.method}\` throws.`;
  // Without an alias it may be a common table expression.
  if (found.kind === "missing")
    return alias || !home.builder!.open ? unknownProperty(context, key, outcome) : undefined;
  if (found.kind !== "column" || found.property.decorator.name === "Embedded") return undefined;
  return {
    severity: "error",
    message: `\`${scope.mapped.entity.name}.${name}\` is no relation, so ${outcome}`,
    at,
    fixes: [],
  };
}

function checkAlias(context: UsageContext, use: AliasUse): RuleFinding | undefined {
  const { builder, name, role, at } = use;
  if (role === "sql" || mayDeclare(builder, name)) return undefined;
  const declared = builder.aliases.flatMap((alias) =>
    alias.step !== use.step || role !== "join" ? (alias.name ?? []) : [],
  );
  const similar = nearest(name, declared, (each) => each);
  const names = similar.length === 0 && declared.length === 1 ? declared : similar;
  const message = `The builder has no alias \`${name}\`. The query fails.${didYouMean(names[0])}`;
  return { severity: "error", message, at, fixes: changeTo(context, use, names) };
}

function checkOrder({ builder, step: { call, method }, role, name, at, alias }: AliasUse): RuleFinding | undefined {
  const isStraight =
    around(call, "function") === around(builder.source.call, "function") &&
    !ancestorsOf(call).some(({ kind }) => kind === "loop");
  const isLater = builder.aliases.every(
    (each) => each.name !== name || (each.step && alwaysPrecedes(call, each.step.call)),
  );
  if (role !== "join" || mayDeclare(builder, name) || !isStraight || !isLater) return undefined;
  return {
    severity: "error",
    message: `The alias \`${name}\` is declared only after this join, so \`${method}\` throws.`,
    at,
    related: [{ at: alias!.node!.at, message: "It is declared here." }],
    fixes: [],
  };
}
