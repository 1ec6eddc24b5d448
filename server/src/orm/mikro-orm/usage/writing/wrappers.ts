/** How MikroORM wraps code in transactions, and whether one is open at a call. */
import { functionRunning, loopsAround } from "../../../../flow/order";
import { around } from "../../../../flow/tree";
import type { Call, CodeNode, CodeOf } from "../../../../model/code";
import type { Span } from "../../../../model/span";
import { ambientOf, type Ambient, type Behaviour, type Enclosure, type Wrappers } from "../../../transactions/ambient";
import { entriesAt, entriesOf, type Entry } from "../../../transactions/callers";
import { propagations } from "../../../transactions/propagations";
import type { UsageContext } from "../../../usage";
import { isAtLeast } from "../../../versions";
import { ormCallsIn } from "../calls";
import { ambientsIn, defaultConnection } from "./ambient";
import { areFiles, sharesOneConnection } from "./databases";
import { forkAt } from "./forks";
import { followsContext, originOf } from "./origins";

export const mikroOrmWrappers: Wrappers = {
  ambientsIn,
  behaviourOf,
  enclosureOf,
  mayWrapRequests: ({ filesContaining }) =>
    ["NestInterceptor", "NestMiddleware", ".use("].some((word) =>
      filesContaining(word).some((file) => filesContaining("ransactional").includes(file)),
    ),
};

function behaviourOf({ units }: UsageContext, { propagation, runsAtOnce }: Ambient): Behaviour | undefined {
  const known = propagations.get(propagation.value ?? "");
  if (!known) return undefined;
  const { inside, outside } = known;
  const needsSecond = inside === "starts" || inside === "suspends";
  const version = isAtLeast(units[0]!.info, 7) ? 7 : 6;
  const flushes =
    inside === "joins"
      ? "Its changes are flushed by whoever starts the transaction, just before the commit."
      : "Its changes are flushed when it returns.";
  return {
    inside: needsSecond && sharesOneConnection(units) ? "waits" : inside,
    outside,
    error: "TransactionStateError",
    whyDefault: runsAtOnce
      ? undefined
      : `the default in MikroORM ${version} (in ${version === 7 ? "6 it is `NESTED`" : "7 it is `REQUIRED`"})`,
    notes: outside === "runs" ? [] : [flushes],
    ignoresLevel: areFiles(units) ? "SQLite is always serializable" : undefined,
  };
}

function receiverOf({ call }: Ambient): CodeNode {
  return (call.callee as CodeOf<"member">).of;
}

function enclosureOf(context: UsageContext, ambient: Ambient): Enclosure {
  const { inside, outside } = propagations.get(ambient.propagation.value ?? "") ?? {};
  const opener = outside === "starts" ? ambient : undefined;
  if (inside !== "joins" && inside !== "nests") return { opener };
  if (!ambient.runsAtOnce) return { opener, joiner: ambient.wrapped };
  const origin = originOf(context, receiverOf(ambient));
  if (origin.kind === "callback") return enclosureOf(context, origin.ambient);
  if (origin.kind === "fork") return isIdleFork(context, origin.call, ambient.call) ? { opener } : {};
  if (!followsContext(origin)) return {};
  const holder = functionRunning(ambient.call);
  const outer = holder && ambientOf(context, holder);
  return outer ? enclosureOf(context, outer) : { opener, joiner: holder };
}

/** Whether nothing can have begun a transaction on a fork by the time that a node runs. */
function isIdleFork(context: UsageContext, made: Call, node: CodeNode): boolean {
  const { uses, escapes } = forkAt(context, made);
  const begins = uses.filter(({ method }) => method === "begin").map(({ call }) => call);
  const runsInOrder = around(node, "function") === around(made, "function") && loopsAround(node, made).length === 0;
  return [...begins, ...escapes].every(
    (each) => runsInOrder && each.at.start >= node.at.end && around(each, "function") === around(made, "function"),
  );
}

/** The ways in which a call on a manager, a repository or a builder is surely reached in a transaction, or in none. */
export function entriesOn(context: UsageContext, receiver: CodeNode, call: Call, at: Span): Entry[] {
  const origin = originOf(context, receiver);
  if (origin.kind === "fork") {
    const because = "its manager is a fork, which has none of its own";
    const isIdle = isIdleFork(context, origin.call, call) && !mayTurnTransactionsOff(context);
    return isIdle ? [{ at, state: "outside", because }] : [];
  }
  if (origin.kind === "unknown") return [];
  const holder = origin.kind === "callback" ? origin.callback : undefined;
  return trusted(context, entriesAt(context, call, at, defaultConnection, holder));
}

export function entriesInto(context: UsageContext, ambient: Ambient): Entry[] {
  if (!ambient.runsAtOnce) return trusted(context, entriesOf(context, ambient));
  return ambient.connection.value ? entriesOn(context, receiverOf(ambient), ambient.call, ambient.nameAt) : [];
}

/** With several databases, a transaction on one is none on the others. `begin` opens one that no wrapper shows. */
function trusted(context: UsageContext, entries: Entry[]): Entry[] {
  const { filesContaining, ask } = context;
  if (entries.length === 0 || mayTurnTransactionsOff(context)) return [];
  return entries.filter(({ state }) =>
    state === "inside"
      ? filesContaining("contextName").length === 0
      : !filesContaining(".begin(").some((file) => ask(file, beginsOnSharedManager)),
  );
}

function mayTurnTransactionsOff({ filesContaining }: UsageContext): boolean {
  return ["disableTransactions", "ignoreNestedTransactions"].some((word) => filesContaining(word).length > 0);
}

function beginsOnSharedManager(context: UsageContext): boolean {
  return ormCallsIn(context).some(
    ({ method, receiver }) => method === "begin" && originOf(context, receiver).kind !== "fork",
  );
}
