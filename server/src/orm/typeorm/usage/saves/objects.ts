/** The life of an object within one function: where it comes from, what is set on it, and where it goes. */
import { isAssigned, onlyShows } from "../../../../flow/references";
import { around, hasHiddenKeys, methodCallOn, returnedBy, soleValueOf } from "../../../../flow/tree";
import type { CodeNode, CodeOf, Variable } from "../../../../model/code";
import type { Span } from "../../../../model/span";
import type { Mapped, UsageContext } from "../../../usage";
import { entityNamed, ormCallOf, type OrmCall } from "../calls";
import { resultsIn } from "../results";
import type { Load } from "../results/load";

export interface Setting {
  name: string;
  /** The entry, assignment or `push`. */
  node: CodeNode;
  nameAt: Span;
  /** What it is set to, or one thing that is pushed onto it. */
  value: CodeNode;
  pushes: boolean;
}

export interface LocalObject {
  origin: CodeNode;
  /** An object literal, an instance made here, or a query's one row. */
  kind: "plain" | "made" | "loaded";
  /** Unknown for a plain one. */
  mapped?: Mapped;
  load?: Load;
  variable?: Variable;
  settings: Setting[];
  /** The members that are read, apart from those that are only pushed onto. */
  reads: CodeOf<"member">[];
  /** It has keys that are not written out. */
  hasMore: boolean;
  saves: OrmCall[];
  /** Where it is put into another object or a list. */
  placings: CodeNode[];
  /** Where it gets to other code, which may change or save it. */
  exits: CodeNode[];
}

const objectsByOrigin = (): Map<CodeNode, LocalObject | undefined> => new Map();

/** Undefined for an object that may come from elsewhere. */
export function objectAt(context: UsageContext, node: CodeNode): LocalObject | undefined {
  const variable = node.kind === "name" ? node.variable : undefined;
  const origin = variable ? soleValueOf(variable) : node;
  if (!origin) return undefined;
  const known = context.once(objectsByOrigin);
  if (!known.has(origin)) {
    const object = start(context, origin);
    if (object && variable) follow(context, Object.assign(object, { variable }), variable);
    known.set(origin, object);
  }
  return known.get(origin);
}

function start(context: UsageContext, origin: CodeNode): LocalObject | undefined {
  const blank = { origin, settings: [], reads: [], hasMore: false, saves: [], placings: [], exits: [] };
  const filled = (literal: CodeNode | undefined): Partial<LocalObject> => {
    if (literal?.kind !== "object") return { hasMore: literal !== undefined };
    const afterSpreads = literal.entries.slice(literal.entries.findLastIndex(({ kind }) => kind === "spread") + 1);
    const settings = afterSpreads.flatMap((node) =>
      node.kind === "entry" && node.key
        ? [{ name: node.key, node, nameAt: node.keyAt, value: node.value, pushes: false }]
        : [],
    );
    return { settings, hasMore: hasHiddenKeys(literal) };
  };
  if (origin.kind === "object") return { kind: "plain", ...blank, ...filled(origin) };
  if (origin.kind === "new") {
    const mapped = entityNamed(context, origin.callee);
    return mapped && { kind: "made", mapped, ...blank, hasMore: origin.args.length > 0 };
  }
  if (origin.kind === "await") {
    const load = context.once(loadsByCall).get(origin.value);
    return load?.gives === "one" ? { kind: "loaded", mapped: load.mapped, load, ...blank } : undefined;
  }
  const isCreate = origin.kind === "call" && origin.callee.kind === "member" && origin.callee.name === "create";
  const { mapped, args = [] } = (isCreate && ormCallOf(context, origin)) || {};
  return mapped && (!args[0] || args[0].kind === "object")
    ? { kind: "made", mapped, ...blank, ...filled(args[0]) }
    : undefined;
}

function loadsByCall(context: UsageContext): Map<CodeNode, Load> {
  return new Map(resultsIn(context).map(({ load }) => [load.call, load]));
}

function follow(context: UsageContext, object: LocalObject, variable: Variable): void {
  const home = around(variable.declaration, "function");
  if (variable.exported || !home) object.exits.push(variable.declaration);
  for (const read of variable.reads) {
    const parent = read.parent!;
    const holder = parent.kind === "array" ? parent.parent! : parent;
    const call = methodCallOn(read) ?? (holder.kind === "call" ? holder : undefined);
    const source = call && ormCallOf(context, call);
    if (source?.method === "save") object.saves.push(source);
    else if (parent.kind === "member" && !call) useMember(object, parent);
    else if (call ? isPush(call) && call.callee !== parent : /^(entry|array|assign)$/.test(parent.kind))
      object.placings.push(read);
    else if (call ? !onlyShows(call) : !/^(if|unary|text)$/.test(parent.kind) && !isCompared(parent))
      object.exits.push(read);
  }
}

function isCompared(node: CodeNode): boolean {
  return node.kind === "binary" && /^[!=]==?$/.test(node.operator);
}

function isPush(call: CodeNode): boolean {
  return call.kind === "call" && call.callee.kind === "member" && /^(push|unshift)$/.test(call.callee.name);
}

function useMember(object: LocalObject, member: CodeOf<"member">): void {
  const { name, nameAt, parent } = member;
  const call = methodCallOn(member);
  if (parent?.kind === "assign" && parent.target === member && parent.operator === "=")
    object.settings.push({ name, nameAt, node: parent, value: parent.value, pushes: false });
  else if (call && isPush(call))
    object.settings.push(...call.args.map((value) => ({ name, nameAt, node: call, value, pushes: true })));
  else if (isAssigned(member) || (parent?.kind === "unary" && parent.operator === "delete")) object.hasMore = true;
  else object.reads.push(member);
}

/** The objects that a setting puts in a relation. */
export function relatedIn({ value, pushes }: Setting): CodeNode[] {
  if (pushes) return [value];
  const isMap = value.kind === "call" && value.callee.kind === "member" && value.callee.name === "map";
  if (isMap && value.args[0]?.kind === "function" && !value.args[0].async) return returnedBy(value.args[0]);
  return value.kind === "array" ? value.items : [value];
}
