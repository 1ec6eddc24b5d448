import { leaves, mayPrecede, functionRunning } from "../../../flow/order";
import { ancestorsOf, around, isInside, methodCallOn, nodesIn, textAt, wholeOf } from "../../../flow/tree";
import type { Code, CodeNode, CodeOf, FunctionNode } from "../../../model/code";
import type { Changes } from "../../../orm/spelling";
import { ambientOf, stateOf } from "../../../orm/transactions/ambient";
import { holdsInAll } from "../../../orm/typeorm/usage/transactions/databases";
import { isOwnSource, transactionAround, type Transaction } from "../../../orm/typeorm/usage/transactions/scopes";
import { sourceOf } from "../../../orm/typeorm/usage/transactions/sources";
import { statementsIn, type Statement } from "../../../orm/typeorm/usage/transactions/statements";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";
import { freeName, inserting, layoutAt, replacing } from "../../../flow/layout";

const adopt = (rethrow: string): string =>
  example(`export async function adoptPair(db: DataSource) {
  await db.transaction(async (manager) => {
    await manager.insert(Dog, { name: "Rex" });
    try {
      await manager.insert(Dog, { name: "Fido" });
    } catch (error) {
      console.error(error);${rethrow}
    }
  });
}`);

export const transactionErrorSwallowed: UsageRule = {
  id: "transaction-error-swallowed",
  summary: "A write's error is caught inside a transaction, which then goes on to its commit.",
  orm: "typeorm",
  page: {
    explanation: `A transaction rolls back only if the error reaches it. On SQLite, MySQL and MariaDB the other writes are committed without the one that failed. On PostgreSQL the failure aborts the transaction: each later statement throws, and the commit quietly rolls everything back while the caller is told that all went well.

This is reported for a handler that only logs, returns or does nothing, in a transaction with more than that one write. Where the database is PostgreSQL, it is also reported for a handler that lets a duplicate key pass, or tries another statement.

Fix: throw the error on. If the write may fail by design, give it a nested transaction, which is a savepoint.`,
    wrong: adopt(""),
    right: adopt("\n      throw error;"),
  },
  check(context) {
    if (!/ransaction/.test(context.code.text) || !context.code.text.includes("catch")) return [];
    const works = statementsIn(context).flatMap((statement) => workOf(context, statement) ?? []);
    const found = new Map<CodeNode, RuleFinding | undefined>();
    for (const work of works) {
      const guard = work.statement.writes ? guardOf(work) : undefined;
      if (!guard || found.has(guard.handler)) continue;
      const all = works.filter(({ scope }) => scope === work.scope);
      found.set(guard.handler, findingFor(context, work, guard, all));
    }
    return [...found.values()].filter((finding) => finding !== undefined);
  },
};

/** A statement that runs in a transaction. */
interface Work {
  statement: Statement;
  holder: FunctionNode;
  /** Undefined under `@Transactional`. */
  transaction?: Transaction;
  scope: object;
}

/** A `catch` clause, or the callback of `.catch()`. */
interface Guard {
  whole: CodeNode;
  guarded: CodeNode;
  handler: CodeNode;
  caught?: CodeOf<"declaration">;
  at: RuleFinding["at"];
}

function workOf(context: UsageContext, statement: Statement): Work | undefined {
  const source = sourceOf(context, statement.head);
  const transaction = transactionAround(context, statement.call);
  if (transaction)
    return isOwnSource(transaction, source)
      ? { statement, holder: transaction.holder, transaction, scope: transaction }
      : undefined;
  const holder = functionRunning(statement.call);
  const ambient = holder && ambientOf(context, holder);
  // The library does not reach a manager that was taken before the transaction began.
  const joins = source.kind === "pool" && statement.head.on !== "manager";
  return ambient && joins && stateOf(ambient) === "inside" ? { statement, holder, scope: ambient } : undefined;
}

function guardOf({ statement: { call }, holder, transaction }: Work): Guard | undefined {
  const chained = methodCallOn(call);
  const [callback] = chained?.callee.name === "catch" ? chained.args : [];
  if (callback?.kind === "function" && callback.body)
    return {
      whole: chained!,
      guarded: call,
      handler: callback.body,
      caught: callback.parameters[0],
      at: chained!.callee.nameAt,
    };
  if (call.parent?.kind !== "await") return undefined;
  const whole = ancestorsOf(call).find(
    (each): each is CodeOf<"try"> => each.kind === "try" && each.handler !== undefined && isInside(call, each.block),
  );
  if (!whole || !isInside(whole, holder) || around(whole, "function") !== around(call, "function")) return undefined;
  const { block, handler, caught } = whole;
  const commits = transaction?.runner?.commits;
  if (commits && (isInside(transaction.opener.call, block) || commits.some((each) => isInside(each, whole))))
    return undefined;
  return {
    whole,
    guarded: block,
    handler: handler!,
    caught,
    at: { ...block.at, start: block.at.end, end: handler!.at.start },
  };
}

function findingFor(context: UsageContext, work: Work, guard: Guard, all: Work[]): RuleFinding | undefined {
  const { code } = context;
  const { statement } = work;
  const { guarded, handler } = guard;
  const aborts = holdsInAll(statement.mapped?.units ?? context.units, ({ abortsOnFailure }) => abortsOnFailure);
  const others = all.map((each) => each.statement).filter((each) => each !== statement);
  if (!hasMoreAtStake(work, guard, others, aborts)) return undefined;

  const retries = others.some(({ call }) => isInside(call, handler));
  const throws = nodesIn(handler).some(({ kind }) => kind === "throw");
  const letsDuplicatePass = !leavesByThrow(handler) && /23505|QueryFailedError/.test(textAt(code, handler.at));
  // Where a failure aborts the transaction, it does not help to throw some errors on, or to try something else.
  const copes = throws ? !(aborts && letsDuplicatePass) : retries && !aborts;
  if (copes || mayStopCommit(code, work, guard, others)) return undefined;

  const start = code.text.indexOf("catch", guard.at.start);
  const isOptional = all.filter((each) => isInside(each.statement.call, guarded)).length === 1;
  return {
    severity: "warning",
    message: aborts
      ? "This keeps a failed write from the transaction, but PostgreSQL has aborted it: later statements throw, and the commit silently saves nothing."
      : "This keeps a failed write from the transaction, which then commits the rest of its work without it.",
    at: { ...guard.at, start, end: start + "catch".length },
    related: [{ at: statement.methodAt, message: "This write may fail." }],
    fixes: [
      ...offer("Throw the error on", throws || retries ? undefined : rethrow(code, guard)),
      ...offer("Give the write a savepoint", isOptional ? savepoint(work) : undefined),
    ],
  };
}

/** Whether the transaction has more to it than this one write, made once. */
function hasMoreAtStake(
  { statement, holder }: Work,
  { whole, handler }: Guard,
  others: Statement[],
  aborts: boolean,
): boolean {
  const repeats = ancestorsOf(whole).some((each) => isInside(each, holder.body) && /^(loop|function)$/.test(each.kind));
  const goesOn = others.some(
    ({ call, writes }) => (writes && !isInside(call, handler)) || (aborts && mayPrecede(statement.call, call)),
  );
  return repeats || goesOn;
}

/** By a call that is not followed, by returning before a runner's commit, or by leaving word for the code after it. */
function mayStopCommit(
  code: Code,
  { transaction, holder }: Work,
  { whole, handler }: Guard,
  others: Statement[],
): boolean {
  const inHandler = nodesIn(handler);
  const calls = inHandler.filter((node) => node.kind === "call" && !others.some(({ call }) => isInside(node, call)));
  if (!calls.every((call) => isHarmless(code, call))) return true;
  if (transaction?.runner && whole.kind === "try" && inHandler.some(({ kind }) => kind === "return")) return true;
  const takesNote = inHandler.some(
    (node) => node.kind === "assign" || (node.kind === "member" && node.name === "push"),
  );
  const yieldsValue = whole.kind !== "try" || around(whole, "function") !== holder;
  return (takesNote || yieldsValue) && mayGiveUpAfter(whole, holder, handler);
}

function leavesByThrow(handler: CodeNode): boolean {
  return leaves(handler) && !nodesIn(handler).some(({ kind }) => kind === "return" || kind === "jump");
}

/** Any other call may throw the error on, or roll back. */
function isHarmless(code: Code, call: CodeNode): boolean {
  const callee = call.kind === "call" ? textAt(code, call.callee.at) : "";
  return /(^|\.)(console|_?log|_?logger)\.\w+$|\.(push|includes)$|^(String|JSON\.stringify)$/i.test(callee);
}

function mayGiveUpAfter(whole: CodeNode, holder: FunctionNode, handler: CodeNode): boolean {
  return nodesIn(holder).some((node) => {
    const isRollback = node.kind === "member" && node.name === "rollbackTransaction";
    if ((node.kind !== "throw" && !isRollback) || node.at.start < whole.at.end || isInside(node, handler)) return false;
    return !ancestorsOf(node).some(
      (each) => each.kind === "try" && isInside(node, each.handler) && isInside(whole, each.block),
    );
  });
}

function rethrow(code: Code, { whole, handler, caught, at }: Guard): Changes {
  if (whole.kind === "call" && whole.callee.kind === "member" && handler.kind !== "block")
    return nodesIn(handler).some(({ kind }) => kind === "call")
      ? undefined
      : [replacing({ ...whole.at, start: wholeOf(whole.callee.of).end }, "")];
  if (handler.kind !== "block" || (caught && caught.variables[0]?.path.length !== 0)) return undefined;
  const name = caught?.variables[0]!.name ?? freeName(handler, "error");
  const naming = caught
    ? []
    : whole.kind === "try"
      ? [inserting(at, handler.at.start, `(${name}) `)]
      : [inserting(at, code.text.indexOf("(", handler.parent!.at.start) + 1, name)];
  const last = handler.statements.at(-1);
  const { line, step, end } = layoutAt(code, { ...handler, at: { ...at, start: handler.at.end - 1 } });
  if (last?.kind === "return" || last?.kind === "jump") return [...naming, replacing(last.at, `throw ${name}${end}`)];
  const close = code.text.slice(0, handler.at.end - 1).trimEnd().length;
  const isOneLine = !textAt(code, handler.at).includes("\n");
  const separator = last && code.text[close - 1] !== ";" ? ";" : "";
  const added = isOneLine ? `${separator} throw ${name}${end} ` : `${line}${step}throw ${name}${end}${line}`;
  return [...naming, replacing({ ...at, start: close, end: handler.at.end - 1 }, added)];
}

/** A transaction within a transaction runs on the same connection, so the write needs no other manager. */
function savepoint({ statement: { call }, transaction }: Work): Changes {
  const name = transaction?.runner
    ? `${transaction.runner.variable.name}.manager`
    : transaction?.holder.parameters[0]?.variables[0]?.name;
  if (!name || nodesIn(call).some(({ kind }) => kind === "await")) return undefined;
  return [inserting(call.at, call.at.start, `${name}.transaction(() => `), inserting(call.at, call.at.end, ")")];
}
