import { ts } from "ts-morph";
import type { Expression, Step, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { nodeAround } from "../syntax";
import { appendInBraces, appendItems, indentOf, insert, replace, replaceNode } from "./file";
import { printAccess, printEntry, printExpression, printKey, type Printer } from "./print";

/** Undefined when the code no longer has the shape that the change expects. */
type Edits = TextEdit[] | undefined;

export function callOf(file: Printer, decorator: Span): ts.CallExpression | undefined {
  const call = nodeAround(file.source, decorator, ts.isDecorator)?.expression;
  return call && ts.isCallExpression(call) && !call.arguments.some(ts.isSpreadElement) ? call : undefined;
}

export function withoutCasts(node: ts.Expression): ts.Expression {
  const wraps = ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node);
  return wraps ? withoutCasts(node.expression) : node;
}

type Entries = Record<string, Expression>;

function entriesOf(value: Expression): Entries | undefined {
  return typeof value === "object" && value.kind === "object" ? value.entries : undefined;
}

/** The entry that has the last word on a key. A later spread may bring the key too, and takes that from it. */
function entryFor({ properties }: ts.ObjectLiteralExpression, key: string): ts.ObjectLiteralElementLike | undefined {
  const found = properties.findLast((entry) => ts.isSpreadAssignment(entry) || hasKey(entry, key));
  return found && !ts.isSpreadAssignment(found) ? found : undefined;
}

export function hasKey({ name }: ts.ObjectLiteralElementLike, key: string): boolean {
  return name !== undefined && "text" in name && name.text === key;
}

function mergeEntries(file: Printer, object: ts.ObjectLiteralExpression, entries: Entries): TextEdit[] {
  const { properties } = object;
  const edits: TextEdit[] = [];
  const added: string[] = [];
  for (const [key, value] of Object.entries(entries)) {
    const entry = entryFor(object, key);
    if (entry && ts.isPropertyAssignment(entry)) edits.push(...merge(file, entry.initializer, value));
    else if (entry) edits.push(replaceNode(entry, printEntry(file, key, value)));
    else {
      const overridden = properties.findIndex((entry) => hasKey(entry, key));
      if (overridden >= 0)
        edits.push(
          replace(file.source, properties[overridden]!.getStart(), properties[overridden + 1]!.getStart(), ""),
        );
      added.push(printEntry(file, key, value));
    }
  }
  return [...edits, ...appendInBraces(file, properties, added)];
}

export function merge(file: Printer, written: ts.Expression, value: Expression): TextEdit[] {
  const node = withoutCasts(written);
  const entries = entriesOf(value);
  if (!entries || node.getText() === "undefined") return [replaceNode(written, printExpression(file, value))];
  if (ts.isObjectLiteralExpression(node)) return mergeEntries(file, node, entries);
  // Options in a constant may be shared, so they are overridden here rather than changed there.
  const overrides = Object.entries(entries).map(([key, entry]) => printEntry(file, key, entry));
  return [replaceNode(written, `{ ...${written.getText()}, ${overrides.join(", ")} }`)];
}

function setItem(
  file: Printer,
  list: ts.NodeArray<ts.Expression>,
  index: number,
  path: Step[],
  value: Expression,
): Edits {
  if (list.some(ts.isSpreadElement)) return undefined;
  const item = list[index];
  if (item) return setWithin(file, item, path, value);
  return index === list.length && path.length === 0
    ? appendItems(file, list, [printExpression(file, value)])
    : undefined;
}

function setWithin(file: Printer, written: ts.Expression, [step, ...rest]: Step[], value: Expression): Edits {
  if (step === undefined) return merge(file, written, value);
  const node = withoutCasts(written);
  if (typeof step === "number")
    return ts.isArrayLiteralExpression(node) ? setItem(file, node.elements, step, rest, value) : undefined;
  const entry = ts.isObjectLiteralExpression(node) ? entryFor(node, step) : undefined;
  return entry && ts.isPropertyAssignment(entry) ? setWithin(file, entry.initializer, rest, value) : undefined;
}

export function setArgument(
  file: Printer,
  decorator: Span,
  [index, ...path]: [number, ...Step[]],
  value: Expression,
): Edits {
  const call = callOf(file, decorator);
  return call && setItem(file, call.arguments, index, path, value);
}

export function setCallArgument(
  file: Printer,
  at: Span,
  [index, ...path]: [number, ...Step[]],
  value: Expression,
): Edits {
  const call = nodeAround(file.source, at, ts.isCallExpression);
  return call?.end === at.end ? setItem(file, call.arguments, index, path, value) : undefined;
}

export function insertArgument(file: Printer, decorator: Span, index: number, value: Expression): Edits {
  const call = callOf(file, decorator);
  const next = call?.arguments[index];
  if (!next) return call && setItem(file, call.arguments, index, [], value);
  const indent = indentOf(next);
  const gap = indent === undefined ? " " : file.newline + indent;
  return [insert(file.source, next.getStart(), `${printExpression(file, value)},${gap}`)];
}

export function setValue(file: Printer, at: Span, value: Expression): Edits {
  const node = nodeAround(file.source, at, ts.isExpression);
  if (!node || node.getStart() !== at.start || node.end !== at.end) return undefined;
  const { parent } = node;
  if (ts.isSpreadElement(node) || ts.isSpreadElement(parent)) return undefined;
  if (typeof value === "string" && ts.isPropertyAssignment(parent) && parent.name === node)
    return [replaceNode(node, printKey(file, value))];
  if (typeof value === "string" && ts.isPropertyAccessExpression(parent) && parent.name === node)
    return [replace(file.source, parent.expression.end, node.end, printAccess(file, value.split(".")))];
  const parameter = typeof value === "string" ? parameterAtRoot(node) : undefined;
  if (parameter) return [replaceNode(node, parameter + printAccess(file, String(value).split(".")))];
  return [replaceNode(node, printExpression(file, value))];
}

/** In `(dog) => [dog.name]`, the member stands for its own path, and stays a member. */
function parameterAtRoot(node: ts.Expression): string | undefined {
  let root = node;
  while (ts.isPropertyAccessExpression(root) || ts.isElementAccessExpression(root)) root = root.expression;
  const parameter = ts.findAncestor(node.parent, ts.isFunctionLike)?.parameters[0]?.name.getText();
  return root !== node && root.getText() === parameter ? parameter : undefined;
}
