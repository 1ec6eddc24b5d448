/** The QueryBuilders of a file, each followed through its function. */
import { createFollower, type Step } from "../../../../flow/fluent";
import { knownText } from "../../../../flow/text";
import type { CodeNode } from "../../../../model/code";
import type { RelationProperty } from "../../../../model/entity";
import { scopeOf, scopeWithin } from "../../../lookup";
import type { Mapped, UsageContext } from "../../../usage";
import { makesBuilder, ormCallsIn, runningMethods, type OrmCall } from "../calls";
import { entityNamed } from "../entities";
import { lookUp } from "../finds/lookup";
import { builderResults } from "../library";

export interface Alias {
  /** Undefined where MikroORM chooses it, or it is only known at run time. */
  name?: string;
  /** The argument that names it. */
  node?: CodeNode;
  /** The step that declares it. The main alias has none. */
  step?: Step;
  mapped?: Mapped;
  joined?: { from: Alias; relation: RelationProperty };
}

export interface Builder {
  source: OrmCall;
  /** Of every branch and clone, in the order of the text. */
  steps: Step[];
  runs: Step[];
  main: Alias;
  aliases: Alias[];
  /** It is handed on, may be a subquery, or has a step that is not understood. */
  open: boolean;
}

export const joinMethod = /^(join|(inner|left)Join)(Lateral)?(AndSelect)?$/;
export const conditionMethod = /^(where|(and|or)Where)$/;
export const havingMethod = /^(having|(and|or)Having)$/;
export const orderMethod = /^(orderBy|andOrderBy)$/;
export const fieldsMethod = /^(select|addSelect|distinctOn|groupBy|count|getCount)$/;

const plainMethods = new Set(
  `distinct insert update delete truncate onConflict ignore merge returning limit offset withSchema setLockMode
  setFlushMode setFlag unsetFlag cache indexHint collation comment hintComment clone withSubQuery populate
  applyFilters`.split(/\s+/),
);

function isUnderstood(method: string): boolean {
  const kinds = [joinMethod, conditionMethod, havingMethod, orderMethod, fieldsMethod];
  return plainMethods.has(method) || runningMethods.has(method) || kinds.some((kind) => kind.test(method));
}

export function buildersIn(context: UsageContext): Builder[] {
  return context.once(listBuilders);
}

function listBuilders(context: UsageContext): Builder[] {
  return ormCallsIn(context)
    .filter(makesBuilder)
    .map((source) => builderOf(context, source));
}

function builderOf(context: UsageContext, source: OrmCall): Builder {
  const [node] = source.args;
  const main: Alias = { name: knownText(context, node), node, mapped: source.mapped };
  const builder: Builder = { source, steps: [], runs: [], main, aliases: [main], open: false };
  const isChained = (method: string): boolean => !builderResults.test(method);
  const leave = (): void => void (builder.open = true);
  const follower = createFollower(new Set(), {
    isChained,
    plainMember: /^alias$/,
    leave,
    step(made) {
      builder.steps.push(made);
      if (runningMethods.has(made.method)) builder.runs.push(made);
      if (!isUnderstood(made.method) || made.args.some(({ kind }) => kind === "spread")) leave();
      if (isChained(made.method)) follower.value(made.call);
    },
  });
  follower.value(source.call);
  builder.steps.sort((a, b) => a.call.at.end - b.call.at.end);
  for (const step of builder.steps) {
    if (step.method === "from") startFrom(context, builder, step);
    else if (joinMethod.test(step.method)) builder.aliases.push(joinedBy(context, builder, step));
  }
  return builder;
}

/** `from` changes the main entity, or adds another beside it. */
function startFrom(context: UsageContext, builder: Builder, step: Step): void {
  const [target, node] = step.args;
  builder.main.mapped = undefined;
  if (target && node)
    builder.aliases.push({ name: knownText(context, node), node, step, mapped: entityNamed(context, target) });
}

function joinedBy(context: UsageContext, builder: Builder, step: Step): Alias {
  const [field, node] = step.args;
  const alias: Alias = { name: knownText(context, node), node, step };
  const [first = "", ...rest] = knownText(context, field)?.split(".") ?? [];
  const from = rest.length > 0 ? aliasNamed(builder, first) : builder.main;
  const scope = from?.mapped && first ? scopeOf(from.mapped) : undefined;
  const found = scope && lookUp(scope, rest.join(".") || first);
  if (found?.kind !== "relation") return alias;
  const mapped = scopeWithin(context, scope!, found)?.mapped;
  return { ...alias, mapped, joined: { from: from!, relation: found.property } };
}

/** Where branches give one name to different entities, it has none. */
export function aliasNamed({ aliases }: Builder, name: string): Alias | undefined {
  const [first, ...others] = aliases.filter((alias) => alias.name === name);
  const differs = others.some(({ mapped }) => mapped?.entity !== first!.mapped?.entity);
  return differs ? { name, node: first!.node, step: first!.step } : first;
}

/** Whether an alias that is not in sight may still be there. MikroORM names its own like `e0`. */
export function mayDeclare({ open, aliases }: Builder, name: string): boolean {
  return open || /^\p{L}\d+$/u.test(name) || aliases.some((alias) => alias.node && alias.name === undefined);
}
