/** The half of `entity-not-registered` that is about the class that a query names. */
import { throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { ormCallOf, ormCallsIn, type OrmCall } from "../../../orm/typeorm/usage/calls";
import type { UsageContext } from "../../../orm/usage";
import { entityNotRegistered } from "../../mapping/entities/entity-not-registered";
import type { UsageRule } from "../../rule";
import { checkQueriedClasses } from "../../shared/queried-classes";

export const unregisteredQueries: UsageRule = {
  ...entityNotRegistered,
  orm: "typeorm",
  check(context) {
    const classes = ormCallsIn(context).flatMap((call) => classNamedFor(context, call) ?? []);
    return checkQueriedClasses(context, classes, "data source");
  },
};

/** A type argument is no proof: the repository behind it may be another class's. */
function classNamedFor(context: UsageContext, { on, method, target, receiver }: OrmCall): CodeNode | undefined {
  if (/^(query|transaction|createQueryRunner)$/.test(method)) return undefined;
  if (on === "record-class") return receiver;
  if (on !== "repository") return target;
  const getter = ormCallOf(context, throughVariables(receiver));
  return getter && /^get(Tree)?Repository$/.test(getter.method) ? getter.target : undefined;
}
