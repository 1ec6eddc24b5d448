/** The objects and lists that an argument may be, as far as they are written out in the file. */
import { soleValueOf } from "../../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../../model/code";
import { listedMethods } from "../calls";

export type Entry = CodeOf<"entry"> & { key: string };

const deepest = 16;

/** Follows variables, but not one through which its object may be changed. */
export function literalOf(node: CodeNode, depth = 0): CodeNode {
  const variable = node.kind === "name" && depth < deepest ? node.variable : undefined;
  const value = variable && soleValueOf(variable);
  return value && variable.reads.every((read) => read === node || isOnlyRead(read))
    ? literalOf(value, depth + 1)
    : node;
}

function isOnlyRead({ parent }: CodeNode): boolean {
  if (parent?.kind === "call") return parent.callee.kind === "member" && listedMethods.has(parent.callee.name);
  return parent?.kind === "entry" || parent?.kind === "spread";
}

/** Each side of a choice. */
export function choicesOf(node: CodeNode, depth = 0): CodeNode[] {
  const value = literalOf(node);
  if (depth > deepest) return [];
  if (value.kind === "conditional") return [value.then, value.otherwise].flatMap((side) => choicesOf(side, depth + 1));
  if (value.kind !== "binary" || !/^(&&|\|\||\?\?)$/.test(value.operator)) return [value];
  return (value.operator === "&&" ? [value.right] : [value.left, value.right]).flatMap((side) =>
    choicesOf(side, depth + 1),
  );
}

/** The entries that an object may have, with those that are spread into it. */
export function entriesOf(node: CodeNode, seen = new Set<CodeNode>()): Entry[] {
  return choicesOf(node).flatMap((value) => {
    if (value.kind !== "object" || seen.has(value)) return [];
    seen.add(value);
    return value.entries.flatMap((entry) =>
      entry.kind === "spread" ? entriesOf(entry.value, seen) : entry.key === undefined ? [] : [entry as Entry],
    );
  });
}

/** The items that a list may have, with those that are spread into it. */
export function itemsOf(node: CodeNode, seen = new Set<CodeNode>()): CodeNode[] {
  return choicesOf(node).flatMap((value) => {
    if (value.kind !== "array" || seen.has(value)) return [];
    seen.add(value);
    return value.items.flatMap((item) => (item.kind === "spread" ? itemsOf(item.value, seen) : [item]));
  });
}

/** Whether something after an entry may take its place. */
export function mayBeOverridden(entry: Entry): boolean {
  const { entries, parent } = entry.parent as CodeOf<"object">;
  const mayHave = (other: CodeNode): boolean => {
    if (other.kind === "entry") return other.key === undefined || other.key === entry.key;
    if (other.kind === "spread") return choicesOf(other.value).some(mayHave);
    return other.kind === "object" ? other.entries.some((each) => each.kind === "spread" || mayHave(each)) : true;
  };
  const outer = parent?.kind === "spread" && parent.parent?.kind === "object" ? parent.parent.entries : [];
  return [...entries, ...outer].some((other) => other.at.start > entry.at.start && mayHave(other));
}
