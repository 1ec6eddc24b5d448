/** The objects and lists that an argument may be, as far as they are written out in the file. */
import type { CodeNode, CodeOf } from "../model/code";
import { longestWay, soleValueOf } from "./tree";

export type Entry = CodeOf<"entry"> & { key: string };

export interface LiteralReader {
  /** Follows variables, but not one through which its object may be changed. */
  literalOf: (node: CodeNode) => CodeNode;
  /** Each side of a choice. */
  choicesOf: (node: CodeNode) => CodeNode[];
  /** The entries that an object may have, with those that are spread into it. */
  entriesOf: (node: CodeNode) => Entry[];
  /** The items that a list may have, with those that are spread into it. */
  itemsOf: (node: CodeNode) => CodeNode[];
  /** Whether something after an entry may take its place. */
  mayBeOverridden: (entry: Entry) => boolean;
}

const deepest = 16;

/** `isHarmless` tells the methods that leave what they are given as it is. */
export function literalReader(isHarmless: (method: string) => boolean): LiteralReader {
  function literalOf(node: CodeNode, depth = 0): CodeNode {
    const variable = node.kind === "name" && depth < deepest ? node.variable : undefined;
    const value = variable && soleValueOf(variable);
    return value && variable.reads.every((read) => read === node || isOnlyRead(read))
      ? literalOf(value, depth + 1)
      : node;
  }

  function isOnlyRead({ parent }: CodeNode): boolean {
    if (parent?.kind === "call") return parent.callee.kind === "member" && isHarmless(parent.callee.name);
    return parent?.kind === "entry" || parent?.kind === "spread";
  }

  function choicesOf(node: CodeNode, depth = 0): CodeNode[] {
    const value = literalOf(node);
    if (depth > deepest) return [];
    if (value.kind === "conditional")
      return [value.then, value.otherwise].flatMap((side) => choicesOf(side, depth + 1));
    if (value.kind !== "binary" || !/^(&&|\|\||\?\?)$/.test(value.operator)) return [value];
    return (value.operator === "&&" ? [value.right] : [value.left, value.right]).flatMap((side) =>
      choicesOf(side, depth + 1),
    );
  }

  function entriesOf(node: CodeNode, seen = new Set<CodeNode>(), depth = 0): Entry[] {
    return choicesOf(node).flatMap((value) => {
      if (value.kind !== "object" || seen.has(value) || depth >= longestWay) return [];
      seen.add(value);
      return value.entries.flatMap((entry) =>
        entry.kind === "spread"
          ? entriesOf(entry.value, seen, depth + 1)
          : entry.key === undefined
            ? []
            : [entry as Entry],
      );
    });
  }

  function itemsOf(node: CodeNode, seen = new Set<CodeNode>(), depth = 0): CodeNode[] {
    return choicesOf(node).flatMap((value) => {
      if (value.kind !== "array" || seen.has(value) || depth >= longestWay) return [];
      seen.add(value);
      return value.items.flatMap((item) => (item.kind === "spread" ? itemsOf(item.value, seen, depth + 1) : [item]));
    });
  }

  function mayBeOverridden(entry: Entry): boolean {
    const { entries, parent } = entry.parent as CodeOf<"object">;
    const mayHave = (other: CodeNode): boolean => {
      if (other.kind === "entry") return other.key === undefined || other.key === entry.key;
      if (other.kind === "spread") return choicesOf(other.value).some(mayHave);
      return other.kind === "object" ? other.entries.some((each) => each.kind === "spread" || mayHave(each)) : true;
    };
    const outer = parent?.kind === "spread" && parent.parent?.kind === "object" ? parent.parent.entries : [];
    return [...entries, ...outer].some((other) => other.at.start > entry.at.start && mayHave(other));
  }

  return { literalOf, choicesOf, entriesOf, itemsOf, mayBeOverridden };
}
