/** Follows a small state along every way through a function, exceptions and `finally` included. */
import type { CodeNode, CodeOf, FunctionNode } from "../model/code";
import { partsOf } from "../model/code-parts";

export interface Tracker<State> {
  /** Ways whose states have the same key are followed as one. There must be few keys. */
  keyOf(state: State): string;
  /** The state once a node has run. */
  after(node: CodeNode, state: State): State;
  /** Whether a node may throw, besides running on. */
  mayThrow(node: CodeNode): boolean;
  /** The truth of a condition, where the state tells it. */
  decide(test: CodeNode, state: State): boolean | undefined;
  /** The state with which a loop is entered, or a branching that could not be decided. */
  entering(fork: CodeNode, state: State): State;
}

export interface Way<State> {
  state: State;
  how: "on" | "return" | "throw" | "break" | "continue";
  /** The first node found to end it so. */
  cause?: CodeNode;
}

/**
 * The ways out of a function. Where syntax cannot tell whether a way is ever taken, it is left out: a loop runs at
 * least once, a `switch` has a case for each value, and a jump to a label is not followed.
 */
export function waysOut<State>({ body }: FunctionNode, first: State, tracker: Tracker<State>): Way<State>[] {
  type Ways = Way<State>[];
  const on = (state: State): Way<State> => ({ state, how: "on" });

  function distinct(ways: Ways): Ways {
    if (ways.length < 2) return ways;
    const byKey = new Map<string, Way<State>>();
    for (const way of ways) {
      const key = `${way.how} ${tracker.keyOf(way.state)}`;
      if (!byKey.has(key)) byKey.set(key, way);
    }
    return [...byKey.values()];
  }

  function then(ways: Ways, next: (state: State) => Ways): Ways {
    return distinct(ways.flatMap((way) => (way.how === "on" ? next(way.state) : [way])));
  }

  function runAll(nodes: CodeNode[], state: State): Ways {
    return nodes.reduce((ways, node) => then(ways, (each) => run(node, each)), [on(state)]);
  }

  function run(node: CodeNode | undefined, state: State): Ways {
    if (!node) return [on(state)];
    switch (node.kind) {
      case "function":
      case "class":
        return [on(tracker.after(node, state))];
      case "if":
      case "conditional":
        return branch(node, node.test, node.then, node.otherwise, state);
      case "binary":
        if (node.operator === "&&") return branch(node, node.left, node.right, undefined, state);
        if (node.operator === "||") return branch(node, node.left, undefined, node.right, state);
        break;
      case "return":
      case "throw":
        return then(run(node.value, state), (each) => [{ state: each, how: node.kind, cause: node }]);
      case "jump":
        return node.label ? [] : [{ state, how: node.word }];
      case "loop":
        return then(runAll(node.over ? [node.over] : [], state), (each) => runLoop(node, each));
      case "switch":
        return then(run(node.value, state), (each) => runSwitch(node, each));
      case "try":
        return runTry(node, state);
    }
    return then(runAll(partsOf(node), state), (before) => {
      const next = tracker.after(node, before);
      return tracker.mayThrow(node) ? [on(next), { state: next, how: "throw", cause: node }] : [on(next)];
    });
  }

  function truthOf(test: CodeNode, state: State): boolean | undefined {
    if (test.kind === "literal") return Boolean(test.value);
    if (test.kind === "unary" && test.operator === "!") {
      const inner = truthOf(test.value, state);
      return inner === undefined ? undefined : !inner;
    }
    if (test.kind !== "binary" || (test.operator !== "&&" && test.operator !== "||"))
      return tracker.decide(test, state);
    const deciding = test.operator === "||";
    const sides = [truthOf(test.left, state), truthOf(test.right, state)];
    return sides.includes(deciding) ? deciding : sides.includes(undefined) ? undefined : !deciding;
  }

  function branch(fork: CodeNode, test: CodeNode, yes?: CodeNode, no?: CodeNode, before = first): Ways {
    return then(run(test, before), (state) => {
      const truth = truthOf(test, state);
      if (truth !== undefined) return run(truth ? yes : no, state);
      return [yes, no].flatMap((part) => run(part, tracker.entering(fork, state)));
    });
  }

  function runLoop(loop: CodeOf<"loop">, before: State): Ways {
    const isEndless = !loop.over && loop.head.every((part) => part.kind === "literal" && part.value);
    const [waiting, seen, out] = [[tracker.entering(loop, before)], new Set<string>(), [] as Ways];
    for (const state of waiting) {
      if (seen.has(tracker.keyOf(state))) continue;
      seen.add(tracker.keyOf(state));
      for (const way of runAll([...loop.head, loop.body], state)) {
        const goesRound = way.how === "on" || way.how === "continue";
        if (goesRound) waiting.push(way.state);
        if (!goesRound || !isEndless) out.push(goesRound || way.how === "break" ? on(way.state) : way);
      }
    }
    return out;
  }

  function runSwitch(node: CodeOf<"switch">, before: State): Ways {
    const entry = on(tracker.entering(node, before));
    return node.cases
      .reduce<Ways>((ways, each) => then(distinct([...ways, entry]), (state) => run(each, state)), [])
      .map((way) => (way.how === "break" ? on(way.state) : way));
  }

  function runTry({ block, handler, finalizer }: CodeOf<"try">, state: State): Ways {
    const caught = run(block, state).flatMap((way) => (way.how === "throw" && handler ? run(handler, way.state) : way));
    return distinct(caught).flatMap((way) =>
      then(run(finalizer, way.state), (each) => [{ state: each, how: way.how, cause: way.cause }]),
    );
  }

  return distinct(run(body, first));
}
