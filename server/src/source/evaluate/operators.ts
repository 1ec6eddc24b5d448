import { ts } from "ts-morph";
import type { Primitive } from "../../model/facts";
import type { Span } from "../../model/span";
import { unknown, type Unknown } from "../../model/unknown";
import { excerpt, isIncrement, spanOf } from "../syntax";
import { assign } from "./bindings";
import { evaluate } from "./expressions";
import { isSame, toPlain } from "./heap";
import { choose, largestValue, type Machine } from "./machine";
import type { Scope } from "./scope";
import { isNullish, isTruthy, literal, typeOf, whyUnknown, type Live, type LiveUnknown } from "./values";

/** Operands are primitives of any type, which JavaScript coerces as it would at run time. */
const arithmetic: Record<string, (a: number, b: number) => Primitive> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "|": (a, b) => a | b,
  "&": (a, b) => a & b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
};

export function conditionAt(node: ts.Node): Unknown {
  return unknown(`${excerpt(node)} is decided at run time`, spanOf(node));
}

/** Undefined for a node that is no operator. */
export function evaluateOperator(machine: Machine, scope: Scope, node: ts.Expression, at: Span): Live | undefined {
  if (ts.isBinaryExpression(node)) return binary(machine, scope, node, at);
  if (isIncrement(node)) {
    const before = evaluate(machine, scope, node.operand);
    const after = calculate(
      machine,
      node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-",
      before,
      literal(1, at),
      at,
    );
    assign(machine, scope, node.operand, after);
    return ts.isPrefixUnaryExpression(node) ? after : before;
  }
  if (ts.isPrefixUnaryExpression(node)) {
    const operand = evaluate(machine, scope, node.operand);
    if (node.operator === ts.SyntaxKind.ExclamationToken) return answer(negate(isTruthy(operand)), node, at);
    if (node.operator === ts.SyntaxKind.TildeToken) return undefined;
    return calculate(machine, "*", operand, literal(node.operator === ts.SyntaxKind.MinusToken ? -1 : 1, at), at);
  }
  if (ts.isTypeOfExpression(node)) return answer(typeOf(evaluate(machine, scope, node.expression)), node, at);
  if (ts.isDeleteExpression(node)) assign(machine, scope, node.expression, undefined);
  else if (ts.isVoidExpression(node)) evaluate(machine, scope, node.expression);
  else if (!ts.isOmittedExpression(node)) return undefined;
  return literal(undefined, at);
}

function negate(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

function answer(known: Primitive, node: ts.Node, at: Span): Live {
  return known === undefined ? conditionAt(node) : literal(known, at);
}

function binary(machine: Machine, scope: Scope, node: ts.BinaryExpression, at: Span): Live {
  const written = ts.tokenToString(node.operatorToken.kind) ?? "";
  const assigns = /^(?![<>=!]=+$).*=$/.test(written);
  const operator = assigns ? written.slice(0, -1) : written;
  const store = (value: Live): Live => {
    if (assigns) assign(machine, scope, node.left, value);
    return value;
  };
  const right = (): Live => evaluate(machine, scope, node.right);
  if (written === "=") return store(right());

  const left = evaluate(machine, scope, node.left);
  switch (operator) {
    case "&&":
    case "||":
    case "??":
      return shortCircuit(machine, operator, left, () => store(right()), node.left);
    case ",":
      return right();
    case "===":
    case "==":
      return answer(areEqual(left, right(), operator === "=="), node, at);
    case "!==":
    case "!=":
      return answer(negate(areEqual(left, right(), operator === "!=")), node, at);
    case "in":
      return answer(hasKey(right(), left), node, at);
    default:
      return store(calculate(machine, operator, left, right(), at));
  }
}

function shortCircuit(machine: Machine, operator: string, left: Live, right: () => Live, node: ts.Node): Live {
  const goesOn = (value: Live): boolean | undefined =>
    operator === "??" ? isNullish(value) : operator === "&&" ? isTruthy(value) : negate(isTruthy(value));
  const sure = goesOn(left);
  if (sure !== undefined) return sure ? right() : left;
  const condition = conditionAt(node);
  // Where `&&` stops, the value is falsy; which falsy value it is matters to no mapping.
  if (operator === "&&") return choose(machine, condition, [() => literal(false, left.at), right]);
  const stops = left.kind === "unknown" && left.candidates?.filter((candidate) => goesOn(candidate) !== true);
  return choose(machine, condition, [...(stops || [left]).map((value) => () => value), right]);
}

export function areEqual(a: Live, b: Live, loose: boolean): boolean | undefined {
  if (a.kind === "literal" && b.kind === "literal") return loose ? a.value == b.value : a.value === b.value;
  for (const [one, other] of [
    [a, b],
    [b, a],
  ] as const) {
    if (one.kind === "unknown" && one.candidates) {
      const answers = new Set(one.candidates.map((candidate) => areEqual(candidate, other, loose)));
      return answers.size === 1 ? [...answers][0] : undefined;
    }
    if (isNullish(one) && isNullish(other) === false) return false;
  }
  if (typeOf(a) === undefined || typeOf(b) === undefined) return undefined;
  return isSame(a, b);
}

function hasKey(owner: Live, key: Live): boolean | undefined {
  if (owner.kind !== "object" || owner.instanceOf || key.kind !== "literal") return undefined;
  const entry = owner.slot.value.entries.get(String(key.value));
  if (entry) return entry.kind === "unknown" && entry.candidates?.some(isNullish) ? undefined : true;
  return owner.slot.value.rest ? undefined : false;
}

function calculate(machine: Machine, operator: string, a: Live, b: Live, at: Span): Live {
  if (operator === "+" && (typeOf(a) === "string" || typeOf(b) === "string")) return concatenate(machine, [a, b], at);
  const apply = arithmetic[operator];
  if (a.kind !== "literal") return whyUnknown(a);
  if (b.kind !== "literal") return whyUnknown(b);
  if (!apply || typeof a.value === "bigint" || typeof b.value === "bigint") {
    return unknown(`the operator \`${operator}\` is not followed here`, at);
  }
  return literal(apply(a.value as number, b.value as number), at);
}

export function concatenate(machine: Machine, parts: Live[], at: Span): Live {
  let text = "";
  for (const part of parts) {
    const known = toPlain(part);
    if ("obstacle" in known) return asTemplate(parts, whyUnknown(known.obstacle));
    text += String(known.plain);
  }
  machine.steps += text.length >> 8;
  return text.length > largestValue ? unknown("the text is too long to follow", at) : literal(text, at);
}

function asTemplate(parts: Live[], cause: LiveUnknown): Live {
  const pieces = parts.map((part) => {
    if (part.kind === "literal") return [String(part.value)];
    return part.kind === "parameter" ? [part.path] : part.kind === "unknown" ? part.template : undefined;
  });
  const template = pieces.every((piece) => piece !== undefined) ? pieces.flat() : undefined;
  // The limit keeps a loop that doubles the text from using up memory.
  return template && template.length <= 32 ? { template, ...cause } : cause;
}
