import { functionRunning } from "../../../flow/order";
import { ancestorsOf, isInside, throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { exportNamed } from "../../../orm/mikro-orm/usage/api";
import { ormCallsIn, readingMethods, type OrmCall } from "../../../orm/mikro-orm/usage/calls";
import { mayAllowGlobalContext, mayHaveRequestContext } from "../../../orm/mikro-orm/usage/writing/contexts";
import { managerOf, originOf } from "../../../orm/mikro-orm/usage/writing/origins";
import { entriesOn } from "../../../orm/mikro-orm/usage/writing/wrappers";
import { ambientOf } from "../../../orm/transactions/ambient";
import type { UsageContext } from "../../../orm/usage";
import { offer, type UsageRule } from "../../rule";
import { example } from "./examples";
import { throughFork } from "./through-fork";

/** Native writes and raw SQL go past the identity map, and are allowed. */
const needsContext = /^(create|persist\w*|remove\w*|flush|getReference|getResult\w*|getSingleResult)$/;

export const globalEntityManager: UsageRule = {
  id: "global-entity-manager",
  summary: "`orm.em` is used with no request context in sight.",
  orm: "mikro-orm",
  page: {
    explanation: `The global manager has no identity map to share between requests. Outside a request context or a transaction, its finds, \`create\`, \`persist\` and \`flush\` throw \`ValidationError\`.

Middleware is hard to see, so this is a hint. In a project that has \`RequestContext\` or Nest's \`MikroOrmModule\` anywhere, it is only given in the function that starts the ORM. With \`allowGlobalContext\` it is never given.

Fix: use a fork.`,
    wrong: example(`export function dogsOf(orm: MikroORM) {
  return orm.em.findAll(Dog);
}`),
    right: example(`export function dogsOf(orm: MikroORM) {
  const em = orm.em.fork();
  return em.findAll(Dog);
}`),
  },
  check(context) {
    const byFunction = new Map<CodeNode | undefined, OrmCall[]>();
    for (const use of ormCallsIn(context).filter((each) => lacksContext(context, each))) {
      const holder = functionRunning(use.call);
      byFunction.set(holder, [...(byFunction.get(holder) ?? []), use]);
    }
    return [...byFunction.values()].map(([first, ...others]) => {
      const scope = functionRunning(first!.call)?.body ?? context.code.root;
      const manager = managerOf(context, first!);
      const isInScope = manager && isInside(manager, scope);
      return {
        severity: "hint",
        message: `This is the global manager, and no request context is in sight. Without one, \`${first!.method}\` throws \`ValidationError\`.`,
        at: first!.methodAt,
        related: others.map(({ methodAt }) => ({ at: methodAt, message: "So does this." })),
        fixes: offer("Use a fork", isInScope ? throughFork(context.code, scope, manager) : undefined),
      };
    });
  },
};

function lacksContext(context: UsageContext, { on, method, receiver, call, methodAt }: OrmCall): boolean {
  if (!/^(manager|repository|builder)$/.test(on) || !(readingMethods.has(method) || needsContext.test(method)))
    return false;
  const origin = originOf(context, receiver);
  if (origin.kind !== "global" || origin.node.kind !== "member" || mayAllowGlobalContext(context)) return false;
  if (ancestorsOf(call).some((each) => each.kind === "function" && ambientOf(context, each))) return false;
  if (startsBeside(context, origin.node.of, call)) return !context.code.text.includes("RequestContext");
  return (
    !mayHaveRequestContext(context) &&
    !entriesOn(context, receiver, call, methodAt).some(({ state }) => state === "inside")
  );
}

/** No caller can have made a context for an ORM that this very function starts. */
function startsBeside(context: UsageContext, orm: CodeNode, use: CodeNode): boolean {
  const value = throughVariables(orm);
  const start = value.kind === "await" ? value.value : value;
  if ((start.kind !== "call" && start.kind !== "new") || functionRunning(start) !== functionRunning(use)) return false;
  return /MikroORM(\.init(Sync)?)?$/.test(exportNamed(context, start.callee) ?? "");
}
