import type { Code, CodeNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import { sharesOneConnection } from "../../../orm/typeorm/usage/transactions/databases";
import { leaksIn, type Leaks } from "../../../orm/typeorm/usage/transactions/leaks";
import { nodesOf } from "../../../orm/typeorm/usage/transactions/runners";
import { offer, type UsageRule } from "../../rule";
import { example } from "./examples";
import { addCommit, cleanUpInFinally, describeExit, plainestOf, rollBackBeforeRelease } from "./runner-fixes";

const rename = (cleanUp: string): string =>
  example(`export async function rename(db: DataSource, id: number, name: string) {
  const runner = db.createQueryRunner();
  await runner.startTransaction();
  try {
    await runner.manager.update(Dog, id, { name });
    await runner.commitTransaction();
  } finally {${cleanUp}
    await runner.release();
  }
}`);

export const transactionNotEnded: UsageRule = {
  id: "transaction-not-ended",
  summary: "A query runner's transaction is neither committed nor rolled back on some way out of its function.",
  orm: "typeorm",
  page: {
    explanation: `\`release()\` does not end a transaction. The connection goes back to the pool with it open, locks and all, and whatever runs on it next becomes a part of it. On SQLite that is every later query. \`await using\` does end it, but by committing, even after an error.

Every way out of the function counts: a \`return\`, a \`throw\`, and an awaited call that fails. A runner that is returned, stored or passed on is exempt, and so is one whose ending depends on a flag.

Fix: roll back what is still open before the release. If nothing commits, add the commit.`,
    wrong: rename(""),
    right: rename("\n    if (runner.isTransactionActive) await runner.rollbackTransaction();"),
  },
  check: (context) =>
    leaksIn(context).flatMap((leaks) => {
      const way = plainestOf(leaks.unended);
      if (!way) return [];
      const start = way.state.open!.at(-1)!;
      const { name, mode } = leaks.runner.variable;
      const { when, here } = describeExit(way);
      const outcome =
        mode === "using"
          ? "`await using` then commits the half that is done."
          : sharesOneConnection(context.units)
            ? "Every later query becomes a part of it, and is lost with it."
            : way.state.releasedBy
              ? "It keeps its locks, and whatever gets the connection next becomes a part of it."
              : "It keeps its locks and its connection.";
      return {
        severity: "warning" as const,
        message: `The transaction of \`${name}\` is still open ${when}. ${outcome}`,
        at: start.kind === "call" && start.callee.kind === "member" ? start.callee.nameAt : start.at,
        related: way.cause ? [{ at: way.cause.at, message: here }] : [],
        fixes: fixesFor(context.code, leaks, start),
      };
    }),
};

function fixesFor(code: Code, leaks: Leaks, start: CodeNode): Fix[] {
  const { runner, unreleased, unended } = leaks;
  const needsCommit = nodesOf(runner, "commit").length === 0 && unended.some(({ how }) => how !== "throw");
  const title = needsCommit ? "Commit after the last statement" : "Roll back what is not committed";
  const commit = needsCommit ? addCommit(code, runner, start) : [];
  if (!commit) return [];
  if (unreleased.length === 0) {
    const rollbacks =
      needsCommit && !unended.some(({ how }) => how === "throw") ? [] : rollBackBeforeRelease(code, leaks);
    if (rollbacks) return offer(title, commit, rollbacks);
  }
  return offer(title, cleanUpInFinally(code, leaks, true, commit));
}
