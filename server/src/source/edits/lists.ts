import { ts } from "ts-morph";
import type { Reference, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { nodeAround } from "../syntax";
import { appendInBraces, appendItems, replace } from "./file";
import { printKey, printString, type Printer } from "./print";

type List = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;

/** The array literal, or the object literal of shorthands, in which a name is written out as an item. Or `[]` itself. */
export function listAround(tree: ts.SourceFile, at: Span): List | undefined {
  const node = nodeAround(tree, at, ts.isExpression);
  if (!node || node.getStart() !== at.start || node.end !== at.end) return undefined;
  if (ts.isArrayLiteralExpression(node) && node.elements.length === 0) return node;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.parent;
  return ts.isArrayLiteralExpression(parent) ? parent : undefined;
}

export function addItems(file: Printer, beside: Span, items: Reference[]): TextEdit[] | undefined {
  const list = listAround(file.source, beside);
  if (!list) return undefined;
  const names = items.map((item) => file.nameOf(item, "value"));
  return appendItems(file, ts.isArrayLiteralExpression(list) ? list.elements : list.properties, names);
}

export function removeItem({ source }: Printer, at: Span): TextEdit[] | undefined {
  const list = nodeAround(source, at, ts.isArrayLiteralExpression)?.elements;
  const index = list?.findIndex((item) => item.getStart() === at.start && item.end === at.end) ?? -1;
  if (!list || index < 0) return undefined;
  const [previous, next] = [list[index - 1], list[index + 1]];
  if (next) return [replace(source, at.start, next.getStart(), "")];
  return [previous ? replace(source, previous.end, at.end, "") : replace(source, list.pos, list.end, "")];
}

export function extendEnum(file: Printer, name: string, members: [string, string][]): TextEdit[] | undefined {
  const declaration = file.source.statements.filter(ts.isEnumDeclaration).find((each) => each.name.text === name);
  const items = members.map(([key, value]) => `${printKey(file, key)} = ${printString(value, file.quote)}`);
  return declaration && appendInBraces(file, declaration.members, items);
}
