/** In which order two pieces of one function run. */
import type { CodeNode, FunctionNode } from "../model/code";
import { partsOf } from "../model/code-parts";
import { ancestorsOf, around, isInside } from "./tree";

/** Whether a part of a node may be passed over when the node runs. An inner function may never be called. */
export function isOptionalPart(part: CodeNode): boolean {
  const { parent } = part;
  switch (parent?.kind) {
    case "if":
    case "conditional":
      return part !== parent.test;
    case "binary":
      return part === parent.right && /^(&&|\|\||\?\?)$/.test(parent.operator);
    case "assign":
      return part === parent.value && /^(&&|\|\||\?\?)=$/.test(parent.operator);
    case "loop":
      return part === parent.body;
    case "switch":
      return part !== parent.value;
    case "try":
      return (
        part === parent.handler || (part === parent.block && parent.handler !== undefined && !leaves(parent.handler))
      );
    case "function":
    case "field":
      return true;
    default:
      return false;
  }
}

/** Whether a statement never runs on into the next: it returns, throws or jumps. */
export function leaves(node: CodeNode | undefined): boolean {
  switch (node?.kind) {
    case "return":
    case "throw":
    case "jump":
      return true;
    case "block":
    case "case":
      return node.statements.some(leaves);
    case "if":
      return leaves(node.then) && leaves(node.otherwise);
    case "try":
      return leaves(node.finalizer) || (leaves(node.block) && (!node.handler || leaves(node.handler)));
    default:
      return false;
  }
}

/** The node and those around it, up to but without the first that holds the other too. */
function wayUp(node: CodeNode, other: CodeNode): CodeNode[] {
  const shared = new Set([other, ...ancestorsOf(other)]);
  return [node, ...ancestorsOf(node)].filter((each) => !shared.has(each));
}

/** An expression runs after its parts, so of two in one statement the one that ends first runs first. */
function endsBefore(first: CodeNode, second: CodeNode): boolean {
  return first !== second && (first.at.end <= second.at.start || isInside(first, second));
}

/** Whether `first` has always run by the time that `second` runs. */
export function alwaysPrecedes(first: CodeNode, second: CodeNode): boolean {
  if (!endsBefore(first, second)) return false;
  const way = wayUp(first, second);
  const top = way.at(-1);
  const isCutShort = top?.parent?.kind === "try" && top === top.parent.block;
  return !isCutShort && !way.some(isOptionalPart);
}

/** Whether `second` may run after `first` in one pass. A later round of a loop does not count. */
export function mayPrecede(first: CodeNode, second: CodeNode): boolean {
  if (!endsBefore(first, second)) return false;
  const way = wayUp(first, second);
  const top = way.at(-1);
  const fork = top?.parent;
  if ((fork?.kind === "if" || fork?.kind === "conditional") && top !== fork.test) return false;
  if (fork?.kind === "try") return true;
  const inFunction = way.slice(way.findLastIndex((node) => node.kind === "function") + 1);
  return !inFunction.some((node) => leaves(node) && (node === top || !endsInJump(node)));
}

/** A `break` or `continue` leads on to the code after its loop or switch. */
function endsInJump(node: CodeNode): boolean {
  return node.kind === "jump" || partsOf(node).some((part) => leaves(part) && endsInJump(part));
}

/** The loops around a node that do not hold `outside` too. */
export function loopsAround(node: CodeNode, outside: CodeNode): CodeNode[] {
  return wayUp(node, outside).filter((each) => each.kind === "loop" && isInside(node, each.body));
}

/** The function that a node runs as a part of. An array method calls its callback at once, so that is passed over. */
export function functionRunning(node: CodeNode): FunctionNode | undefined {
  const holder = around(node, "function");
  const callee = holder?.parent?.kind === "call" ? holder.parent.callee : undefined;
  const isAtOnce = callee?.kind === "member" && /^(map|flatMap|forEach|reduce)$/.test(callee.name);
  return holder && isAtOnce ? functionRunning(holder) : holder;
}
