/** Which of a builder's steps may end up in one statement. */
import { mayPrecede } from "../../../flow/order";
import { ancestorsOf, around, isInside, methodCallOn, textAt } from "../../../flow/tree";
import type { Code, CodeNode } from "../../../model/code";
import type { Builder, Step } from "../../../orm/typeorm/usage/builders";
import { isChained } from "../../../orm/typeorm/usage/builders/methods";

/** The runs that make entities of the rows. */
export function entityRunsOf({ runs }: Builder): Step[] {
  return runs.filter(({ method }) => /^get(One|Many|RawAndEntities)/.test(method));
}

/** Whether one pass through the code may take all of these steps, whatever their order. */
export function mayAllRun(code: Code, steps: Step[]): boolean {
  const calls = steps.map(({ call }) => call).sort((a, b) => a.at.end - b.at.end);
  return calls.every((first, index) =>
    calls.slice(index + 1).every((second) => mayPrecede(first, second) && !exclude(code, first, second)),
  );
}

interface Claim {
  subject: string;
  /** What it equals. Without it, the claim is that it is truthy. */
  value?: string;
  holds: boolean;
}

/** Whether two nodes lie under conditions such as `if (a)` and `if (!a)`. */
function exclude(code: Code, first: CodeNode, second: CodeNode): boolean {
  const others = claimsAt(code, second);
  return claimsAt(code, first).some((a) =>
    others.some(
      (b) =>
        a.subject === b.subject &&
        (a.value === b.value ? a.holds !== b.holds : a.holds && b.holds && !!a.value && !!b.value),
    ),
  );
}

function claimsAt(code: Code, node: CodeNode): Claim[] {
  function claims(test: CodeNode, holds: boolean): Claim[] {
    if (test.kind === "unary" && test.operator === "!") return claims(test.value, !holds);
    if (test.kind === "binary" && test.operator === (holds ? "&&" : "||"))
      return [test.left, test.right].flatMap((part) => claims(part, holds));
    if (test.kind !== "binary" || !/^[=!]==?$/.test(test.operator)) return [{ subject: textAt(code, test.at), holds }];
    const [subject, value] = [textAt(code, test.left.at), textAt(code, test.right.at)];
    return [{ subject, value, holds: holds === test.operator.startsWith("=") }];
  }
  return forksAround(node).flatMap((fork) => claims(fork.test, isInside(node, fork.then)));
}

export function forksAround(node: CodeNode): (CodeNode & { kind: "if" | "conditional" })[] {
  return ancestorsOf(node).flatMap((each) =>
    (each.kind === "if" || each.kind === "conditional") && !isInside(node, each.test) ? [each] : [],
  );
}

/** Where the builder is run, copied or handed on, so that its state at that point counts. */
function readingsOf({ nodes }: Builder): CodeNode[] {
  return [...nodes].flatMap((node) => {
    const call = methodCallOn(node);
    if (call) return isChained(call.callee.name) || call.callee.name === "subQuery" ? [] : [call];
    return node.parent?.kind === "call" || node.parent?.kind === "new" ? [node.parent] : [];
  });
}

export function isReadBetween(builder: Builder, first: Step, second: Step): boolean {
  const isBetween = (node: CodeNode): boolean =>
    mayPrecede(first.call, node) && mayPrecede(node, second.call) && node !== builder.origin;
  const source = builder.clonedFrom;
  return readingsOf(builder).some(isBetween) || (source?.runs.some(({ call }) => isBetween(call)) ?? false);
}

/** The loop, or the callback of `forEach` or `map`, that takes a step again and again on one builder that waits. */
export function repetitionOf(builder: Builder, { call }: Step): CodeNode | undefined {
  const repeats = (node: CodeNode): boolean => {
    if (node.kind === "loop") return isInside(call, node.body);
    const callee = node.kind === "function" && node.parent?.kind === "call" ? node.parent.callee : undefined;
    return callee?.kind === "member" && /^(forEach|map)$/.test(callee.name);
  };
  const loop = ancestorsOf(call).find(repeats);
  if (!loop || isInside(builder.origin, loop) || readingsOf(builder).some((node) => isInside(node, loop))) return;
  const isOnce = ancestorsOf(call).some(
    (node) => node.kind === "block" && isInside(node, loop) && node.statements.some(endsLoop),
  );
  return isOnce ? undefined : loop;
}

function endsLoop(node: CodeNode): boolean {
  if (node.kind === "jump") return node.word === "break";
  return node.kind === "throw" || (node.kind === "return" && around(node, "function")?.parent?.kind !== "call");
}
