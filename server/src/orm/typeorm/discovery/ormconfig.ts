import { parseTree, type Node, type ParseError } from "jsonc-parser";
import type { Primitive, Value } from "../../../model/facts";

/** The options of each data source in an `ormconfig.json`. One that does not parse has none. */
export function readOrmconfig(file: string, text: string): Value[] {
  function valueOf(node: Node): Value {
    const at = { file, start: node.offset, end: node.offset + node.length };
    const { type, children = [] } = node;
    if (type === "array") return { kind: "array", items: children.map(valueOf), at };
    if (type !== "object") return { kind: "literal", value: node.value as Primitive, at };
    const pairs = children.map((property) => property.children as [Node, Node]);
    return { kind: "object", entries: new Map(pairs.map(([key, value]) => [String(key.value), valueOf(value)])), at };
  }
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (!tree || errors.length > 0) return [];
  return (tree.type === "array" ? (tree.children ?? []) : [tree]).filter(({ type }) => type === "object").map(valueOf);
}
