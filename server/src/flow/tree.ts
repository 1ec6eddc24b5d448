/** Finding one's way in a file's code. */
import type { Call, Code, CodeNode, CodeOf, FunctionNode, Variable } from "../model/code";
import { partsOf } from "../model/code-parts";
import { contains, type Span } from "../model/span";

/**
 * How many steps in a row a value is followed. The nesting of syntax has a limit, but variables that each hold the one
 * before can lead on further than the stack does.
 */
export const longestWay = 500;

/** Nearest first, without the node itself. */
export function ancestorsOf(node: CodeNode): CodeNode[] {
  const found: CodeNode[] = [];
  for (let each = node.parent; each; each = each.parent) found.push(each);
  return found;
}

export function around<K extends CodeNode["kind"]>(node: CodeNode, kind: K): CodeOf<K> | undefined {
  let each = node.parent;
  while (each && each.kind !== kind) each = each.parent;
  return each as CodeOf<K> | undefined;
}

/** The node and all below it, each after its parts. `enters` may keep the walk out of inner functions. */
export function nodesIn(root: CodeNode, enters: (inner: FunctionNode) => boolean = () => true): CodeNode[] {
  const found: CodeNode[] = [];
  const visit = (node: CodeNode): void => {
    if (node === root || node.kind !== "function" || enters(node)) partsOf(node).forEach(visit);
    found.push(node);
  };
  visit(root);
  return found;
}

export function isInside(node: CodeNode, outer: CodeNode | undefined): boolean {
  return outer !== undefined && contains(outer.at, node.at);
}

/** The whole statement that holds a node: the one that a block or a case lists. */
export function statementOf(node: CodeNode): CodeNode {
  while (node.parent && node.parent.kind !== "block" && node.parent.kind !== "case") node = node.parent;
  return node;
}

/** The call of a method on a node: `node.name(…)`. */
export function methodCallOn(node: CodeNode): (Call & { callee: CodeOf<"member"> }) | undefined {
  const member = node.parent;
  const call = member?.kind === "member" ? member.parent : undefined;
  return call?.kind === "call" && call.callee === member ? (call as Call & { callee: CodeOf<"member"> }) : undefined;
}

/** What a function gives back, apart from its inner functions. */
export function returnedBy({ body }: FunctionNode): CodeNode[] {
  if (body?.kind !== "block") return body ? [body] : [];
  return nodesIn(body, () => false).flatMap((node) => (node.kind === "return" && node.value) || []);
}

/** The one expression that a variable ever holds. */
export function soleValueOf({ declaration, path, writes, mode }: Variable): CodeNode | undefined {
  if (mode === "function") return writes.length === 0 ? declaration : undefined;
  if (declaration.kind !== "declaration" || mode === "parameter" || path.length > 0) return undefined;
  return writes.length === 0 ? declaration.value : undefined;
}

/** Follows variables that are never assigned again. An object at the end may still be changed through them. */
export function throughVariables(node: CodeNode): CodeNode {
  const seen = new Set<CodeNode>();
  while (node.kind === "name" && node.variable && !seen.has(node)) {
    seen.add(node);
    node = soleValueOf(node.variable) ?? node;
  }
  return node;
}

/** The variable that a node's value is put in, whole: by `const x = node` or `x = node`. */
export function variableGiven(node: CodeNode): Variable | undefined {
  const { parent } = node;
  if (parent?.kind === "declaration" && parent.value === node)
    return parent.variables.find(({ path }) => path.length === 0);
  const isPlain = parent?.kind === "assign" && parent.operator === "=" && parent.value === node;
  return isPlain && parent.target.kind === "name" ? parent.target.variable : undefined;
}

export function entryOf(object: CodeOf<"object">, key: string): CodeOf<"entry"> | undefined {
  return object.entries.findLast((entry): entry is CodeOf<"entry"> => entry.kind === "entry" && entry.key === key);
}

/** Whether an object literal has keys that cannot be told: a spread, or a computed key. */
export function hasHiddenKeys(object: CodeOf<"object">): boolean {
  return object.entries.some((entry) => entry.kind === "spread" || entry.key === undefined);
}

/** With its parentheses and casts. */
export function wholeOf(node: CodeNode): Span {
  return node.outerAt ?? node.at;
}

export function textAt({ text }: Code, { start, end }: Span): string {
  return text.slice(start, end);
}

/** Whether a syntax error may have garbled the outermost function around a place. */
export function isNearFault(code: Code, at: Span): boolean {
  if (code.faults.length === 0) return false;
  const unit = code.nodes.findLast((node) => node.kind === "function" && contains(node.at, at))?.at;
  // An unclosed bracket or quote is reported at or after the end of what it swallows.
  return code.faults.some(
    ({ start }) => !unit || (start >= unit.start && code.text.slice(unit.end, start).trim() === ""),
  );
}
