/** Follows what a query gives through variables, patterns, loops and callbacks, and tells what is done with it. */
import type { Call, Code, CodeNode, CodeOf, Variable } from "../model/code";
import type { Span } from "../model/span";
import { alwaysPrecedes, loopsAround, mayPrecede } from "./order";
import { isTested } from "./results";
import { isAssigned, onlyShows } from "./references";
import { around, longestWay, methodCallOn } from "./tree";

/** An object whose members only the caller knows. */
interface Row {
  kind: "row";
}

export type Held<R extends Row> =
  | R
  | { kind: "list"; of: Held<R> }
  /** A list of which only one place is followed. */
  | { kind: "tuple"; index: number; of: Held<R> }
  /** `misused` is called where it is taken for what it promises. */
  | { kind: "promise"; of: Held<R>; misused?: () => void };

export interface TraceHabits<R extends Row> {
  /** What a member gives. `node` is the member, or the declaration with the pattern. */
  member(row: R, name: string, node: CodeNode, at: Span): Held<R> | undefined;
  assigned(row: R, name: string, node: CodeNode): void;
  /** It goes where it is not followed. */
  escaped(row: R, node: CodeNode): void;
  /** Whether a call that is given a row, or is made on one, leaves it as it is. */
  leavesAlone(call: Call): boolean;
  /** Whether it has dealt with a call on a row. */
  method?(row: R, call: Call, name: string): boolean;
  /** What a loop or a spread finds in a row. */
  iterated?(row: R, node: CodeNode): Held<R> | undefined;
}

export interface Tracer<R extends Row> {
  value(node: CodeNode, held: Held<R>): void;
  method(call: Call, name: string, held: Held<R>): void;
}

const visitsItems = /^(forEach|map|flatMap|filter|find|findLast|findIndex|findLastIndex|some|every)$/;
const keepsItems = /^(filter|slice|sort|toSorted|reverse|toReversed|values)$/;
const givesItem = /^(find|findLast|at|pop|shift)$/;

export function createTracer<R extends Row>(code: Code, habits: TraceHabits<R>): Tracer<R> {
  const seen = new Set<CodeNode>();
  let depth = 0;

  function escape(node: CodeNode, held: Held<R>): void {
    return held.kind === "row" ? habits.escaped(held, node) : escape(node, held.of);
  }

  /** What a member, or a place in a pattern, gives. */
  function step(held: Held<R>, name: string, node: CodeNode, at: Span): Held<R> | undefined {
    if (held.kind === "promise") return void misuse(held);
    if (held.kind === "tuple") return name === String(held.index) ? held.of : undefined;
    if (held.kind === "list") return /^\d+$/.test(name) ? held.of : undefined;
    return habits.member(held, name, node, at);
  }

  function misuse(held: Held<R>): void {
    if (held.kind === "promise") held.misused?.();
  }

  function iterated(held: Held<R>, node: CodeNode): Held<R> {
    return (held.kind === "row" && habits.iterated?.(held, node)) || held;
  }

  function value(node: CodeNode, held: Held<R>): void {
    if (seen.has(node)) return;
    if (depth >= longestWay) return escape(node, held);
    seen.add(node);
    depth++;
    used(node, held);
    depth--;
  }

  function used(node: CodeNode, held: Held<R>): void {
    const parent = node.parent!;
    switch (parent.kind) {
      case "await":
        return value(parent, held.kind === "promise" ? held.of : held);
      case "member":
        return member(parent, held);
      case "index":
        if (parent.of !== node) return;
        misuse(held);
        if (held.kind === "row" && parent.key.kind === "literal" && typeof parent.key.value === "number") {
          const item = habits.member(held, String(parent.key.value), parent, parent.key.at);
          if (item) return value(parent, item);
        }
        if (held.kind === "tuple" && parent.key.kind === "literal")
          return parent.key.value === held.index ? value(parent, held.of) : undefined;
        return held.kind === "list" && !isAssigned(parent) ? value(parent, held.of) : escape(parent, held);
      case "declaration":
        return parent.value === node ? declared(parent, held) : escape(node, held);
      case "assign": {
        const variable = parent.operator === "=" && parent.target.kind === "name" && parent.target.variable;
        return variable && parent.parent?.kind === "statement" ? kept(variable, parent, held) : escape(parent, held);
      }
      case "loop": {
        const [head] = parent.head;
        if (!/^for\s+await/.test(code.text.slice(parent.at.start, parent.at.start + 16))) misuse(held);
        if (parent.over !== node) return;
        const list = iterated(held, node);
        const isFollowed = list.kind === "list" && head?.kind === "declarations";
        return isFollowed ? declared(head.list[0]!, list.of) : escape(node, held);
      }
      case "binary":
        if (
          parent.operator !== "??" &&
          parent.operator !== "||" &&
          !(parent.operator === "&&" && parent.right === node)
        )
          return misuse(held);
        if (isTested(parent)) return misuse(held);
        return parent.right.kind === "array" && parent.right.items.length === 0
          ? value(parent, held)
          : escape(node, held);
      case "conditional":
        return parent.test === node ? misuse(held) : escape(node, held);
      case "if":
      case "text":
        return misuse(held);
      case "unary":
        return parent.operator === "!" ? misuse(held) : undefined;
      case "statement":
        return;
      case "spread":
        misuse(held);
        if (parent.parent?.kind !== "object") iterated(held, node);
        // A copy of an object shares only what is within it, and what is read of the copy is not followed.
        return parent.parent?.kind === "object" && held.kind === "row" ? undefined : escape(node, held);
      case "array":
        return inPromiseAll(node, parent, held);
      case "call":
        return onlyShows(parent) || habits.leavesAlone(parent) ? undefined : escape(parent, held);
      default:
        return escape(node, held);
    }
  }

  function inPromiseAll(node: CodeNode, list: CodeOf<"array">, held: Held<R>): void {
    const callee = list.parent?.kind === "call" ? list.parent.callee : undefined;
    const isAll = callee?.kind === "member" && callee.name === "all" && callee.of.kind === "name";
    if (!isAll || list.items.some(({ kind }) => kind === "spread") || held.kind !== "promise")
      return escape(node, held);
    value(list.parent!, { kind: "promise", of: { kind: "tuple", index: list.items.indexOf(node), of: held.of } });
  }

  function member(node: CodeOf<"member">, held: Held<R>): void {
    const call = methodCallOn(node.of);
    if (call) return method(call, node.name, held);
    const isDeleted = node.parent?.kind === "unary" && node.parent.operator === "delete";
    if (held.kind === "row" && (isAssigned(node) || isDeleted)) return habits.assigned(held, node.name, node.parent!);
    const inner = step(held, node.name, node, node.nameAt);
    if (inner) value(node, inner);
  }

  function method(call: Call, name: string, held: Held<R>): void {
    const enter = (given: Held<R>, ...places: number[]): void => {
      const [callback] = call.args;
      if (callback?.kind !== "function") return callback && escape(call, given);
      for (const parameter of places.flatMap((place) => callback.parameters[place] ?? [])) declared(parameter, given);
    };
    if (held.kind === "promise") {
      if (name === "then") enter(held.of, 0);
      else if (name !== "catch" && name !== "finally") misuse(held);
      return;
    }
    if (held.kind === "row" && habits.method?.(held, call, name)) return;
    if (held.kind !== "list") return habits.leavesAlone(call) ? undefined : escape(call, held);
    if (visitsItems.test(name)) enter(held.of, 0);
    else if (name === "sort" || name === "toSorted") enter(held.of, 0, 1);
    else if (name === "reduce" || name === "reduceRight") enter(held.of, 1);
    else if (!keepsItems.test(name) && !givesItem.test(name) && !/^(includes|indexOf)$/.test(name)) escape(call, held);
    if (keepsItems.test(name)) value(call, held);
    else if (givesItem.test(name)) value(call, held.of);
  }

  function declared(declaration: CodeOf<"declaration">, whole: Held<R>): void {
    if (declaration.rest) return escape(declaration, whole);
    for (const variable of declaration.variables) {
      if (variable.reads.length === 0) continue;
      let held: Held<R> | undefined = whole;
      for (const name of variable.path) {
        if (held && name === undefined && held.kind !== "row") escape(declaration, held);
        held = held && name !== undefined ? step(held, name, declaration, variable.at) : undefined;
      }
      if (held) kept(variable, declaration, held);
    }
  }

  /** A read that may see another value is not followed, but may still change this one. */
  function kept(variable: Variable, given: CodeNode, held: Held<R>): void {
    const { declaration, writes, reads, fallback } = variable;
    const isEmpty = (node: CodeNode | undefined): boolean =>
      !node || node.kind === "literal" || (node.kind === "array" && node.items.length === 0);
    const starts = declaration.kind !== "declaration" || variable.mode === "parameter" || !isEmpty(declaration.value);
    const rivals = [...(starts ? [declaration] : []), ...writes.map(({ parent }) => parent!)].filter(
      (rival) => rival !== given,
    );
    const seesOnlyIt = (read: CodeNode): boolean =>
      alwaysPrecedes(given, read) &&
      rivals.every(
        (rival) =>
          rival === declaration ||
          (around(rival, "function") === around(given, "function") &&
            around(read, "function") === around(given, "function") &&
            !(mayPrecede(given, rival) && (mayPrecede(rival, read) || loopsAround(read, given).length > 0))),
      );
    for (const read of reads) {
      if (isEmpty(fallback) && (rivals.length === 0 || seesOnlyIt(read))) value(read, held);
      else if (read.at.start > given.at.start) escape(read, held);
    }
  }

  return { value, method };
}
