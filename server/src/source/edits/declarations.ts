import { ts } from "ts-morph";
import type { NewDecorator, NewMember, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { findNode, nodeAround } from "../syntax";
import { afterTrailingComments, indentOf, insert, replace } from "./file";
import { printDecorator, printField, type Printer } from "./print";

function gapBefore(file: Printer, node: ts.Node): string {
  const indent = indentOf(node);
  return indent === undefined ? " " : file.newline + indent;
}

/** The new decorator goes last, and on a line of its own unless the others share the declaration's. */
export function addDecorator(file: Printer, on: Span, decorator: NewDecorator): TextEdit[] | undefined {
  const declaration = nodeAround(file.source, on, ts.canHaveDecorators);
  if (!declaration) return undefined;
  const text = printDecorator(file, decorator);
  const last = ts.getDecorators(declaration)?.at(-1);
  if (!last) return [insert(file.source, declaration.getStart(), text + gapBefore(file, declaration))];
  const next = declaration
    .getChildren()
    .flatMap((child) => (child.kind === ts.SyntaxKind.SyntaxList ? child.getChildren() : [child]))
    .find((child) => child.pos >= last.end)!;
  return [insert(file.source, next.getStart(), text + gapBefore(file, next))];
}

export function removeDecorator(decorator: ts.Decorator): TextEdit {
  const source = decorator.getSourceFile();
  const blanks = /\s*/y;
  blanks.lastIndex = decorator.end;
  blanks.test(source.text);
  return replace(source, decorator.getStart(), blanks.lastIndex, "");
}

/** Its doc comment goes with it. Other comments may be about more than the member, and stay. */
export function removeMember(member: ts.PropertyDeclaration): TextEdit {
  const source = member.getSourceFile();
  const { text } = source;
  const start = member.getStart(source, true);
  const before = text.slice(0, start).trimEnd().length;
  const after = /^\s*/.exec(text.slice(member.end))![0];
  const isLast = text[member.end + after.length] === "}";
  const followsComment = text.slice(member.pos, start).includes("//");
  if (isLast && (after.includes("\n") || !followsComment)) return replace(source, before, member.end, "");
  // Of the gaps on its two sides, the wider one stays.
  const lineCount = (gap: string): number => gap.split("\n").length;
  const keepsGapAfter = text[before - 1] !== "{" && lineCount(after) > lineCount(text.slice(before, start));
  return keepsGapAfter
    ? replace(source, before, member.end, "")
    : replace(source, start, member.end + after.length, "");
}

/** `!` is needed under `strict` and harmless without, so it goes only where the file plainly does without. */
function definiteMark(source: ts.SourceFile): string {
  const required = (node: ts.Node): node is ts.PropertyDeclaration =>
    ts.isPropertyDeclaration(node) && !node.initializer && !node.questionToken;
  const marked = findNode(source, (node) => required(node) && node.exclamationToken !== undefined);
  const bare = findNode(source, (node) => required(node) && !ts.getCombinedModifierFlags(node));
  // A constructor may be what assigns the bare ones.
  return marked || !bare || findNode(source, ts.isConstructorDeclaration) ? "!" : "";
}

export function addMembers(
  file: Printer,
  on: Span,
  place: "first" | "last" | Span,
  members: NewMember[],
): TextEdit[] | undefined {
  const { source, newline } = file;
  const owner = nodeAround(source, on, ts.isClassLike);
  if (!owner || source.text[owner.end - 1] !== "}") return undefined;
  const first = owner.members[0];
  const outerIndent = indentOf(owner) ?? "";
  const indent =
    typeof place === "object"
      ? source.text.slice(source.text.lastIndexOf("\n", place.start - 1) + 1, place.start)
      : ((first && indentOf(first)) ?? outerIndent + file.indent);
  const printMember = (member: NewMember): string => {
    const decorators = member.decorators.map((decorator) => printDecorator(file, decorator));
    const lines = [...decorators, printField(file, member, definiteMark(source))];
    return lines.map((line) => newline + indent + line).join("");
  };
  const text = members.map(printMember).join(newline);
  if (typeof place === "object") return [{ at: place, text: text.trimStart() }];

  // Fields stay together, ahead of the constructor and methods.
  const previous = place === "last" ? owner.members.findLast(ts.isPropertyDeclaration) : undefined;
  const position = afterTrailingComments(source, previous?.end ?? owner.members.pos);
  const [blanks = "", next] = /^([ \t]*)(\S?)/.exec(source.text.slice(position))?.slice(1) ?? [];
  const lineBreak = next ? newline + (next === "}" ? outerIndent : indent) : "";
  const spaced = previous ? newline + text : first ? text + newline : text;
  return [replace(source, position, position + blanks.length, spaced + lineBreak)];
}
