/** Names and chains of members, told by what they refer to: after `const { id } = dto`, `id` is `dto.id`. */
import type { CodeNode, CodeOf, Variable } from "../model/code";
import { soleValueOf } from "./tree";

export interface Reference {
  root: Variable | "this";
  keys: string[];
}

const mostAliases = 16;

/** What a variable stands for all its life. For one in a pattern it is a chain of members that is in no tree. */
export function meaningOf(variable: Variable): CodeNode | undefined {
  const { declaration, path, writes, mode, at, fallback } = variable;
  if (path.length === 0) return soleValueOf(variable);
  if (declaration.kind !== "declaration" || mode === "parameter" || writes.length > 0 || fallback) return undefined;
  return path.reduce<CodeNode | undefined>(
    (of, name) =>
      of && name !== undefined ? { kind: "member", of, name, at, nameAt: at, optional: false } : undefined,
    declaration.value,
  );
}

export function referenceOf(node: CodeNode, depth = 0): Reference | undefined {
  if (node.kind === "this") return { root: "this", keys: [] };
  if (node.kind === "member") {
    const outer = referenceOf(node.of, depth);
    return outer && { root: outer.root, keys: [...outer.keys, node.name] };
  }
  if (node.kind !== "name" || !node.variable) return undefined;
  const meaning = depth < mostAliases ? meaningOf(node.variable) : undefined;
  return (meaning && referenceOf(meaning, depth + 1)) ?? { root: node.variable, keys: [] };
}

/** Whether one is the other, or a member of it at any depth. */
export function startsWith(reference: Reference, start: Reference): boolean {
  return reference.root === start.root && start.keys.every((key, index) => key === reference.keys[index]);
}

/** The members of a chain, the last first. */
export function linksOf(node: CodeNode): CodeOf<"member">[] {
  return node.kind === "member" ? [node, ...linksOf(node.of)] : [];
}

export function isAssigned(node: CodeNode): boolean {
  let target = node;
  while (target.parent && ["array", "object", "entry", "spread"].includes(target.parent.kind)) target = target.parent;
  return target.parent?.kind === "assign" && target.parent.target === target;
}

/** A call that only shows its arguments, and so neither checks nor changes them. */
export function onlyShows(call: CodeNode): boolean {
  if (call.kind !== "call" || call.callee.kind !== "member") return false;
  const { of } = call.callee;
  return (of.kind === "name" || of.kind === "member") && /^(console|JSON|_?log(ger)?)$/i.test(of.name);
}
