import { mayPrecede } from "../../../flow/order";
import { ancestorsOf, isInside, textAt } from "../../../flow/tree";
import type { Code, CodeNode, FunctionNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import { ambientOf, mayHaveAmbientTransactions } from "../../../orm/typeorm/usage/transactions/ambient";
import { sharesOneConnection } from "../../../orm/typeorm/usage/transactions/databases";
import {
  isOwnSource,
  transactionAround,
  transactionsIn,
  type Transaction,
} from "../../../orm/typeorm/usage/transactions/scopes";
import { areApart, sourceOf } from "../../../orm/typeorm/usage/transactions/sources";
import { statementsIn, type Statement } from "../../../orm/typeorm/usage/transactions/statements";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";
import { freeName, inserting, type Replacement } from "./layout";
import { rerouted } from "./reroute";

const adopt = (second: string): string =>
  example(`export async function adoptPair(db: DataSource) {
  await db.transaction(async (manager) => {
    await manager.insert(Dog, { name: "Rex" });
    await ${second}.getRepository(Dog).insert({ name: "Fido" });
  });
}`);

export const transactionOuterManager: UsageRule = {
  id: "transaction-outer-manager",
  summary: "A statement inside a transaction does not go through the transaction's manager.",
  orm: "typeorm",
  page: {
    explanation: `A transaction belongs to one connection, which only the callback's manager, or the query runner's, leads to. An injected repository, the data source or an Active Record class takes another. What it writes survives a rollback, what it reads lacks the transaction's changes, and it can wait for ever on a row that the transaction has locked.

A write is a warning, and so is a read of an entity that the transaction has written. Any other read is a hint. On SQLite all are hints, since it has one connection for everything. Another data source, a \`catch\` block and code under \`@Transactional\` are exempt.

Fix: use the transaction's manager.`,
    wrong: adopt("db"),
    right: adopt("manager"),
    given: { dialect: "postgres" },
  },
  check: (context) =>
    transactionsIn(context).length === 0
      ? []
      : statementsIn(context).flatMap((statement) => {
          const transaction = transactionAround(context, statement.call);
          return (transaction && findingFor(context, statement, transaction)) ?? [];
        }),
};

function findingFor(context: UsageContext, statement: Statement, transaction: Transaction): RuleFinding | undefined {
  if (!goesAround(context, statement, transaction) || isExempt(context, statement.call, transaction)) return undefined;
  const { mapped, writes, head, call } = statement;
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
    ? "That works only because SQLite has one connection for everything."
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
    fixes: fixesFor(context, statement, transaction),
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

function fixesFor(context: UsageContext, { head }: Statement, { holder, runner, opener }: Transaction): Fix[] {
  const title = "Use the transaction's manager";
  if (runner) {
    const isAfterStart = head.call.at.start > opener.call.at.end;
    return offer(
      title,
      isAfterStart ? rerouted(context, head, `${runner.variable.name}.manager`, [holder]) : undefined,
    );
  }
  const [parameter] = holder.parameters;
  if (parameter && parameter.variables[0]?.path.length !== 0) return [];
  const name = parameter?.variables[0]!.name ?? freeName(holder, "manager", "transactionManager");
  return offer(
    title,
    parameter ? [] : [firstParameter(context.code, holder, name)],
    rerouted(context, head, name, [holder]),
  );
}

function firstParameter({ text }: Code, { at }: FunctionNode, name: string): Replacement {
  return inserting(at, text.indexOf("(", at.start) + 1, name);
}
