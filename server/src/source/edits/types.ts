import { ts } from "ts-morph";
import type { Retyping, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { insert, nodeAround, replace, replaceNode } from "./file";
import { printType, type Printer } from "./print";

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

export function retype(file: Printer, on: Span, { to, plus, nullable }: Retyping): TextEdit[] | undefined {
  const member = nodeAround(file.source, on, ts.isPropertyDeclaration);
  if (!member) return undefined;
  if (!member.type) {
    const mark = member.questionToken ?? member.exclamationToken ?? member.name;
    return to && [insert(file.source, mark.end, `: ${printType(file, to)}${nullable ? " | null" : ""}`)];
  }
  const type = awaited(member.type);
  const members = ts.isUnionTypeNode(type) ? [...type.types] : [type];
  const present = members.filter(isPresent);
  const startsAsNull = member.initializer?.kind === ts.SyntaxKind.NullKeyword;
  const dropsNull = nullable === false && !startsAsNull && present.length > 0;
  const dropped = members.filter((each) => (isNull(each) ? dropsNull : to && present.indexOf(each) > 0));
  const firstKept = members.findIndex((each) => !dropped.includes(each));

  const edits = dropped.map((each) => {
    const index = members.indexOf(each);
    return index < firstKept
      ? replace(file.source, each.getStart(), members[index + 1]!.getStart(), "")
      : replace(file.source, members[index - 1]!.end, each.end, "");
  });
  if (to && present[0]) edits.push(replaceNode(present[0], printType(file, to)));
  if (plus) edits.push(insert(file.source, (present.at(-1) ?? type).end, ` | ${printType(file, plus)}`));
  if (nullable && !members.some(isNull)) edits.push(insert(file.source, type.end, " | null"));
  return edits;
}
