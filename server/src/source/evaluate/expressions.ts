import { ts } from "ts-morph";
import { contains, type Span } from "../../model/span";
import { unknown, type Maybe, type Unknown } from "../../model/unknown";
import { excerpt, spanOf, unwrap } from "../syntax";
import { evaluateCall, evaluateNew, evaluateTagged } from "./calls";
import { baseOf } from "./classes";
import { choose, step, type Machine } from "./machine";
import { readMember } from "./members";
import { concatenate, conditionAt, evaluateOperator } from "./operators";
import { readName, type Scope } from "./scope";
import { isNullish, isTruthy, literal, whyUnknown, type ArrayContents, type Live, type ObjectContents } from "./values";

export function evaluate(machine: Machine, scope: Scope, written: ts.Expression): Live {
  step(machine);
  const node = unwrap(written);
  const at = spanOf(node);
  const value = valueOf(machine, scope, node, at);
  // An unknown keeps the place of its cause. Anything else is reported where the code being read names it.
  const named = machine.home && value.at !== at && value.kind !== "unknown" && contains(machine.home, at);
  return named ? { ...value, at } : value;
}

function valueOf(machine: Machine, scope: Scope, node: ts.Expression, at: Span): Live {
  if (ts.isStringLiteralLike(node)) return literal(node.text, at);
  if (ts.isNumericLiteral(node)) return literal(Number(node.text), at);
  if (ts.isBigIntLiteral(node)) return literal(BigInt(node.text.slice(0, -1)), at);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return literal(true, at);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return literal(false, at);
  if (node.kind === ts.SyntaxKind.NullKeyword) return literal(null, at);
  if (ts.isIdentifier(node) && node.text) return readName(machine, scope, node.text, at);
  if (ts.isCallExpression(node)) return evaluateCall(machine, scope, node);
  if (ts.isNewExpression(node)) return evaluateNew(machine, scope, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: "closure", node, scope, at };
  if (ts.isClassExpression(node)) return { kind: "class", made: { node, scope }, at };
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(machine, scope, node, at);
  if (ts.isArrayLiteralExpression(node)) {
    const { items, ...more } = evaluateList(machine, scope, node.elements);
    return machine.heap.array(items, at, more);
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    return access(machine, scope, node, at);
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.flatMap((span) => [
      evaluate(machine, scope, span.expression),
      literal(span.literal.text, at),
    ]);
    return concatenate(machine, [literal(node.head.text, at), ...parts], at);
  }
  if (ts.isTaggedTemplateExpression(node)) {
    const isRaw = ts.isNoSubstitutionTemplateLiteral(node.template) && node.tag.getText() === "String.raw";
    if (isRaw) return literal(node.template.getText().slice(1, -1), at);
    return evaluateTagged(machine, scope, node) ?? notFollowed(node);
  }
  if (ts.isConditionalExpression(node)) {
    const test = evaluate(machine, scope, node.condition);
    const sides = [node.whenTrue, node.whenFalse].map((side) => () => evaluate(machine, scope, side));
    const truth = isTruthy(test);
    return truth === undefined ? choose(machine, conditionAt(node.condition), sides) : sides[truth ? 0 : 1]!();
  }
  if (ts.isAwaitExpression(node)) return evaluate(machine, scope, node.expression);
  if (ts.isRegularExpressionLiteral(node)) return regularExpression(node, at);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return receiverOf(scope)?.self ?? notFollowed(node);
  if (ts.isMetaProperty(node) && node.name.text === "meta") {
    const dirname = scope.file.slice(0, scope.file.lastIndexOf("/"));
    return machine.heap.fromPlain({ url: `file://${scope.file}`, filename: scope.file, dirname }, at);
  }
  return evaluateOperator(machine, scope, node, at) ?? notFollowed(node);
}

function notFollowed(node: ts.Node): Unknown {
  return unknown(node.pos === node.end ? "a value is missing" : `${excerpt(node)} is not followed`, spanOf(node));
}

export function receiverOf(scope: Scope | undefined): Scope["receiver"] {
  return scope && (scope.receiver ?? receiverOf(scope.parent));
}

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

function access(machine: Machine, scope: Scope, node: Access, at: Span): Live {
  const key = ts.isPropertyAccessExpression(node)
    ? node.name.text
    : propertyKey(machine, scope, node.argumentExpression);
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) {
    const { self, owner } = receiverOf(scope) ?? {};
    const base = owner && baseOf(machine, owner);
    return self && base && typeof key === "string" ? readMember(machine, self, key, at, base) : notFollowed(node);
  }
  const owner = evaluate(machine, scope, node.expression);
  if (ts.isOptionalChain(node) && isNullish(owner)) return literal(undefined, at);
  return typeof key === "string" ? readMember(machine, owner, key, at) : key;
}

export function propertyKey(machine: Machine, scope: Scope, name: ts.PropertyName | ts.Expression): Maybe<string> {
  const isWrittenOut =
    (ts.isIdentifier(name) || ts.isPrivateIdentifier(name)) && !ts.isElementAccessExpression(name.parent);
  if (isWrittenOut) return name.text;
  const key = evaluate(machine, scope, ts.isComputedPropertyName(name) ? name.expression : name);
  return key.kind === "literal" ? String(key.value) : whyUnknown(key);
}

/** Array items or call arguments. Those after an unknown spread have no sure place. */
export function evaluateList(machine: Machine, scope: Scope, elements: readonly ts.Expression[]): ArrayContents {
  const list: ArrayContents = { items: [], optional: [] };
  for (const element of elements) {
    if (!ts.isSpreadElement(element)) {
      list.items.push(evaluate(machine, scope, element));
      continue;
    }
    const spread = evaluate(machine, scope, element.expression);
    const { items, optional, rest } =
      spread.kind === "array" ? spread.slot.value : { items: [], optional: [], rest: whyUnknown(spread) };
    machine.steps += items.length + optional.length;
    list.items.push(...items);
    list.optional.push(...optional);
    list.rest ??= rest;
  }
  return list;
}

function objectLiteral(machine: Machine, scope: Scope, node: ts.ObjectLiteralExpression, at: Span): Live {
  let contents: ObjectContents = { entries: new Map() };
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      contents = spreadInto(machine, contents, evaluate(machine, scope, property.expression));
      continue;
    }
    const key = propertyKey(machine, scope, property.name);
    let value: Live;
    if (ts.isPropertyAssignment(property)) value = evaluate(machine, scope, property.initializer);
    else if (ts.isShorthandPropertyAssignment(property)) value = evaluate(machine, scope, property.name);
    else if (ts.isMethodDeclaration(property)) value = { kind: "closure", node: property, scope, at: spanOf(property) };
    else value = notFollowed(property.name);
    if (typeof key === "string") (contents.entries as Map<string, Live>).set(key, value);
    else contents = spreadInto(machine, contents, key);
  }
  return machine.heap.object(contents.entries, at, contents.rest);
}

/** `{ ...base, ...source }` */
export function spreadInto(machine: Machine, base: ObjectContents, source: Live): ObjectContents {
  if (source.kind === "literal") return base;
  if (source.kind === "unknown" && source.candidates) {
    const results = source.candidates.map((candidate) => {
      const { entries, rest } = spreadInto(machine, base, candidate);
      return machine.heap.object(entries, source.at, rest) as Live;
    });
    const merged = results.reduce((a, b) => machine.heap.join(a, b, whyUnknown(source)));
    if (merged.kind === "object") return merged.slot.value;
  }
  const added: ObjectContents =
    source.kind === "object" ? source.slot.value : { entries: new Map(), rest: whyUnknown(source) };
  const entries = new Map(added.rest ? [] : base.entries);
  for (const [key, value] of added.entries) entries.set(key, withoutAbsence(machine, value, entries.get(key)));
  return { entries, rest: added.rest ?? base.rest };
}

/** A key that only one side of a choice has leaves the earlier value in place on the other side. */
function withoutAbsence(machine: Machine, value: Live, earlier: Live | undefined): Live {
  const mayBeAbsent = value.kind === "unknown" && value.candidates?.some((candidate) => isNullish(candidate));
  return earlier && mayBeAbsent ? machine.heap.join(value, earlier, whyUnknown(value)) : value;
}

function regularExpression(node: ts.RegularExpressionLiteral, at: Span): Live {
  const end = node.text.lastIndexOf("/");
  const source = node.text.slice(1, end);
  // A repeated group can take exponential time to match, and matching cannot be interrupted.
  if (/\)[*+{]/.test(source)) return notFollowed(node);
  try {
    return { kind: "regexp", value: new RegExp(source, node.text.slice(end + 1)), at };
  } catch {
    return notFollowed(node);
  }
}
