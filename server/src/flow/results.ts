/** How a read of a query's result stands to the code around it. */
import type { Call, CodeNode } from "../model/code";
import { loopsAround, mayPrecede } from "./order";
import { ancestorsOf, isInside, throughVariables } from "./tree";

/** Whether only its truth counts. */
export function isTested(node: CodeNode): boolean {
  const { parent } = node;
  if (parent?.kind === "binary") return /^(&&|\|\|)$/.test(parent.operator) && isTested(parent);
  if (parent?.kind === "unary") return parent.operator === "!";
  return (parent?.kind === "if" || parent?.kind === "conditional") && parent.test === node;
}

/** Whether a place may run between a query and a read of its result. */
export function mayComeBetween(node: CodeNode, query: Call, read: CodeNode): boolean {
  if (isDeferred(node, query) || isDeferred(read, query)) return true;
  return mayPrecede(node, read) || loopsAround(read, query).some((loop) => isInside(node, loop) && !walks(loop, query));
}

/** Whether the code is ready for it to be missing. */
export function isAsked({ parent }: CodeNode): boolean {
  if (parent?.kind === "member") return parent.optional;
  return parent !== undefined && /^(if|conditional|binary|unary)$/.test(parent.kind);
}

/** A loop over the result itself comes to each row once. */
function walks(loop: CodeNode, call: CodeNode): boolean {
  const over = loop.kind === "loop" && loop.over ? throughVariables(loop.over) : undefined;
  return over !== undefined && isInside(call, over);
}

/** Whether a place is in a function that runs at some other time than where it stands. */
function isDeferred(node: CodeNode, call: CodeNode): boolean {
  return ancestorsOf(node).some(
    (each) => each.kind === "function" && !isInside(call, each) && each.parent?.kind !== "call",
  );
}
