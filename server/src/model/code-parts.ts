import type { CodeNode } from "./code";

/** A node's children, in the order of the text. */
export function partsOf(node: CodeNode): CodeNode[] {
  const parts = listedParts(node);
  return (parts.includes(undefined) ? parts.filter(Boolean) : parts) as CodeNode[];
}

function listedParts(node: CodeNode): (CodeNode | undefined)[] {
  switch (node.kind) {
    case "literal":
    case "name":
    case "this":
    case "super":
    case "jump":
      return [];
    case "text":
      return node.holes;
    case "member":
      return [node.of];
    case "index":
      return [node.of, node.key];
    case "call":
    case "new":
      return [node.callee, ...node.args];
    case "object":
      return node.entries;
    case "entry":
      return [node.computed, node.value];
    case "array":
      return node.items;
    case "spread":
    case "await":
    case "unary":
    case "statement":
    case "return":
    case "throw":
      return [node.value];
    case "binary":
      return [node.left, node.right];
    case "assign":
      return [node.target, node.value];
    case "conditional":
    case "if":
      return [node.test, node.then, node.otherwise];
    case "function":
      return [...node.decorators, ...node.parameters, node.body];
    case "class":
      return [...node.decorators, node.base, ...node.members];
    case "field":
      return [...node.decorators, node.value];
    case "other":
      return node.parts;
    case "block":
      return node.statements;
    case "declarations":
      return node.list;
    case "declaration":
      return [...node.decorators, ...node.defaults, node.value];
    case "loop":
      return [...node.head, node.over, node.body];
    case "switch":
      return [node.value, ...node.cases];
    case "case":
      return [node.test, ...node.statements];
    case "try":
      return [node.block, node.caught, node.handler, node.finalizer];
  }
}
