/** Whether earlier code may have made sure that a value is there. In doubt it has. */
import { attached } from "../model/attached";
import type { CodeNode } from "../model/code";
import { alwaysPrecedes } from "./order";
import { isAssigned, linksOf, onlyShows, referenceOf, startsWith, type Reference } from "./references";
import { ancestorsOf, isInside, nodesIn } from "./tree";

interface Mention {
  node: CodeNode;
  reference: Reference;
}

const mentionsIn = attached((scope: CodeNode): Map<Reference["root"], Mention[]> => {
  const mentions = new Map<Reference["root"], Mention[]>();
  for (const node of nodesIn(scope)) {
    const reference = node.parent?.kind === "member" ? undefined : referenceOf(node);
    if (!reference) continue;
    if (!mentions.has(reference.root)) mentions.set(reference.root, []);
    mentions.get(reference.root)!.push({ node, reference });
  }
  return mentions;
});

/** The whole chains in the outermost function around a place. */
function mentionsAround(place: CodeNode, root: Reference["root"]): Mention[] {
  const outer = ancestorsOf(place);
  return mentionsIn(outer.findLast(({ kind }) => kind === "function") ?? outer.at(-1)!).get(root) ?? [];
}

/** `places` are where the value is taken and where it is used. A guard of either counts. */
export function mayBeGuarded(value: CodeNode, places: CodeNode[]): boolean {
  const wanted = referenceOf(value);
  if (!wanted) return false;
  const end = Math.max(...places.map(({ at }) => at.end));
  const mentions = new Set(places.flatMap((place) => mentionsAround(place, wanted.root)));
  return [...mentions].some(({ node, reference }) => {
    if (node.at.end > end || isInside(value, node)) return false;
    if (startsWith(reference, wanted)) {
      const link = linksOf(node)[reference.keys.length - wanted.keys.length - 1];
      return (link !== undefined && !link.optional) || isAssigned(node) || decides(node, places);
    }
    const { parent } = node;
    const isCallee = parent?.kind === "call" && parent.callee === node;
    const holder = isCallee ? { root: reference.root, keys: reference.keys.slice(0, -1) } : reference;
    if (!startsWith(wanted, holder) || places.some((place) => isInside(place, parent))) return false;
    const isExamined = parent?.kind === "call" || (parent?.kind === "binary" && /^in/.test(parent.operator));
    return isAssigned(node) || (isExamined && decides(node, places));
  });
}

const passesOn = new Set<CodeNode["kind"]>(["unary", "binary", "call", "await", "member", "array"]);

/** Whether what becomes of a mention may decide if the places are reached. */
function decides(mention: CodeNode, places: CodeNode[]): boolean {
  const holdsPlace = (node: CodeNode): boolean => places.some((place) => isInside(place, node));
  let test = mention;
  while (test.parent && passesOn.has(test.parent.kind)) {
    test = test.parent;
    if (onlyShows(test)) return false;
    if (holdsPlace(test)) return test.kind === "binary";
  }
  const { parent } = test;
  switch (parent?.kind) {
    case "if":
      return holdsPlace(parent) || parent.otherwise !== undefined || !holdsOnlyIfThere(test, mention);
    case "conditional":
      return parent.test === test && (holdsPlace(parent) || test !== mention);
    case "loop":
    case "switch":
    case "case":
      return true;
    case "statement":
      return test !== mention && places.some((place) => alwaysPrecedes(test, place));
    case "declaration":
    case "assign":
      return test !== mention;
    default:
      return false;
  }
}

/** Such a test lets a missing value pass by. */
function holdsOnlyIfThere(test: CodeNode, mention: CodeNode): boolean {
  if (test.kind !== "binary") return test === mention;
  if (test.operator === "&&") return holdsOnlyIfThere(test.left, mention) || holdsOnlyIfThere(test.right, mention);
  const isNothing = test.right.kind === "literal" && (test.right.value ?? undefined) === undefined;
  return /^!==?$/.test(test.operator) && test.left === mention && isNothing;
}
