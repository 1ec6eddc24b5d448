import { mayPrecede } from "../../../flow/order";
import { ancestorsOf, isInside, nodesIn, textAt } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { ambientOf } from "../../../orm/transactions/ambient";
import { mayHaveAmbientTransactions } from "../../../orm/typeorm/usage/transactions/ambient";
import { sharesOneConnection } from "../../../orm/typeorm/usage/transactions/databases";
import { lacksTransaction, locksIn } from "../../../orm/typeorm/usage/transactions/locks";
import {
  isOwnSource,
  isUnused,
  transactionAround,
  transactionsIn,
  type Transaction,
} from "../../../orm/typeorm/usage/transactions/scopes";
import { areApart, sourceOf } from "../../../orm/typeorm/usage/transactions/sources";
import { statementsIn, type Statement } from "../../../orm/typeorm/usage/transactions/statements";
import type { UsageContext } from "../../../orm/usage";
import type { RuleFinding, UsageRule } from "../../rule";
import { example } from "./examples";
import { joinTransaction } from "./reroute";

const adopt = (second: string): string =>
  example(`export async function adoptPair(db: DataSource) {
  await db.transaction(async (manager) => {
    await manager.insert(Dog, { name: "Rex" });
    await ${second}.getRepository(Dog).insert({ name: "Fido" });
  });
}`);

const onlyOnSqlite = "That works only because SQLite has one connection for everything.";

export const transactionOuterManager: UsageRule = {
  id: "transaction-outer-manager",
  summary: "A statement inside a transaction does not go through the transaction's manager.",
  orm: "typeorm",
  page: {
    explanation: `A transaction belongs to one connection, which only the callback's manager, or the query runner's, leads to. An injected repository, the data source or an Active Record class takes another. What it writes survives a rollback, what it reads lacks the transaction's changes, and it can wait for ever on a row that the transaction has locked.

A write is a warning, and so is a read of an entity that the transaction has written. Any other read is a hint. A transaction that calls services and gives its manager to none of them is a warning too. On SQLite all are hints, since it has one connection for everything. Another data source, a \`catch\` block and code under \`@Transactional\` are exempt.

Fix: use the transaction's manager, and pass it to the functions that do the work.`,
    wrong: adopt("db"),
    right: adopt("manager"),
    given: { dialect: "postgres" },
  },
  check: (context) =>
    transactionsIn(context).flatMap((transaction) => {
      const inside = statementsIn(context).filter(
        ({ call }) => isInside(call, transaction.holder) && transactionAround(context, call) === transaction,
      );
      if (inside.length === 0) return unusedFinding(context, transaction) ?? [];
      return inside.flatMap((statement) => findingFor(context, statement, transaction) ?? []);
    }),
};

/** Other functions do the work, and none of them is given the transaction. */
function unusedFinding(context: UsageContext, transaction: Transaction): RuleFinding | undefined {
  const { opener, holder, runner, source } = transaction;
  if (source.kind !== "pool" || !isUnused(transaction) || mayHaveAmbientTransactions(context)) return undefined;
  const delegated = nodesIn(holder).flatMap((node) => {
    if (node.kind !== "call" || node.parent?.kind !== "await" || node.callee.kind !== "member") return [];
    const isOfProject = context.typeOf(node.callee).kind === "function";
    return isOfProject && transactionAround(context, node) === transaction ? [node.callee.nameAt] : [];
  });
  if (delegated.length === 0) return undefined;
  const isHarmless = sharesOneConnection(context.units);
  const outcome = isHarmless
    ? onlyOnSqlite
    : "What is called in it runs on other connections, and a rollback undoes nothing.";
  return {
    severity: isHarmless ? "hint" : "warning",
    message: `Nothing is given this transaction's ${runner ? "query runner" : "manager"}. ${outcome}`,
    at: opener.methodAt,
    related: delegated.map((at) => ({ at, message: "This runs outside the transaction." })),
    fixes: [],
  };
}

function findingFor(context: UsageContext, statement: Statement, transaction: Transaction): RuleFinding | undefined {
  if (!goesAround(context, statement, transaction) || isExempt(context, statement.call, transaction)) return undefined;
  const { mapped, writes, head, call } = statement;
  // That one throws, which lock-precondition reports.
  if (locksIn(context).some((lock) => lock.statement === statement && lacksTransaction(context, lock)))
    return undefined;
  const own = statementsIn(context).filter(
    (each) => isInside(each.call, transaction.holder) && isOwnSource(transaction, sourceOf(context, each.head)),
  );
  const ownUnits = own.flatMap((each) => each.mapped?.units ?? []);
  if (mapped && ownUnits.length > 0 && !mapped.units.some((unit) => ownUnits.includes(unit))) return undefined;

  const missesWrite = own.some(
    (each) => each.writes && mapped && each.mapped?.entity === mapped.entity && mayPrecede(each.call, call),
  );
  const isHarmless = sharesOneConnection(mapped?.units ?? context.units);
  const outcome = isHarmless
    ? onlyOnSqlite
    : writes
      ? "It writes on another connection, and a rollback does not undo that."
      : missesWrite
        ? `It reads on another connection, where the changes to \`${mapped!.entity.name}\` are not seen yet.`
        : "It takes a second connection, which can drain the pool under load.";
  const written = textAt(context.code, head.receiver.at);
  return {
    severity: !isHarmless && (writes || missesWrite) ? "warning" : "hint",
    message: `${/^.{1,60}$/.test(written) ? `\`${written}\`` : "This"} is not the transaction's own. ${outcome}`,
    at: isInside(head.call, statement.call) ? head.receiver.at : statement.methodAt,
    related: [{ at: transaction.opener.methodAt, message: "The transaction starts here." }],
    fixes: joinTransaction(context, head, transaction),
  };
}

function goesAround(context: UsageContext, { head }: Statement, { source, holder, runner }: Transaction): boolean {
  const used = sourceOf(context, head);
  if (used.kind === "pool") return !areApart(used, source);
  // A manager that may be in a transaction already opens the next one on the same connection.
  if (used.kind !== "given" || source.kind !== "pool") return false;
  return !used.since || (used.since === holder ? runner !== undefined : isInside(holder, used.since));
}

function isExempt(context: UsageContext, call: CodeNode, { opener, holder }: Transaction): boolean {
  const above = ancestorsOf(call);
  // What is written after a failure, such as a log of it, is meant to outlive the rollback.
  if (above.some((each) => each.kind === "try" && isInside(each, holder) && !isInside(call, each.block))) return true;
  if (above.some((each) => each.kind === "function" && ambientOf(context, each))) return true;
  return opener.on === "manager" && mayHaveAmbientTransactions(context);
}
