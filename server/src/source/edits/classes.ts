/** New classes beside an existing one: written afresh, or made of members that move out of it. */
import { ts } from "ts-morph";
import type { NewMember, SourceChange, TextEdit } from "../../model/change";
import { constructorOf, extendsClauseOf, findNode, hasModifier, nodeAround } from "../syntax";
import { afterTrailingComments, indentOf, insert, replace } from "./file";
import type { TextOf } from "./modules";
import { printDecorator, printField, type Printer } from "./print";

type Change<K> = Extract<SourceChange, { kind: K }>;

/** Shows the classes that are being added, so that the same changes can import them elsewhere. */
export function withNewClasses(changes: SourceChange[], textOf: TextOf): TextOf {
  const added = changes.filter((change) => change.kind === "add-class");
  return (file) =>
    added.reduce((text, { on, name }) => (on.file === file ? `${text}\nexport class ${name} {}` : text), textOf(file));
}

function classToAddBeside(
  file: Printer,
  { on, name }: Change<"add-class" | "extract-class">,
): ts.ClassDeclaration | undefined {
  const owner = nodeAround(file.source, on, ts.isClassDeclaration);
  const isTaken = findNode(file.source, (node) => ts.isIdentifier(node) && node.text === name);
  return owner?.parent === file.source && !isTaken ? owner : undefined;
}

function printMember(file: Printer, member: NewMember, indent: string): string {
  const lines = [...member.decorators.map((decorator) => printDecorator(file, decorator)), printField(file, member)];
  return lines.join(file.newline + indent);
}

function printClass({ newline }: Printer, head: string, members: string[], indent: string): string {
  return `${head} {${newline}${members.map((member) => indent + member).join(newline + newline)}${newline}}`;
}

export function addClass(file: Printer, change: Change<"add-class">): TextEdit[] | undefined {
  const { source, newline, indent } = file;
  const owner = classToAddBeside(file, change);
  if (!owner) return undefined;
  const head = [...change.decorators.map((each) => printDecorator(file, each)), `export class ${change.name}`];
  const members = change.members.map((member) => printMember(file, member, indent));
  const text = printClass(file, head.join(newline), members, indent);
  return [insert(source, afterTrailingComments(source, owner.end), newline + newline + text)];
}

function startWithComments(node: ts.Node): number {
  return ts.getLeadingCommentRanges(node.getSourceFile().text, node.pos)?.[0]?.pos ?? node.getStart();
}

/** Each `this.name` in which `this` is an instance of the class. */
function usesOnThis(root: ts.Node): ts.PropertyAccessExpression[] {
  const found: ts.PropertyAccessExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword) found.push(node);
    const rebinds =
      ts.isClassLike(node) ||
      ts.isFunctionExpression(node) ||
      ts.isFunctionDeclaration(node) ||
      (ts.isFunctionLike(node) && ts.isObjectLiteralExpression(node.parent)) ||
      hasModifier(node, ts.SyntaxKind.StaticKeyword);
    if (!rebinds) node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return found;
}

function canMove(field: ts.PropertyDeclaration, owner: ts.ClassDeclaration, isUsed: boolean, embeds: boolean): boolean {
  const ownNames = [owner.name, ...(owner.typeParameters ?? []).map(({ name }) => name)].map((name) => name?.text);
  const needsOwner = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && ownNames.includes(node.text));
  const { Private, Protected, Readonly, Override, Ambient } = ts.ModifierFlags;
  const hasConstructor = owner.members.some(ts.isConstructorDeclaration);
  const guarded = isUsed ? Private | (embeds ? Protected : 0) | (hasConstructor ? Readonly : 0) : 0;
  return !findNode(field, needsOwner) && !(ts.getCombinedModifierFlags(field) & (guarded | Override | Ambient));
}

export function extractClass(file: Printer, change: Change<"extract-class">): TextEdit[] | undefined {
  const { source, newline } = file;
  const { name, holder } = change;
  const owner = classToAddBeside(file, change);
  const fields = change.members.flatMap((at) => nodeAround(source, at, ts.isPropertyDeclaration) ?? []);
  if (!owner?.name || fields.length !== change.members.length) return undefined;
  const uses = usesOnThis(owner).filter((use) => fields.some((field) => field.name.getText() === use.name.text));
  const isUsed = (field: ts.PropertyDeclaration): boolean => uses.some((use) => use.name.text === field.name.getText());
  if (!fields.every((field) => canMove(field, owner, isUsed(field), !!holder))) return undefined;

  const indent = indentOf(fields[0]!) ?? file.indent;
  const endOf = (field: ts.Node): number => afterTrailingComments(source, field.end);
  const hasConstructor = owner.members.some(ts.isConstructorDeclaration);
  const moved = fields.map((field) => {
    // The constructor that assigned it stays behind.
    const needsMark = hasConstructor && field.type && !field.initializer && !field.questionToken;
    const mark = needsMark && !field.exclamationToken ? "!" : "";
    const { text } = source;
    return text.slice(startWithComments(field), field.name.end) + mark + text.slice(field.name.end, endOf(field));
  });
  const removals = fields.map((field) => {
    const start = source.text.slice(0, startWithComments(field)).trimEnd().length;
    return replace(source, start, endOf(field), "");
  });
  const exported = hasModifier(owner, ts.SyntaxKind.ExportKeyword) ? "export " : "";
  const decorators = (change.decorators ?? []).map((each) => printDecorator(file, each) + newline).join("");
  const declare = (head: string): TextEdit =>
    insert(
      source,
      startWithComments(owner),
      decorators + printClass(file, exported + head, moved, indent) + newline + newline,
    );

  if (holder) {
    // Defaults, and the class's own code, need the object to be there from the start.
    const isNeeded = uses.length > 0 || fields.some(({ initializer }) => initializer);
    const text = printMember(file, isNeeded ? { ...holder, initializer: [`new ${name}()`] } : holder, indent);
    return [
      declare(`class ${name}`),
      replace(source, startWithComments(fields[0]!), endOf(fields[0]!), text),
      ...removals.slice(1),
      ...uses.map((use) => insert(source, use.name.getStart(), `${holder.name}.`)),
    ];
  }
  const base = extendsClauseOf(owner);
  if (owner.typeParameters) return undefined;
  return [
    declare(`abstract class ${name}${base ? ` ${base.getText()}` : ""}`),
    base
      ? replace(source, base.getStart(), base.end, `extends ${name}`)
      : insert(source, owner.name.end, ` extends ${name}`),
    ...removals,
    ...closeOpeningGap(file, owner, fields),
    ...(base ? [] : callSuper(file, owner)),
  ];
}

/** When the first members go, the blank line after them would open the class. */
function closeOpeningGap({ source }: Printer, owner: ts.ClassDeclaration, fields: ts.Node[]): TextEdit[] {
  const last = owner.members[owner.members.findIndex((member) => !fields.includes(member)) - 1];
  if (!last) return [];
  const end = afterTrailingComments(source, last.end);
  const blank = /^[ \t]*\r?\n(?=[ \t]*\r?\n)/.exec(source.text.slice(end))?.[0];
  return blank ? [replace(source, end, end + blank.length, "")] : [];
}

function callSuper(file: Printer, owner: ts.ClassDeclaration): TextEdit[] {
  const body = constructorOf(owner)?.body;
  if (!body) return [];
  const indent = body.statements[0] && indentOf(body.statements[0]);
  const call = indent === undefined ? " super();" : `${file.newline}${indent}super()${file.semicolon}`;
  return [insert(file.source, body.statements.pos, call)];
}
