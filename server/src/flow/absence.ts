/** Whether an expression may be `null` or `undefined` where it stands. Types are as declared, so this narrows them. */
import type { CodeNode, CodeOf, Variable } from "../model/code";
import { mayBe, withoutNullish, type Type } from "../model/typing";
import { mayBeGuarded } from "./guards";
import { linksOf, meaningOf, referenceOf } from "./references";
import { nodesIn, throughVariables } from "./tree";

export type Nothing = "null" | "undefined";

export interface AbsenceReader {
  typeOf(node: CodeNode): Type;
  /** Whether the compiler holds the code to `null` and `undefined` in types. */
  isStrict(): boolean;
  /** Whether a member has a value even though it is declared optional. */
  isFilled(owner: Type, name: string): boolean;
}

const deepest = 16;

export function isAlways(nothing: Nothing, node: CodeNode): boolean {
  const value = throughVariables(node);
  return value.kind === "literal" && value.value === (nothing === "null" ? null : undefined);
}

/** `use` is where the value takes effect, which may be later than where it is written. */
export function mayBeAbsent(reader: AbsenceReader, nothing: Nothing, value: CodeNode, use: CodeNode): boolean {
  /** A `?.` after it is the author's own word that it may be missing. */
  function may(wanted: Nothing, node: CodeNode, isDoubted: boolean, depth: number): boolean {
    const inner = (part: CodeNode): boolean => may(wanted, part, isDoubted, depth + 1);
    const isDeclared = (typed: CodeNode): boolean => reader.isStrict() && mayBe(reader.typeOf(typed), wanted);
    if (node.kind === "literal") return isAlways(wanted, node);
    if (node.nonNull || node.asserted || depth > deepest) return false;
    switch (node.kind) {
      case "conditional":
        return inner(node.then) || inner(node.otherwise);
      case "binary":
        return (node.operator === "??" || node.operator === "||") && inner(node.right);
      case "call":
      case "await":
        return isDoubted && isDeclared(node);
      case "name": {
        const { variable } = node;
        if (!variable || variable.writes.length > 0 || variable.fallback) return false;
        const meaning = meaningOf(variable);
        const isOpen = meaning ? inner(meaning) : isBareParameter(variable) && isDeclared(node);
        return isOpen && !mayBeGuarded(node, [value, use]);
      }
      case "member": {
        const isCutShort = ({ optional, of }: CodeOf<"member">): boolean =>
          optional && (may("null", of, true, depth + 1) || may("undefined", of, true, depth + 1));
        const isOpen =
          (wanted === "undefined" && linksOf(node).some(isCutShort)) ||
          (isDeclared(node.optional ? { ...node, optional: false, typing: undefined } : node) &&
            isAsDeclared(reader, wanted, node));
        return isOpen && !mayBeGuarded(node, [value, use]);
      }
      default:
        return false;
    }
  }
  return may(nothing, value, false, 0);
}

function isBareParameter({ mode, declaration, path }: Variable): boolean {
  if (mode !== "parameter" || declaration.kind !== "declaration") return false;
  return declaration.type !== undefined && (path.length > 0 || !declaration.value);
}

/** The type of an object that nobody annotated is put together from values that may have been narrowed. */
function isAsDeclared(reader: AbsenceReader, nothing: Nothing, member: CodeOf<"member">): boolean {
  const owner = withoutNullish(reader.typeOf(member.of));
  if (nothing === "undefined" && reader.isFilled(owner, member.name)) return false;
  const root = referenceOf(member)?.root;
  if (!root || root === "this") return root === "this";
  const { declaration, writes } = root;
  if (declaration.kind !== "declaration" || writes.length > 0 || isFiltered(declaration)) return false;
  const isWritten = declaration.value?.kind === "object" && declaration.value.entries.length > 0;
  return !isWritten && (owner.kind === "instance" || declaration.type !== undefined);
}

/** Whether a loop's or a callback's variable runs through what a `filter` has left. */
function isFiltered({ parent }: CodeOf<"declaration">): boolean {
  const user = parent?.parent;
  const callee = parent?.kind === "function" && user?.kind === "call" ? user.callee : undefined;
  const list = user?.kind === "loop" ? user.over : callee?.kind === "member" ? callee.of : undefined;
  return !!list && nodesIn(throughVariables(list)).some((node) => node.kind === "member" && node.name === "filter");
}
