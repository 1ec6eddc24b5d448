/** The strings that a builder's steps are given, and what each is to TypeORM. */
import { builtText, isText, type BuiltText } from "../../../../flow/text";
import { longestWay, returnedBy, throughVariables } from "../../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { itemsOf } from "./aliases";
import type { Builder, Step } from "./builder";
import { callbackOf } from "./follow";
import { conditionMethod, havingMethod, joinArgumentsOf, orderMethod, selectMethod } from "./methods";
import { readSql, type Sql } from "../../../../flow/sql";

/**
 * The first four are SQL. A `relation` is the `alias.relation` of a join, a `mapping` the `alias.member` that one
 * fills, and a `property` a path of the main entity.
 */
export type Role = "condition" | "selection" | "order" | "expression" | "relation" | "mapping" | "property";

export interface Fragment {
  step: Step;
  role: Role;
  node: CodeNode;
  built: BuiltText;
  sql: Sql;
  /** False for a string that only goes into the making of the argument, such as one that a helper is given. */
  sure: boolean;
}

const fragmentsByStep = (): Map<Step, Fragment[]> => new Map();

export function fragmentsOf(context: UsageContext, { steps }: Pick<Builder, "steps">): Fragment[] {
  const known = context.once(fragmentsByStep);
  return steps.flatMap((step) => {
    if (!known.has(step)) known.set(step, readStep(context, step));
    return known.get(step)!;
  });
}

export function isSql({ role }: Fragment): boolean {
  return role !== "relation" && role !== "mapping" && role !== "property";
}

function readStep(context: UsageContext, step: Step): Fragment[] {
  const found: Fragment[] = [];
  const seen = new Set<CodeNode>();
  function read(node: CodeNode, role: Role, sure: boolean, depth = 0): void {
    if (seen.has(node) || node.kind === "literal") return;
    seen.add(node);
    const given = throughVariables(node);
    const goesOn = depth < longestWay;
    if (given.kind === "conditional" && goesOn)
      return [given.then, given.otherwise].forEach((each) => read(each, role, sure, depth + 1));
    const built = builtText(context, node);
    const isSubquery = role === "relation" && built.text.startsWith("(");
    if (sure || built.text.length > built.holes.size)
      found.push({ step, role: isSubquery ? "expression" : role, node, built, sql: readSql(built.text), sure });
    if (goesOn) for (const part of [...built.holes.values()].flatMap(ingredientsOf)) read(part, role, false, depth + 1);
  }
  for (const [node, role] of argumentsOf(context, step)) if (node) read(node, role, true);
  return found;
}

function argumentsOf(context: UsageContext, step: Step): [CodeNode | undefined, Role][] {
  const { method, args } = step;
  const [first, second, third] = args;
  const all = (nodes: CodeNode[], role: Role): [CodeNode, Role][] => nodes.map((node) => [node, role]);
  if (!first) return [];
  const given = throughVariables(first);
  const join = joinArgumentsOf(step);
  if (join) {
    const isText = join.target && !callbackOf(context, join.target) && context.typeOf(join.target).kind !== "class";
    return [
      [join.mapsTo, "mapping"],
      [isText ? join.target : undefined, "relation"],
      [join.condition, "condition"],
    ];
  }
  if (conditionMethod.test(method) || havingMethod.test(method)) {
    if (given.kind === "function") return all(returnedBy(given), "condition");
    return given.kind === "object" || given.kind === "array" || callbackOf(context, first)
      ? []
      : [[first, "condition"]];
  }
  if (given.kind === "function") return [];
  if (selectMethod.test(method)) return all(itemsOf(first), "selection");
  if (orderMethod.test(method)) return all(given.kind === "object" ? keysOf(given) : [first], "order");
  if (/^(groupBy|addGroupBy|distinctOn)$/.test(method)) return all(itemsOf(first), "expression");
  if (method === "setLock") return third ? all(itemsOf(third), "selection") : [];
  if (method === "relation") return [[second ?? first, "property"]];
  if (method === "into") return second ? all(itemsOf(second), "property") : [];
  if (method === "returning") return given.kind === "array" ? all(given.items, "property") : [];
  if (/^loadRelation(Id|Count)AndMap$/.test(method))
    return [
      [first, "mapping"],
      [second, "relation"],
    ];
  if (/^(from|addFrom|addCommonTableExpression)$/.test(method))
    return /^\(|\s/.test(builtText(context, first).text) ? [[first, "expression"]] : [];
  const values = /^(set|update)$/.test(method) ? throughVariables(args.at(-1)!) : undefined;
  if (values?.kind !== "object") return [];
  return values.entries.flatMap(({ value }) => (value.kind === "function" ? all(returnedBy(value), "expression") : []));
}

/** Each quoted key as a string of its own. */
function keysOf({ entries }: CodeOf<"object">): CodeNode[] {
  return entries.flatMap((entry): CodeNode | [] => {
    if (entry.kind !== "entry") return entry;
    const { key, keyAt: at, computed } = entry;
    if (key === undefined || key.length === at.end - at.start) return computed ?? [];
    const pieces = [{ text: key, at: { file: at.file, start: at.start + 1, end: at.end - 1 } }];
    return computed ?? { kind: "text", at, parent: entry, pieces, holes: [] };
  });
}

/** Whether a value is a choice between strings, each of which is then a fragment. */
export function isWrittenOut(node: CodeNode): boolean {
  const choices = new Set([throughVariables(node)]);
  for (const each of choices) {
    if (choices.size > longestWay) return false;
    if (each.kind === "conditional") choices.add(throughVariables(each.then)).add(throughVariables(each.otherwise));
    else if (!isText(each)) return false;
  }
  return true;
}

/** The strings and constants that may go into a value, such as the items that a list may get. */
export function stringsIn(context: UsageContext, node: CodeNode, seen = new Set<CodeNode>(), depth = 0): CodeNode[] {
  if (seen.has(node) || depth >= longestWay) return [];
  seen.add(node);
  if (node.kind === "text" || typeof context.constantOf(node) === "string") return [node];
  return ingredientsOf(node).flatMap((part) => stringsIn(context, part, seen, depth + 1));
}

/** The expressions that a value which is not known may be made of. */
function ingredientsOf(node: CodeNode): CodeNode[] {
  switch (node.kind) {
    case "conditional":
      return [node.then, node.otherwise];
    case "binary":
      return /^(&&|\|\||\?\?|\+)$/.test(node.operator) ? [node.left, node.right] : [];
    case "array":
      return node.items;
    case "spread":
      return [node.value];
    case "function":
      return returnedBy(node);
    case "call": {
      const isListed = node.callee.kind === "member" && /^(join|map|filter|concat|trim)$/.test(node.callee.name);
      return isListed && node.callee.kind === "member" ? [node.callee.of, ...node.args] : node.args;
    }
    case "name": {
      const { declaration, writes = [], reads = [], path = [] } = node.variable ?? {};
      const initial = declaration?.kind === "declaration" && path.length === 0 ? declaration.value : undefined;
      const assigned = writes.flatMap(({ parent }) => (parent?.kind === "assign" ? parent.value : []));
      const pushed = (initial?.kind === "array" ? reads : []).flatMap(({ parent }) =>
        parent?.kind === "member" && parent.name === "push" && parent.parent?.kind === "call" ? parent.parent.args : [],
      );
      return [...(initial ? [initial] : []), ...assigned, ...pushed];
    }
    default:
      return [];
  }
}
