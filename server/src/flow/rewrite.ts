/** Small changes to lists, objects and statements, laid out like the code around them. */
import type { SourceChange, TypeText } from "../model/change";
import type { Call, Code, CodeNode, CodeOf } from "../model/code";
import { isIdentifier } from "../model/names";
import { isOptionalPart } from "./order";
import { ancestorsOf, isInside, statementOf, textAt, wholeOf } from "./tree";

export function keyText(name: string): TypeText[number] {
  return isIdentifier(name) ? name : { literal: name };
}

export function sourceOf(code: Code, node: CodeNode): string {
  return textAt(code, wholeOf(node));
}

/** In parentheses, unless it binds as tightly as a call. */
export function operandOf(code: Code, node: CodeNode): string {
  const text = sourceOf(code, node);
  const isTight = !node.outerAt && /^(name|this|member|index|call|literal|text|array)$/.test(node.kind);
  return isTight ? text : `(${text})`;
}

export function insertAt({ file }: Code, offset: number, ...code: TypeText): SourceChange {
  return { kind: "write", at: { file, start: offset, end: offset }, code };
}

export function wrap(code: Code, node: CodeNode, before: TypeText, after: TypeText): SourceChange[] {
  const { start, end } = wholeOf(node);
  return [insertAt(code, start, ...before), insertAt(code, end, ...after)];
}

/** What parts a node from a neighbour: a new line if it has its own, and otherwise a space. */
export function gapBefore({ text }: Code, node: CodeNode): string {
  const { start } = wholeOf(node);
  const lead = text.slice(text.lastIndexOf("\n", start - 1) + 1, start);
  return lead.trim() === "" ? `\n${lead}` : " ";
}

export function append(code: Code, list: CodeOf<"object" | "array">, items: TypeText[]): SourceChange[] {
  const last = (list.kind === "object" ? list.entries : list.items).at(-1);
  if (items.length === 0) return [];
  if (last)
    return [insertAt(code, wholeOf(last).end, ...items.flatMap((item) => [",", gapBefore(code, last), ...item]))];
  const pad = list.kind === "object" ? " " : "";
  return [insertAt(code, list.at.start + 1, pad, ...joined(items), pad)];
}

export function joined(items: TypeText[]): TypeText {
  return items.flatMap((item, index) => (index > 0 ? [", ", ...item] : item));
}

/** A statement of its own ahead of the one with a node. Undefined if that may pass the node over. */
export function insertBefore(code: Code, node: CodeNode, ...statement: TypeText): SourceChange[] | undefined {
  const next = statementOf(node);
  const way = [node, ...ancestorsOf(node)].filter((each) => each !== next && isInside(each, next) && each.parent);
  if (way.some((each) => each.parent!.kind !== "block" && isOptionalPart(each))) return undefined;
  return [insertAt(code, next.at.start, ...statement, gapBefore(code, next))];
}

/** One more call in a chain, ahead of `call`, and on a line of its own if that one is. */
export function stepBefore(code: Code, { callee }: Call, ...step: TypeText): SourceChange[] | undefined {
  if (callee.kind !== "member") return undefined;
  const { end } = wholeOf(callee.of);
  const gap = /(\r?\n[ \t]*)?\??\.$/.exec(code.text.slice(end, callee.nameAt.start));
  return gap ? [insertAt(code, callee.nameAt.start, ...step, gap[1] ?? "", ".")] : undefined;
}
