/** The text that an expression builds, and where in the source each part of it is written. */
import type { Code, CodeNode, TextPiece } from "../model/code";
import type { Primitive } from "../model/facts";
import type { Span } from "../model/span";
import { soleValueOf } from "./tree";

/** Stands in the text for a value that is not known. No SQL holds this character. */
export const hole = "\uE000";

export interface BuiltText {
  text: string;
  /** What each `hole` stands for, by its index in `text`. */
  holes: Map<number, CodeNode>;
  /** Undefined unless the whole stretch is written in one string of this file. */
  spanOf(start: number, end: number): Span | undefined;
  /** The index in `text` of an offset in the file that lies in, or at the end of, one of its strings. */
  indexAt(offset: number): number | undefined;
}

export interface TextReader {
  code: Code;
  /** The value of an expression that names a constant of a module. */
  constantOf(node: CodeNode): Primitive;
}

const mostParts = 2000;

/** Follows templates, `+` and variables that are never assigned again. */
export function builtText({ code, constantOf }: TextReader, root: CodeNode): BuiltText {
  let text = "";
  let parts = 0;
  const holes = new Map<number, CodeNode>();
  const written: { index: number; offsets: number[] }[] = [];
  const following = new Set<CodeNode>();

  function add(node: CodeNode): void {
    const value = node.kind === "name" && node.variable ? soleValueOf(node.variable) : undefined;
    if (++parts > mostParts) return addHole(node);
    if (node.kind === "text") {
      node.pieces.forEach((piece, index) => {
        written.push({ index: text.length, offsets: offsetsOf(code, piece) });
        text += piece.text;
        if (node.holes[index]) add(node.holes[index]);
      });
    } else if (node.kind === "binary" && isText(node)) {
      [node.left, node.right].forEach(add);
    } else if (value && isText(value) && !following.has(value)) {
      following.add(value);
      add(value);
      following.delete(value);
    } else {
      const literal = value?.kind === "literal" ? value : node;
      const constant = literal.kind === "literal" ? literal.value : constantOf(node);
      if (constant === undefined) addHole(node);
      else text += String(constant);
    }
  }
  function addHole(node: CodeNode): void {
    holes.set(text.length, node);
    text += hole;
  }
  add(root);

  return {
    text,
    holes,
    spanOf(start, end) {
      const piece = written.find(({ index, offsets }) => index <= start && end < index + offsets.length);
      return (
        piece && { file: code.file, start: piece.offsets[start - piece.index]!, end: piece.offsets[end - piece.index]! }
      );
    },
    indexAt(offset) {
      const piece = written.find(({ offsets }) => offsets[0]! <= offset && offset <= offsets.at(-1)!);
      return piece && piece.index + piece.offsets.findIndex((each) => each >= offset);
    },
  };
}

/** The text of an expression, if all of it is known. */
export function knownText(reader: TextReader, node: CodeNode | undefined): string | undefined {
  if (!node || node.kind === "literal") return undefined;
  const { text, holes } = builtText(reader, node);
  return holes.size === 0 ? text : undefined;
}

/** Whether an expression is a string, or a sum with one, by its syntax. */
export function isText(node: CodeNode, depth = 0): boolean {
  if (node.kind === "binary") return node.operator === "+" && (isText(node.right, depth) || isText(node.left, depth));
  const value = node.kind === "name" && node.variable && depth < 8 ? soleValueOf(node.variable) : undefined;
  return value ? isText(value, depth + 1) : node.kind === "text";
}

const escape = /\\(?:\r\n|u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|[^])|\r\n|[^]/gi;

/** The offset in the file of each character of a piece, and of its end. */
function offsetsOf(code: Code, { text, at }: TextPiece): number[] {
  const raw = code.text.slice(at.start, at.end);
  if (raw === text) return Array.from({ length: text.length + 1 }, (_, index) => at.start + index);
  const offsets = [...raw.matchAll(escape)].flatMap(({ 0: found, index }) => {
    const length = /^\\[\r\n]/.test(found) ? 0 : /^\\u\{0*[1-9a-f][\da-f]{4,}\}/i.test(found) ? 2 : 1;
    return Array<number>(length).fill(at.start + index);
  });
  return [...offsets, at.end];
}
