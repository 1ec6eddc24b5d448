import { ts } from "ts-morph";
import type { Retyping, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { nodeAround } from "../syntax";
import { insert, replace, replaceNode } from "./file";
import { printType, type Printer } from "./print";

/** A `null` within one of these is meant for the property, unlike that of `Array<string | null>`. */
const wrappers = /^(\w+\.)?(Promise|Relation|Opt|Hidden|Rel|Ref|LazyRef)$/;

function isNull(type: ts.TypeNode): boolean {
  return type.getText() === "null";
}

function isPresent(type: ts.TypeNode): boolean {
  return !isNull(type) && type.kind !== ts.SyntaxKind.UndefinedKeyword;
}

function awaited(type: ts.TypeNode): ts.TypeNode {
  const isPromise = ts.isTypeReferenceNode(type) && type.typeName.getText() === "Promise";
  return (isPromise ? type.typeArguments?.[0] : undefined) ?? type;
}

function membersOf(type: ts.TypeNode): ts.TypeNode[] {
  return ts.isUnionTypeNode(type) ? [...type.types] : [type];
}

/** The members of what a wrapper holds, and of each wrapper among them. */
function unionsWithin(type: ts.TypeNode): ts.TypeNode[][] {
  const held = ts.isTypeReferenceNode(type) && wrappers.test(type.typeName.getText()) && type.typeArguments?.[0];
  return held ? [membersOf(held), ...membersOf(held).flatMap(unionsWithin)] : [];
}

/** Nothing goes where nothing would be left. */
function dropMembers({ source }: Printer, members: ts.TypeNode[], dropped: ts.TypeNode[]): TextEdit[] {
  const firstKept = members.findIndex((each) => !dropped.includes(each));
  if (firstKept < 0) return [];
  return dropped.map((each) => {
    const index = members.indexOf(each);
    return index < firstKept
      ? replace(source, each.getStart(), members[index + 1]!.getStart(), "")
      : replace(source, members[index - 1]!.end, each.end, "");
  });
}

export function retype(file: Printer, on: Span, { to, plus, nullable }: Retyping): TextEdit[] | undefined {
  const member = nodeAround(file.source, on, ts.isPropertyDeclaration);
  if (!member) return undefined;
  if (!member.type) {
    const mark = member.questionToken ?? member.exclamationToken ?? member.name;
    return to && [insert(file.source, mark.end, `: ${printType(file, to)}${nullable ? " | null" : ""}`)];
  }
  const type = awaited(member.type);
  const members = membersOf(type);
  const present = members.filter(isPresent);
  const wrapped = present.flatMap(unionsWithin);
  const startsAsNull = member.initializer?.kind === ts.SyntaxKind.NullKeyword;
  const dropsNull = nullable === false && !startsAsNull && present.length > 0;
  const dropped = members.filter((each) => (isNull(each) ? dropsNull : to && present.indexOf(each) > 0));

  const edits = dropMembers(file, members, dropped);
  if (dropsNull && !to) edits.push(...wrapped.flatMap((union) => dropMembers(file, union, union.filter(isNull))));
  if (to && present[0]) edits.push(replaceNode(present[0], printType(file, to)));
  if (plus) edits.push(insert(file.source, (present.at(-1) ?? type).end, ` | ${printType(file, plus)}`));
  // A wrapper that is replaced would take its `null` along.
  const needsNull = nullable || (to && !dropsNull && wrapped.flat().some(isNull));
  if (needsNull && !members.some(isNull)) edits.push(insert(file.source, type.end, " | null"));
  return edits;
}
