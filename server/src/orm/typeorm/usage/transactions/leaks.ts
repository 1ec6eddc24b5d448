/** The ways out of a function on which its query runner keeps its connection, or its transaction stays open. */
import { leaves } from "../../../../flow/order";
import { waysOut, type Tracker, type Way } from "../../../../flow/paths";
import { ancestorsOf, isInside, nodesIn, textAt } from "../../../../flow/tree";
import type { Code, CodeNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { nodesOf, runnersIn, type Runner, type RunnerEvent } from "./runners";

export interface RunnerState {
  /** A runner takes its connection only when it first needs one. */
  connection: "none" | "made" | "held" | "released" | "unknown";
  /** The calls that started the open transaction and its savepoints. Undefined where they are not known. */
  open?: CodeNode[];
  releasedBy?: CodeNode;
}

export interface Leaks {
  runner: Runner;
  unreleased: Way<RunnerState>[];
  unended: Way<RunnerState>[];
}

const deepestSavepoint = 3;

export function leaksIn(context: UsageContext): Leaks[] {
  return context.once(listLeaks);
}

function listLeaks(context: UsageContext): Leaks[] {
  return runnersIn(context).map((runner) => {
    const ways = waysOut(runner.holder, { connection: "none", open: [] }, trackerOf(context.code, runner));
    // `await using` releases the runner, and commits what is open: wrongly, if that is because of an error.
    const isDisposed = runner.variable.mode === "using";
    return {
      runner,
      unreleased: ways.filter(({ state }) => state.connection === "held" && !isDisposed),
      unended: ways.filter(({ state, how }) => state.open?.length && (!isDisposed || how === "throw")),
    };
  });
}

function trackerOf(code: Code, runner: Runner): Tracker<RunnerState> {
  const { events, variable } = runner;
  const isRunner = (node: CodeNode): boolean => node.kind === "name" && node.variable === variable;
  // Who releases in a `finally` does not expect a borrower to.
  const keepsOwning = nodesOf(runner, "release").some(isInFinalizer);

  function after(node: CodeNode, state: RunnerState): RunnerState {
    const event = events.get(node);
    const { connection, open } = state;
    if (event === "make") return { connection: "made", open: [] };
    if (!event || connection === "none") return state;
    const used = connection === "made" ? "held" : connection;
    switch (event) {
      case "use":
        return { ...state, connection: used };
      case "start":
        return { connection: used, open: open && open.length < deepestSavepoint ? [...open, node] : undefined };
      case "commit":
      case "rollback":
        return { connection, open: open?.slice(0, -1) };
      case "release":
        return { connection: "released", open, releasedBy: open?.length ? node : undefined };
      case "lend":
        return { connection: keepsOwning ? connection : "unknown", open: open?.length === 0 ? open : undefined };
      case "close":
        return { connection: "unknown" };
    }
  }

  function mayThrow(node: CodeNode): boolean {
    const call = node.kind === "await" ? node.value : undefined;
    if (call?.kind !== "call") return false;
    const name = call.callee.kind === "member" || call.callee.kind === "name" ? call.callee.name : "";
    // TypeORM's own manual connects and starts before its `try`, and rolls back unguarded.
    if (/^(connect|startTransaction|rollbackTransaction|release)$/.test(name) && events.has(call)) return false;
    if (/^(catch|allSettled|resolve|sleep|delay|wait|setTimeout)$/.test(name)) return false;
    return events.has(call) || !ancestorsOf(node).some((each) => isCleanUp(each) && !isInside(runner.made.call, each));
  }

  function decide(test: CodeNode, { connection, open }: RunnerState): boolean | undefined {
    if (isRunner(test)) return connection !== "none";
    if (test.kind !== "member" || !isRunner(test.of)) return undefined;
    if (test.name === "isReleased") return connection === "unknown" ? undefined : connection === "released";
    return test.name === "isTransactionActive" ? open && open.length > 0 : undefined;
  }

  const doubts = new Map<CodeNode, Set<RunnerEvent>>();
  function entering(fork: CodeNode, state: RunnerState): RunnerState {
    if (!doubts.has(fork)) doubts.set(fork, eventsInDoubt(code, runner, fork));
    const doubted = doubts.get(fork)!;
    const hasAny = (...some: RunnerEvent[]): boolean => some.some((event) => doubted.has(event));
    return {
      ...state,
      connection: hasAny("release", "close") ? "unknown" : state.connection,
      open: hasAny("start", "commit", "rollback", "close") ? undefined : state.open,
    };
  }

  const keyOf = ({ connection, open, releasedBy }: RunnerState): string =>
    `${connection} ${open?.map(({ at }) => at.start).join()} ${releasedBy?.at.start}`;
  return { keyOf, after, mayThrow, decide, entering };
}

export function isInFinalizer(node: CodeNode): boolean {
  return ancestorsOf(node).some((each) => each.parent?.kind === "try" && each.parent.finalizer === each);
}

function isCleanUp(node: CodeNode): boolean {
  return node.parent?.kind === "try" && node !== node.parent.block;
}

/** The events in a branching that may well be arranged to happen just when they must, as by a flag. */
function eventsInDoubt(code: Code, { events, holder, variable }: Runner, fork: CodeNode): Set<RunnerEvent> {
  const inside = [...events].filter(([node, event]) => event !== "use" && isInside(node, fork));
  const all = new Set(inside.map(([, event]) => event));
  if (all.size === 0 || all.has("make")) return new Set();
  if (fork.kind === "loop") return all.has("start") || all.has("lend") ? new Set() : all;
  if (fork.kind !== "if") return fork.kind === "switch" ? new Set() : all;

  const isOnlyInExits = inside.every(([node]) =>
    [fork.then, fork.otherwise].some((it) => isInside(node, it) && leaves(it)),
  );
  const tested = nodesIn(fork.test);
  const asksRunner = tested.some((node) => node.kind === "name" && node.variable === variable);
  if (isOnlyInExits && !asksRunner) return new Set();
  const hasFlag = tested.some((node) => node.kind === "name" && Boolean(node.variable?.writes.length));
  const subjectOf = (test: CodeNode): string => textAt(code, test.at).replace(/^!|\s*[!=<>].*/gs, "");
  const isRepeated = nodesIn(holder).some(
    (other) => other !== fork && other.kind === "if" && subjectOf(other.test) === subjectOf(fork.test),
  );
  return asksRunner || hasFlag || isRepeated || fork.parent?.kind === "if" ? all : new Set();
}
