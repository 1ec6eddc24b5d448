/** Moves and adds whole statements in the layout that a file already has. */
import { isInside, nodesIn, wholeOf } from "./tree";
import type { SourceChange } from "../model/change";
import type { Code, CodeNode, CodeOf } from "../model/code";
import type { Span } from "../model/span";

export type Replacement = Extract<SourceChange, { kind: "replace" }>;

export function replacing(at: Span, code: string): Replacement {
  return { kind: "replace", at, code };
}

export function inserting({ file }: Span, offset: number, code: string): Replacement {
  return replacing({ file, start: offset, end: offset }, code);
}

export interface Layout {
  /** A line break, and the indentation of the node's line. */
  line: string;
  step: string;
  /** What ends a statement. */
  end: string;
}

export function layoutAt({ text }: Code, node: CodeNode): Layout {
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", node.at.start) + 1))![0];
  return {
    line: (text.includes("\r\n") ? "\r\n" : "\n") + indent,
    step: /[{(]\r?\n([ \t]+)[^\s*]/.exec(text)?.[1] ?? "  ",
    end: /;\s*$/m.test(text) ? ";" : "",
  };
}

/** The statement of a block that holds a node. */
export function statementIn(block: CodeNode | undefined, node: CodeNode): CodeNode | undefined {
  return block?.kind === "block" ? block.statements.find((each) => isInside(node, each)) : undefined;
}

/** With the white space before it. */
export function removing({ text }: Code, { file, start, end }: Span): Replacement {
  const from = text.slice(0, start).trimEnd().length;
  const followsComment = text.slice(text.lastIndexOf("\n", from - 1) + 1, from).includes("//");
  const restIsEmpty = /^[ \t]*\r?\n/.test(text.slice(end));
  return replacing({ file, start: followsComment && !restIsEmpty ? start : from, end }, "");
}

/** With its comma. Comments around it stay. */
export function removingEntry(code: Code, entry: CodeOf<"entry">): Replacement {
  const { entries, at } = entry.parent as CodeOf<"object">;
  const { start, end } = entry.at;
  const rest = code.text.slice(end, at.end);
  if (code.text.slice(at.start, start).trim() === "{" && /^[\s,]*\}$/.test(rest)) return replacing(at, "{}");
  const [toComma, gap = ""] = /^((?:\s|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*),/.exec(rest) ?? [];
  if (toComma) {
    const withComma = { ...entry.at, end: end + toComma.length };
    return gap.trim() === "" ? removing(code, withComma) : replacing(withComma, gap.trimStart());
  }
  const before = entries[entries.indexOf(entry) - 1];
  const isBare = before && code.text.slice(before.at.end, start).trim() === ",";
  return isBare ? replacing({ ...entry.at, start: before.at.end }, "") : removing(code, entry.at);
}

export interface Wrapping {
  opening: string;
  closing: string;
  /** Changes to the statements themselves. */
  within: Replacement[];
  /** A stretch that is indented enough already. */
  indented?: Span;
}

/** Puts statements one step deeper, between two pieces of code. The lines of a template keep their text. */
export function wrapping(
  code: Code,
  statements: CodeNode[],
  { opening, closing, within, indented }: Wrapping,
): Replacement {
  const [first, last] = [statements[0]!, statements.at(-1)!];
  const { line, step } = layoutAt(code, first);
  const comment = /^[ \t]*\/\/.*/.exec(code.text.slice(last.at.end))?.[0] ?? "";
  const at = { ...first.at, end: last.at.end + comment.length };
  const texts = statements.flatMap((each) => nodesIn(each)).filter(({ kind }) => kind === "text");
  const kept = [...texts.map(wholeOf), ...within.map((each) => each.at), ...(indented ? [indented] : [])];
  const indents = [...code.text.slice(at.start, at.end).matchAll(/\n(?![ \t]*\r?\n)/g)]
    .map(({ index }) => at.start + index)
    .filter((offset) => !kept.some(({ start, end }) => start <= offset && offset < end))
    .map((offset) => inserting(at, offset + 1, step));
  let [body, done] = ["", at.start];
  for (const edit of [...indents, ...within].sort((a, b) => a.at.start - b.at.start || a.at.end - b.at.end)) {
    body += code.text.slice(done, Math.max(done, edit.at.start)) + edit.code;
    done = edit.at.end;
  }
  body += code.text.slice(done, at.end);
  return replacing(at, opening + line + step + body.trim() + line + closing);
}

/** The statements from `first` to `last`, and on to the last that needs what they declare. */
export function stretchOf(block: CodeOf<"block">, first: CodeNode, last: CodeNode): CodeNode[] {
  const all = block.statements.slice(block.statements.indexOf(first));
  let end = last.at.end;
  for (const statement of all) {
    if (statement.at.start >= end || statement.kind !== "declarations") continue;
    for (const { reads, writes } of statement.list.flatMap(({ variables }) => variables))
      end = Math.max(end, ...[...reads, ...writes].map(({ at }) => at.end));
  }
  return all.filter(({ at }) => at.start < end);
}

/** A name that no code in a node has. */
export function freeName(node: CodeNode, wanted: string, ...others: string[]): string {
  const taken = new Set(
    nodesIn(node).flatMap((each) =>
      each.kind === "name" ? each.name : each.kind === "declaration" ? each.variables.map(({ name }) => name) : [],
    ),
  );
  const numbered = Array.from({ length: taken.size + 1 }, (_, index) => `${wanted}${index + 2}`);
  return [wanted, ...others, ...numbered].find((name) => !taken.has(name))!;
}
