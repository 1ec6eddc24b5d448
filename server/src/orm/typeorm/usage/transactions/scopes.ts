/** The stretches of a file that run in a transaction which the file itself opens. */
import { alwaysPrecedes, functionRunning, mayPrecede } from "../../../../flow/order";
import { around, soleValueOf, throughVariables } from "../../../../flow/tree";
import type { CodeNode, FunctionNode, Variable } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { ormCallOf, ormCallsIn, type OrmCall } from "../calls";
import { sourceOf, type Source } from "./sources";

export interface Transaction {
  /** The call of `transaction` or `startTransaction`. */
  opener: OrmCall;
  /** The callback, or the function that holds the runner's calls. */
  holder: FunctionNode;
  level?: CodeNode;
  /** Where its connection comes from. */
  source: Source;
  runner?: { variable: Variable; commits: CodeNode[]; ends: CodeNode[] };
}

export function transactionsIn(context: UsageContext): Transaction[] {
  return context.once(listTransactions);
}

function listTransactions(context: UsageContext): Transaction[] {
  const calls = ormCallsIn(context);
  return calls.flatMap((opener): Transaction[] => {
    const { method, args, receiver, call } = opener;
    if (method === "transaction") {
      const holder = args.at(-1);
      const level = args.length > 1 ? args[0] : undefined;
      return holder?.kind === "function" ? [{ opener, holder, level, source: sourceOf(context, opener) }] : [];
    }
    const variable = method === "startTransaction" && receiver.kind === "name" ? receiver.variable : undefined;
    const holder = variable && around(call, "function");
    if (!holder) return [];
    const named = (names: RegExp): CodeNode[] =>
      calls
        .filter((it) => names.test(it.method) && it.receiver.kind === "name" && it.receiver.variable === variable)
        .map((it) => it.call)
        .filter((end) => mayPrecede(call, end));
    const runner = { variable, commits: named(/^commitTransaction$/), ends: named(/^(commit|rollback)Transaction$/) };
    return [{ opener, holder, level: args[0], source: sourceOfRunner(context, variable), runner }];
  });
}

function sourceOfRunner(context: UsageContext, variable: Variable): Source {
  const assigned = variable.writes.length === 1 ? variable.writes[0]!.parent : undefined;
  const value = soleValueOf(variable) ?? (assigned?.kind === "assign" ? assigned.value : undefined);
  const made = value && ormCallOf(context, throughVariables(value));
  if (made?.method !== "createQueryRunner") return { kind: "unknown" };
  return sourceOf(context, { ...made, method: "" });
}

/** The innermost that is surely open while a node runs. */
export function transactionAround(context: UsageContext, node: CodeNode): Transaction | undefined {
  const all = transactionsIn(context);
  const holders = all.length > 0 ? [around(node, "function"), functionRunning(node)] : [];
  const open = all.filter(({ opener, holder, runner }) => {
    if (!holders.includes(holder)) return false;
    if (!runner) return true;
    const isEnded = runner.ends.some((end) => mayPrecede(end, node));
    return alwaysPrecedes(opener.call, node) && !isEnded && runner.commits.some(({ at }) => at.start >= node.at.end);
  });
  return open.findLast(({ runner }) => runner) ?? open[0];
}

/** Whether a source sends its statements to the transaction. */
export function isOwnSource({ holder, runner }: Transaction, source: Source): boolean {
  if (runner) return source.kind === "runner" && source.variable === runner.variable;
  return source.kind === "callback" && source.callback === holder;
}

/** Whether nothing is done with its manager or runner, but to begin and end it. */
export function isUnused({ holder, runner }: Transaction): boolean {
  if (!runner) return holder.parameters.every(({ variables }) => variables.every(({ reads }) => reads.length === 0));
  const lifeCycle = /^(connect|release|isReleased|isTransactionActive|(start|commit|rollback)Transaction)$/;
  return runner.variable.reads.every(({ parent }) => parent?.kind === "member" && lifeCycle.test(parent.name));
}
