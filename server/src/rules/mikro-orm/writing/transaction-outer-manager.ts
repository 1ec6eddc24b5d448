import { inserting, replacing } from "../../../flow/layout";
import { functionRunning } from "../../../flow/order";
import { isInside } from "../../../flow/tree";
import type { Code, CodeOf, FunctionNode, Variable } from "../../../model/code";
import { writingMethods } from "../../../orm/mikro-orm/usage/calls";
import { ambientsIn } from "../../../orm/mikro-orm/usage/writing/ambient";
import { sharesOneConnection } from "../../../orm/mikro-orm/usage/writing/databases";
import { forkAt } from "../../../orm/mikro-orm/usage/writing/forks";
import { originOf } from "../../../orm/mikro-orm/usage/writing/origins";
import type { Changes } from "../../../orm/spelling";
import { stateOf, type Ambient } from "../../../orm/transactions/ambient";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

const adopt = (manager: string): string =>
  example(`export async function adopt(orm: MikroORM, name: string) {
  const em = orm.em.fork();
  await em.transactional(async (tx) => {
    await ${manager}.insert(Dog, { name });
  });
}`);

export const transactionOuterManager: UsageRule = {
  id: "transaction-outer-manager",
  summary: "A `transactional` callback writes through the fork that started it, and so outside the transaction.",
  orm: "mikro-orm",
  page: {
    explanation: `\`transactional\` gives its callback a manager of its own. \`orm.em\` and injected managers lead to that one, but a fork does not, unless it is made with \`useContext\`. What is written through the fork commits at once and stays after a rollback, and what is only persisted on it is not flushed. On SQLite the write hangs, as the transaction holds the one connection.

Another fork is taken to be meant, as for a log that outlives the rollback.

Fix: use the callback's manager.`,
    wrong: adopt("em"),
    right: adopt("tx"),
    given: { dialect: "postgres" },
  },
  check: (context) => ambientsIn(context).flatMap((ambient) => checkCallback(context, ambient) ?? []),
};

function checkCallback(context: UsageContext, ambient: Ambient): RuleFinding | undefined {
  const { call, wrapped, runsAtOnce, nameAt } = ambient;
  if (!runsAtOnce || !wrapped || stateOf(ambient) !== "inside") return undefined;
  const origin = originOf(context, (call.callee as CodeOf<"member">).of);
  const fork = origin.kind === "fork" ? forkAt(context, origin.call) : undefined;
  // After `begin`, the callback is a savepoint on the fork's own connection.
  if (!fork?.variable || fork.uses.some(({ method }) => method === "begin")) return undefined;
  const writes = fork.uses.filter(
    ({ method, call: use }) =>
      (writingMethods.has(method) || /^(persist|remove|execute)$/.test(method)) && functionRunning(use) === wrapped,
  );
  const first = writes.find(({ method }) => !/^(persist|remove)$/.test(method)) ?? writes[0];
  if (!first) return undefined;
  const others = writes.filter((each) => each !== first);
  const outcome = /^(persist|remove)$/.test(first.method)
    ? "is no part of it"
    : sharesOneConnection(context.units)
      ? "hangs, as that holds SQLite's one connection"
      : "commits at once, and stays if it rolls back";
  const isDirect = fork.variable.reads.some((read) => isInside(read, first.receiver));
  return {
    severity: "warning",
    message: `The fork \`${fork.variable.name}\` is not in the transaction, so \`${first.method}\` ${outcome}.`,
    at: first.methodAt,
    related: [
      { at: nameAt, message: "The transaction starts here." },
      ...others.map(({ methodAt }) => ({ at: methodAt, message: "This is outside it too." })),
    ],
    fixes: offer(
      "Use the transaction's manager",
      isDirect ? rerouted(context.code, wrapped, fork.variable) : undefined,
    ),
  };
}

function rerouted({ text }: Code, callback: FunctionNode, { name, reads }: Variable): Changes {
  const [parameter] = callback.parameters;
  if (!parameter) return [inserting(callback.at, text.indexOf("(", callback.at.start) + 1, name)];
  const own = parameter.variables.find(({ path }) => path.length === 0)?.name;
  if (!own) return undefined;
  return reads
    .filter((read) => isInside(read, callback))
    .map(({ at, parent }) => replacing(at, parent?.kind === "entry" && parent.shorthand ? `${name}: ${own}` : own));
}
