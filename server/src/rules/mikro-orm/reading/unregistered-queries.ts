/** The half of `entity-not-registered` that is about the class that a query names. */
import { throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { isTestFile } from "../../../model/paths";
import { makesRepository, ormCallOf, ormCallsIn, type OrmCall } from "../../../orm/mikro-orm/usage/calls";
import type { UnitModel } from "../../../orm/unit-model";
import type { UsageContext } from "../../../orm/usage";
import type { UsageRule } from "../../rule";
import { checkQueriedClasses } from "../../shared/queried-classes";
import { entityNotRegistered } from "../mapping/entity-not-registered";

export const unregisteredQueries: UsageRule = {
  ...entityNotRegistered,
  check(context) {
    const classes = ormCallsIn(context).flatMap((call) => classNamedFor(context, call) ?? []);
    return checkQueriedClasses(
      context,
      classes.filter((node) => !mayBeKnown(context, node)),
      "configuration",
    );
  },
};

/** A type argument is no proof: the repository behind it may be another class's. */
function classNamedFor(context: UsageContext, { on, method, target, receiver }: OrmCall): CodeNode | undefined {
  if (on !== "repository") return makesRepository({ method }) ? undefined : target;
  const getter = ormCallOf(context, throughVariables(receiver));
  return getter && makesRepository(getter) ? getter.target : undefined;
}

/** MikroORM may find an entity by the name of a class, and may be told of more while it runs. */
function mayBeKnown(context: UsageContext, node: CodeNode): boolean {
  const ref = context.declarationOf(node);
  const unit = context.units.find(isConfigured);
  const target = ref && (unit ?? context.units[0]!).targetOf({ target: { value: ref, at: node.at } });
  if (target?.kind === "unlisted") return !unit || unit.environment.mentions("discoverEntity");
  if (target?.kind !== "plain-class") return true;
  const { name, decorators } = target.fact;
  const isNamesake = context.units.some((each) => each.entityNamedBy({ value: name, at: node.at }));
  return isNamesake || decorators.some((each) => each.name === "Entity");
}

/** A library's tests list a few entities each, and say nothing of the application that it will run in. */
function isConfigured(unit: UnitModel): boolean {
  const isOwn = unit.definitions().some(({ at }) => !isTestFile(at.file.slice(unit.info.root.length)));
  return isOwn && unit.registration() !== undefined;
}
