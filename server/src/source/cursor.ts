/** What is being typed at a position, and a text that parses to stand in for the half-typed one. */
import { ts } from "ts-morph";
import type { Span } from "../model/span";
import { parse } from "./edits/file";
import { printString } from "./edits/print";
import { nodeAround, syntaxFaults } from "./syntax";

export interface TypedString {
  /** The file with the string closed and not empty. Offsets up to the cursor are as they were. */
  draft: string;
  /** The literal in the draft, with its quotes. */
  literal: Span;
  /** What a completion replaces in the real text. */
  content: Span;
  /** The text that makes the string hold a name, with the closing quote if that is missing. */
  spell(name: string): string;
}

export interface TypedMember {
  /** The file with blanks for the word, which would otherwise be a property. */
  draft: string;
  word: Span;
  /** Where the class starts. */
  classStart: number;
}

/** An ORM takes an empty name for none, and so would not say what the string is for. */
const filler = "x";
const wordAfter = /^[\p{ID_Continue}$]*/u;

export function stringAt(file: string, text: string, offset: number): TypedString | undefined {
  const tree = parse(file, text);
  const node = nodeAround(tree, { file, start: offset - 1, end: offset }, ts.isStringLiteralLike);
  if (!node || (offset === node.end && !node.isUnterminated) || !isWholeValue(node)) return undefined;
  const start = node.getStart();
  const quote = text[start]!;
  const escaped = (name: string): string =>
    quote === "`"
      ? printString(name, "'")
          .slice(1, -1)
          .replace(/`|\$(?=\{)/g, "\\$&")
      : printString(name, quote).slice(1, -1);

  const wordEnd = offset + wordAfter.exec(text.slice(offset))![0].length;
  const repaired = closed(node, wordEnd);
  const end = repaired === undefined ? node.end - 1 : wordEnd;
  if (/[\r\n]/.test(text.slice(start, end)) || (repaired === undefined && node.isUnterminated)) return undefined;
  const whole = repaired ?? text;
  const filling = end === start + 1 ? filler : "";
  return {
    draft: whole.slice(0, end) + filling + whole.slice(end),
    literal: { file, start, end: end + filling.length + 1 },
    content: { file, start: start + 1, end },
    spell: (name) => escaped(name) + (repaired === undefined ? "" : quote),
  };
}

function isWholeValue(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  return [ts.isCallExpression, ts.isArrayLiteralExpression, ts.isArrowFunction, ts.isAsExpression].some((is) =>
    is(parent),
  );
}

/**
 * The text with the string closed at `end`, and as many brackets as it takes, if that parses better. A string may
 * also seem closed by the quote that opens the next one on its line.
 */
function closed(node: ts.StringLiteralLike, end: number): string | undefined {
  const tree = node.getSourceFile();
  const { text, fileName } = tree;
  let fewest = syntaxFaults(tree).length;
  if (fewest === 0 || (!node.isUnterminated && end === node.end - 1)) return undefined;
  if (node.isUnterminated) fewest = Infinity;
  const lineEnd = end + text.slice(end).search(/[\r\n]|$/);
  const [before, rest, after] = [
    text.slice(0, end) + text[node.getStart()],
    text.slice(end, lineEnd),
    text.slice(lineEnd),
  ];
  const closers = closersOf(node);
  const splits = Array.from({ length: closers.length + 1 }, (_, count) => count);
  const drafts = [
    ...splits.map((count) => before + closers.slice(0, count) + rest + after),
    ...splits.map((count) => before + rest + closers.slice(count) + after),
  ];
  let best: string | undefined;
  for (const draft of new Set(drafts)) {
    const faults = syntaxFaults(parse(fileName, draft)).length;
    if (faults < fewest) [best, fewest] = [draft, faults];
    if (faults === 0) break;
  }
  return best;
}

function closersOf(node: ts.Node): string {
  const { parent } = node;
  if (ts.isDecorator(parent) || ts.isSourceFile(parent)) return "";
  if (ts.isObjectLiteralExpression(parent)) return `}${closersOf(parent)}`;
  if (ts.isArrayLiteralExpression(parent)) return `]${closersOf(parent)}`;
  return (ts.isCallOrNewExpression(parent) ? ")" : "") + closersOf(parent);
}

/** A line between the members of a class that holds at most a word. */
export function memberAt(file: string, text: string, offset: number): TypedMember | undefined {
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  const typed = /^[ \t]*([\p{ID_Continue}$]*)$/u.exec(text.slice(lineStart, offset))?.[1];
  const end = offset + wordAfter.exec(text.slice(offset))![0].length;
  if (typed === undefined || !/^[ \t]*[\r\n]/.test(text.slice(end))) return undefined;
  const word = { file, start: offset - typed.length, end };
  const draft = text.slice(0, word.start) + " ".repeat(end - word.start) + text.slice(end);
  const owner = nodeAround(parse(file, draft), word, ts.isClassDeclaration);
  if (!owner || word.start < owner.members.pos) return undefined;
  const previous = owner.members.findLast((member) => member.getStart() < word.start);
  const gapStart = previous?.end ?? owner.members.pos;
  const isInComment = draft
    .slice(gapStart, word.start)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
    .includes("/*");
  return gapStart > word.start || isInComment ? undefined : { draft, word, classStart: owner.getStart() };
}
