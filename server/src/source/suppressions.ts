/** Reads and writes the `entity-lens-disable-…` comments. */
import { ts } from "ts-morph";
import type { TextEdit } from "../model/change";
import type { Suppression, SuppressionScope } from "../model/suppression";
import { insert } from "./edits/file";

export const suppressionMarker = "entity-lens-disable";

const directive = /^\/[/*][\s*]*entity-lens-disable-(next-line|line|file)(?=\s|$)([^]*)/;

/** Another tool's comment, which works only directly above the code. */
const bindsToNextLine = /^\s*\/\/.*(disable-next-line|@ts-|-ignore\b)/;

interface Stretch {
  start: number;
  end: number;
}

export function suppressionsIn(tree: ts.SourceFile): Suppression[] {
  const { text } = tree;
  return [...text.matchAll(new RegExp(suppressionMarker, "g"))].flatMap(({ index }) => {
    const next = tokenAt(tree, index);
    const comment = commentsBefore(tree, next).find(({ pos, end }) => pos <= index && index < end);
    if (!comment || text.indexOf(suppressionMarker, comment.pos) !== index) return [];
    const [, kind, rest = ""] = directive.exec(text.slice(comment.pos, comment.end).replace(/\*\/$/, "")) ?? [];
    if (!kind) return [];
    const rules = rest.split(/\s--/)[0]!.match(/[^\s,*]+/g) ?? [];
    if (kind === "file") return [{ rules, start: 0, end: text.length }];
    return [{ rules, ...reachOfLine(tree, kind === "line" ? comment.pos : next.getStart(tree)) }];
  });
}

/** The comment that silences a rule at a position. None where the line starts inside a string or another comment. */
export function suppressionEdit(
  tree: ts.SourceFile,
  position: number,
  rule: string,
  scope: SuppressionScope,
): TextEdit | undefined {
  const { text } = tree;
  const newline = /\r?\n/.exec(text)?.[0] ?? "\n";
  if (scope === "file") {
    return insert(tree, /^#!.*\r?\n/.exec(text)?.[0].length ?? 0, `// ${suppressionMarker}-file ${rule}${newline}`);
  }
  const declaration = declarationsOver(tree, { start: position, end: position }).at(-1);
  let line = lineAround(tree, declaration?.start ?? position);
  const indent = /^[ \t]*/.exec(text.slice(line.start, line.end))![0];
  const first = tokenAt(tree, line.start);
  const startsInComment = commentsBefore(tree, first).some(({ pos, end }) => pos < line.start && line.start < end);
  if (startsInComment || first.getStart(tree) < line.start || ts.isJsxText(first)) return undefined;
  while (line.start > first.pos) {
    const above = lineAround(tree, line.start - 1);
    if (above.start < first.pos || !bindsToNextLine.test(text.slice(above.start, above.end))) break;
    line = above;
  }
  return insert(tree, line.start, `${indent}// ${suppressionMarker}-next-line ${rule}${newline}`);
}

/** The token at a position, or the next one if the position is between two. */
function tokenAt(tree: ts.SourceFile, position: number): ts.Node {
  let node: ts.Node = tree;
  for (;;) {
    const child = node.getChildren(tree).find(({ end }) => position < end);
    if (!child) return node === tree ? tree.endOfFileToken : node;
    node = child;
  }
}

function commentsBefore({ text }: ts.SourceFile, token: ts.Node): ts.CommentRange[] {
  if (ts.isJsxText(token)) return [];
  return [
    ...(ts.getTrailingCommentRanges(text, token.pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, token.pos) ?? []),
  ];
}

function lineAround(tree: ts.SourceFile, position: number): Stretch {
  const { line, character } = tree.getLineAndCharacterOfPosition(position);
  return { start: position - character, end: (tree.getLineStarts()[line + 1] ?? tree.text.length + 1) - 1 };
}

/** A line stands for the whole declaration that it is part of, since a formatter moves decorators between lines. */
function reachOfLine(tree: ts.SourceFile, position: number): Stretch {
  const line = lineAround(tree, position);
  const all = [line, ...declarationsOver(tree, line)];
  return { start: Math.min(...all.map(({ start }) => start)), end: Math.max(...all.map(({ end }) => end)) };
}

/** The properties, and the classes and methods without their bodies, that meet a stretch. The outermost come first. */
function declarationsOver(tree: ts.SourceFile, { start, end }: Stretch): Stretch[] {
  const found: Stretch[] = [];
  const visit = (node: ts.Node): void => {
    if (node.end <= start || node.getStart(tree) > end) return;
    const headEnd = endOfHead(node);
    if (headEnd !== undefined && start < headEnd) found.push({ start: node.getStart(tree), end: headEnd - 1 });
    node.forEachChild(visit);
  };
  tree.forEachChild(visit);
  return found;
}

function endOfHead(node: ts.Node): number | undefined {
  if (ts.isClassLike(node)) return node.members.pos;
  if (ts.isPropertyDeclaration(node)) return node.end;
  const hasBody = ts.isMethodDeclaration(node) || ts.isAccessor(node) || ts.isConstructorDeclaration(node);
  return hasBody ? (node.body?.pos ?? node.end) : undefined;
}
