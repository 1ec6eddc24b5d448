/** Follows what a query gives through variables, patterns, loops and callbacks, and notes what is done with it. */
import { alwaysPrecedes, loopsAround, mayPrecede } from "../../../../flow/order";
import { isAssigned, onlyShows } from "../../../../flow/references";
import { around, methodCallOn } from "../../../../flow/tree";
import type { Call, CodeNode, CodeOf, Variable } from "../../../../model/code";
import { isToMany, type Property, type RelationProperty } from "../../../../model/entity";
import type { Span } from "../../../../model/span";
import type { Mapped, UsageContext } from "../../../usage";
import { ormCallOf } from "../calls";
import { lookUp, scopeOf, scopeWithin, type Scope } from "../finds/lookup";
import { dotted, isLazy, type Load, type Wanted } from "./load";

/** An entity of the result, or an embedded of one. `holders` are the entities that lead to it. */
interface Row {
  kind: "row";
  scope: Scope;
  through: RelationProperty[];
  holders: Mapped[];
}

type Held =
  | Row
  | { kind: "list"; of: Held }
  /** A list of which only one place is followed. */
  | { kind: "tuple"; index: number; of: Held }
  | { kind: "promise"; of: Held; lazy?: Read };

export interface Read extends Wanted<Property> {
  /** The member, or the declaration with the pattern. */
  node: CodeNode;
  at: Span;
  holders: Mapped[];
}

/** A place where the property at `path` may be set. With `below`, it is anything within it. */
export interface Change {
  node: CodeNode;
  path: string;
  below: boolean;
}

export interface Trace {
  reads: Read[];
  changes: Change[];
  /** The reads of lazy relations that are taken for what they promise. */
  unawaited: Read[];
}

const visitsItems = /^(forEach|map|flatMap|filter|find|findLast|findIndex|findLastIndex|some|every)$/;
const keepsItems = /^(filter|slice|sort|toSorted|reverse|toReversed|values)$/;
const givesItem = /^(find|findLast|at|pop|shift)$/;

export function traceOf(context: UsageContext, load: Load): Trace {
  const trace: Trace = { reads: [], changes: [], unawaited: [] };
  const seen = new Set<CodeNode>();

  function escape(node: CodeNode, held: Held): void {
    if (held.kind !== "row") return escape(node, held.of);
    trace.changes.push({ node, path: pathWithin(held, "").replace(/\.$/, ""), below: true });
  }

  /** What a member, or a place in a pattern, gives. */
  function step(held: Held, name: string, node: CodeNode, at: Span): Held | undefined {
    if (held.kind === "promise") return void misuse(held);
    if (held.kind === "tuple") return name === String(held.index) ? held.of : undefined;
    if (held.kind === "list") return /^\d+$/.test(name) ? held.of : undefined;
    const { scope, through, holders } = held;
    const found = lookUp(scope, name);
    if (found.kind === "embedded") return { ...held, scope: scopeWithin(context, scope, found)! };
    if (found.kind !== "column" && found.kind !== "relation") return undefined;
    const read = { node, at, property: found.property, through, holders, mapped: scope.mapped };
    trace.reads.push(read);
    const inner = scopeWithin(context, scope, found);
    if (found.kind === "column" || !inner) return undefined;
    const row: Row = {
      kind: "row",
      scope: inner,
      through: [...through, found.property],
      holders: [...holders, inner.mapped],
    };
    const related: Held = isToMany(found.property) ? { kind: "list", of: row } : row;
    const lazy = isLazy(found.property);
    return lazy ? { kind: "promise", of: related, lazy: read } : lazy === false ? related : undefined;
  }

  function misuse(held: Held): void {
    if (held.kind === "promise" && held.lazy && !trace.unawaited.includes(held.lazy)) trace.unawaited.push(held.lazy);
  }

  function value(node: CodeNode, held: Held): void {
    const parent = node.parent!;
    if (seen.has(node)) return;
    seen.add(node);
    switch (parent.kind) {
      case "await":
        return value(parent, held.kind === "promise" ? held.of : held);
      case "member":
        return member(parent, held);
      case "index":
        if (parent.of !== node) return;
        misuse(held);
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
        if (!/^for\s+await/.test(context.code.text.slice(parent.at.start, parent.at.start + 16))) misuse(held);
        if (parent.over !== node) return;
        const isFollowed = held.kind === "list" && head?.kind === "declarations";
        return isFollowed ? declared(head.list[0]!, held.of) : escape(node, held);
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
        // A copy of an object shares only what is within it, and what is read of the copy is not followed.
        return parent.parent?.kind === "object" && held.kind === "row" ? undefined : escape(node, held);
      case "array":
        return inPromiseAll(node, parent, held);
      case "call":
        return onlyShows(parent) || loadsNothing(context, parent) ? undefined : escape(parent, held);
      default:
        return escape(node, held);
    }
  }

  function inPromiseAll(node: CodeNode, list: CodeOf<"array">, held: Held): void {
    const callee = list.parent?.kind === "call" ? list.parent.callee : undefined;
    const isAll = callee?.kind === "member" && callee.name === "all" && callee.of.kind === "name";
    if (!isAll || list.items.some(({ kind }) => kind === "spread") || held.kind !== "promise")
      return escape(node, held);
    value(list.parent!, { kind: "promise", of: { kind: "tuple", index: list.items.indexOf(node), of: held.of } });
  }

  function member(node: CodeOf<"member">, held: Held): void {
    const call = methodCallOn(node.of);
    if (call) return method(call, node.name, held);
    const isDeleted = node.parent?.kind === "unary" && node.parent.operator === "delete";
    if (held.kind === "row" && (isAssigned(node) || isDeleted))
      return void trace.changes.push({ node: node.parent!, path: pathWithin(held, node.name), below: false });
    const inner = step(held, node.name, node, node.nameAt);
    if (inner) value(node, inner);
  }

  function method(call: Call, name: string, held: Held): void {
    const enter = (given: Held, ...places: number[]): void => {
      const [callback] = call.args;
      if (callback?.kind !== "function") return callback && escape(call, given);
      for (const parameter of places.flatMap((place) => callback.parameters[place] ?? [])) declared(parameter, given);
    };
    if (held.kind === "promise") {
      if (name === "then") enter(held.of, 0);
      else if (name !== "catch" && name !== "finally") misuse(held);
      return;
    }
    if (held.kind !== "list") return loadsNothing(context, call) ? undefined : escape(call, held);
    if (visitsItems.test(name)) enter(held.of, 0);
    else if (name === "sort" || name === "toSorted") enter(held.of, 0, 1);
    else if (name === "reduce" || name === "reduceRight") enter(held.of, 1);
    else if (!keepsItems.test(name) && !givesItem.test(name) && !/^(includes|indexOf)$/.test(name)) escape(call, held);
    if (keepsItems.test(name)) value(call, held);
    else if (givesItem.test(name)) value(call, held.of);
  }

  function declared(declaration: CodeOf<"declaration">, whole: Held): void {
    if (declaration.rest) return escape(declaration, whole);
    for (const variable of declaration.variables) {
      if (variable.reads.length === 0) continue;
      let held: Held | undefined = whole;
      for (const name of variable.path) {
        if (held && name === undefined && held.kind !== "row") escape(declaration, held);
        held = held && name !== undefined ? step(held, name, declaration, variable.at) : undefined;
      }
      if (held) kept(variable, declaration, held);
    }
  }

  /** A read that may see another value is not followed, but may still change this one. */
  function kept(variable: Variable, given: CodeNode, held: Held): void {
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

  const row: Row = { kind: "row", scope: scopeOf(load.mapped), through: [], holders: [load.mapped] };
  const list: Held = { kind: "list", of: row };
  const given = { one: row, many: list, "many-and-count": { kind: "tuple", index: 0, of: list } } as const;
  value(load.call, { kind: "promise", of: given[load.gives] });
  return trace;
}

/** One of TypeORM's own calls that leaves an entity's relations and columns as they are. */
function loadsNothing(context: UsageContext, call: Call): boolean {
  const method = ormCallOf(context, call)?.method;
  return method !== undefined && method !== "merge" && method !== "reload";
}

function pathWithin({ through, scope }: Row, name: string): string {
  return dotted([...through, { path: scope.prefix + name }]);
}

/** Whether only its truth counts. */
export function isTested(node: CodeNode): boolean {
  const { parent } = node;
  if (parent?.kind === "binary") return /^(&&|\|\|)$/.test(parent.operator) && isTested(parent);
  if (parent?.kind === "unary") return parent.operator === "!";
  return (parent?.kind === "if" || parent?.kind === "conditional") && parent.test === node;
}
