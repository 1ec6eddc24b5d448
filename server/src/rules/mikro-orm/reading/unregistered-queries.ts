/** The half of `entity-not-registered` that is about the class that a query names. */
import { throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { ormCallOf, ormCallsIn, type OrmCall } from "../../../orm/mikro-orm/usage/calls";
import type { UsageContext } from "../../../orm/usage";
import type { UsageRule } from "../../rule";
import { checkQueriedClasses } from "../../usage/finding/queried-classes";
import { entityNotRegistered } from "../mapping/entity-not-registered";

export const unregisteredQueries: UsageRule = {
  ...entityNotRegistered,
  check(context) {
    const classes = ormCallsIn(context).flatMap((call) => classNamedFor(context, call) ?? []);
    return checkQueriedClasses(
      context,
      classes.filter((node) => !mayGoByName(context, node)),
      "configuration",
    );
  },
};

/** A type argument is no proof: the repository behind it may be another class's. */
function classNamedFor(context: UsageContext, { on, method, target, receiver }: OrmCall): CodeNode | undefined {
  if (on !== "repository") return /^(getRepository|repo)$/.test(method) ? undefined : target;
  const getter = ormCallOf(context, throughVariables(receiver));
  return getter && /^(getRepository|repo)$/.test(getter.method) ? getter.target : undefined;
}

/** MikroORM may find an entity by the name of a class, and may be told of more while it runs. */
function mayGoByName(context: UsageContext, node: CodeNode): boolean {
  const ref = context.declarationOf(node);
  const [unit] = context.units;
  const target = ref && unit!.targetOf({ target: { value: ref, at: node.at } });
  if (!ref || target?.kind === "entity") return true;
  const isPlain = target?.kind === "plain-class";
  return isPlain
    ? unit!.entityNamedBy({ value: ref.name, at: node.at }) !== undefined ||
        target.fact.decorators.some(({ name }) => name === "Entity")
    : unit!.environment.mentions("discoverEntity");
}
