import { ts } from "ts-morph";
import type { TextEdit } from "../../model/change";
import { emptyTree, parseWithinLimit } from "../nesting";
import { findNode } from "../syntax";

/** A file about to be edited, with the habits that new code must share. */
export interface EditedFile {
  source: ts.SourceFile;
  quote: string;
  semicolon: string;
  newline: string;
  /** One level of indentation. */
  indent: string;
}

/** Code that is nested too deeply counts as none, so nothing in it is found or edited. */
export function parse(file: string, text: string): ts.SourceFile {
  return parseWithinLimit(file, text, true) ?? emptyTree(file);
}

export function editedFile(file: string, text: string): EditedFile {
  const source = parse(file, text);
  const firstString = findNode(source, ts.isStringLiteral);
  const firstTerminated = findNode(source, (node) => ts.isImportDeclaration(node) || ts.isPropertyDeclaration(node));
  return {
    source,
    quote: firstString?.getText()[0] ?? '"',
    semicolon: !firstTerminated || firstTerminated.getText().endsWith(";") ? ";" : "",
    newline: /\r?\n/.exec(text)?.[0] ?? "\n",
    indent: /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? "  ",
  };
}

/** The blanks before a node that starts its line, or undefined if it does not. */
export function indentOf(node: ts.Node): string | undefined {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const before = text.slice(text.lastIndexOf("\n", start) + 1, start).replace(/^\uFEFF/, "");
  return /^[ \t]*$/.test(before) ? before : undefined;
}

/** The end of the comments that follow a position on its line, which belong with what precedes them. */
export function afterTrailingComments(source: ts.SourceFile, position: number): number {
  return ts.getTrailingCommentRanges(source.text, position)?.at(-1)?.end ?? position;
}

export function replace(source: ts.SourceFile, start: number, end: number, text: string): TextEdit {
  return { at: { file: source.fileName, start, end }, text };
}

export function insert(source: ts.SourceFile, position: number, text: string): TextEdit {
  return replace(source, position, position, text);
}

export function replaceNode(node: ts.Node, text: string): TextEdit {
  return replace(node.getSourceFile(), node.getStart(), node.end, text);
}

/** A node's text after edits that lie within it. */
export function textAfter(node: ts.Node, edits: TextEdit[]): string {
  const offset = node.getStart();
  return edits
    .toSorted((a, b) => a.at.start - b.at.start)
    .reduceRight(
      (text, edit) => text.slice(0, edit.at.start - offset) + edit.text + text.slice(edit.at.end - offset),
      node.getText(),
    );
}

/** Adds to a comma-separated list, on lines of their own where the last item has one. */
export function appendItems(file: EditedFile, list: ts.NodeArray<ts.Node>, items: string[]): TextEdit[] {
  const last = list.at(-1);
  if (items.length === 0) return [];
  if (!last) return [insert(file.source, list.pos, items.join(", "))];
  const indent = indentOf(last);
  if (indent === undefined) return [insert(file.source, last.end, `, ${items.join(", ")}`)];
  const lines = items.map((item) => file.newline + indent + item).join(",");
  const lineEnd = afterTrailingComments(file.source, list.end);
  if (list.hasTrailingComma) return [insert(file.source, lineEnd, `${lines},`)];
  return [insert(file.source, last.end, ","), insert(file.source, lineEnd, lines)];
}

/** Adds to a list in braces, which are padded if they were empty. */
export function appendInBraces(file: EditedFile, list: ts.NodeArray<ts.Node>, items: string[]): TextEdit[] {
  if (list.length > 0) return appendItems(file, list, items);
  const padding = /\s/.test(file.source.text.charAt(list.pos)) ? "" : " ";
  return [insert(file.source, list.pos, ` ${items.join(", ")}${padding}`)];
}
