import { wholeOf } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { ormCallOf, type OrmCall } from "../../../orm/typeorm/usage/calls";
import { hasStrayDataSource, sharesOneConnection } from "../../../orm/typeorm/usage/transactions/databases";
import { leaksIn } from "../../../orm/typeorm/usage/transactions/leaks";
import { statementsIn } from "../../../orm/typeorm/usage/transactions/statements";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";
import { replacing } from "../../../flow/layout";
import { cleanUpInFinally, describeExit, plainestOf } from "./runner-fixes";

export const queryRunnerNotReleased: UsageRule = {
  id: "query-runner-not-released",
  summary: "A query runner keeps its connection on some way out of its function.",
  orm: "typeorm",
  page: {
    explanation: `A query runner takes a connection from the pool when it first needs one, and gives it back only in \`release()\`. Each call that misses that leaves the pool one short, until every query waits for ever.

Every way out of the function counts: a \`return\`, a \`throw\`, and an awaited call that fails. A runner that is returned or stored is exempt. So is one that is passed to another function, unless its own function releases it in a \`finally\`. On SQLite, which has no pool, this is a hint.

Fix: release it in a \`finally\`.`,
    wrong: example(`export async function rename(db: DataSource, id: number, name: string) {
  const runner = db.createQueryRunner();
  await runner.manager.update(Dog, id, { name });
  await runner.release();
}`),
    right: example(`export async function rename(db: DataSource, id: number, name: string) {
  const runner = db.createQueryRunner();
  try {
    await runner.manager.update(Dog, id, { name });
  } finally {
    await runner.release();
  }
}`),
    given: { dialect: "postgres" },
  },
  check: (context) => (context.code.text.includes("createQueryRunner") ? [...named(context), ...unnamed(context)] : []),
};

function told(context: UsageContext, what: string): Pick<RuleFinding, "severity" | "message"> {
  return sharesOneConnection(context.units) || hasStrayDataSource(context)
    ? { severity: "hint", message: `${what} SQLite does not mind, but on a database server the pool drains.` }
    : {
        severity: "warning",
        message: `${what} Its connection stays taken, and once the pool is drained every query waits.`,
      };
}

function named(context: UsageContext): RuleFinding[] {
  return leaksIn(context).flatMap((leaks) => {
    const way = plainestOf(leaks.unreleased);
    // The open transaction is the worse half of the same mistake, and its fix mends both.
    if (!way || leaks.unended.length > 0) return [];
    const { when, here } = describeExit(way);
    return {
      ...told(context, `\`${leaks.runner.variable.name}\` is not released ${when}.`),
      at: leaks.runner.made.methodAt,
      related: way.cause ? [{ at: way.cause.at, message: here }] : [],
      fixes: offer("Release it in a finally block", cleanUpInFinally(context.code, leaks, false)),
    };
  });
}

/** `db.createQueryRunner().query(…)` */
function unnamed(context: UsageContext): RuleFinding[] {
  return statementsIn(context).flatMap(({ head, method }) => {
    const made = method === "stream" ? undefined : makerOf(context, head.receiver);
    if (!made) return [];
    const { call, receiver, methodAt } = made;
    const direct = call.args.length === 0 ? [replacing({ ...call.at, start: wholeOf(receiver).end }, "")] : undefined;
    return {
      ...told(context, "This query runner is never released."),
      at: methodAt,
      fixes: offer("Use the data source itself", direct),
    };
  });
}

function makerOf(context: UsageContext, node: CodeNode): OrmCall | undefined {
  if (node.kind === "member") return node.name === "manager" ? makerOf(context, node.of) : undefined;
  const found = ormCallOf(context, node);
  if (found?.method === "getRepository") return makerOf(context, found.receiver);
  return found?.method === "createQueryRunner" ? found : undefined;
}
