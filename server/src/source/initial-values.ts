/** What `new` with no arguments leaves in a class's fields, as far as a glance at each expression tells. */
import { ts } from "ts-morph";
import type { Value } from "../model/facts";
import { unknown } from "../model/unknown";
import { evaluate } from "./evaluate/expressions";
import { freeze } from "./evaluate/freeze";
import { withinLimits, type Machine } from "./evaluate/machine";
import type { Scope } from "./evaluate/scope";
import { constructorOf, excerpt, isAssignment, isIncrement, spanOf, unwrap } from "./syntax";

export function initialValues(
  machine: Machine,
  scope: Scope,
  node: ts.ClassLikeDeclaration,
): (member: ts.ClassElement, name: string) => Value | undefined {
  const constructor = constructorOf(node);
  const assignments = new Map<string, ts.BinaryExpression>();
  function collect(part: ts.Node): void {
    if (isAssignment(part) && ts.isPropertyAccessExpression(part.left)) {
      if (part.left.expression.kind === ts.SyntaxKind.ThisKeyword) assignments.set(part.left.name.text, part);
    }
    ts.forEachChild(part, collect);
  }
  if (constructor) collect(constructor.body!);

  const parameterOf = (part: ts.Node): ts.ParameterDeclaration | undefined =>
    ts.isIdentifier(part) ? constructor?.parameters.find(({ name }) => name.getText() === part.text) : undefined;

  /** A part of a parameter such as `{ name } = {}`. */
  const elementOf = (part: ts.Node): ts.BindingElement | undefined =>
    constructor?.parameters
      .flatMap(({ name, initializer }) =>
        ts.isObjectBindingPattern(name) && initializer?.getText() === "{}" ? [...name.elements] : [],
      )
      .find(({ name, dotDotDotToken }) => !dotDotDotToken && ts.isIdentifier(part) && name.getText() === part.text);

  function assigned(written: ts.Expression): Value {
    const part = unwrap(written);
    const parameter = parameterOf(part);
    const absent: Value = { kind: "literal", value: undefined, at: spanOf(part) };
    if (parameter) return parameter.initializer ? glance(machine, scope, parameter.initializer) : absent;
    const element = elementOf(part);
    if (element) return element.initializer ? glance(machine, scope, element.initializer) : absent;
    if (ts.isPropertyAccessExpression(part) && parameterOf(part.expression))
      return isAbsent(assigned(part.expression)) ? absent : notFollowed(part);
    if (ts.isBinaryExpression(part) && /^(\?\?|\|\|)$/.test(part.operatorToken.getText()))
      return isAbsent(assigned(part.left)) ? assigned(part.right) : notFollowed(part);
    return glance(machine, scope, part);
  }

  return (member, name) => {
    if (!ts.isPropertyDeclaration(member)) return undefined;
    const declared = member.initializer && glance(machine, scope, member.initializer);
    const assignment = assignments.get(name);
    if (!assignment) return declared;
    const value = assigned(assignment.right);
    const isSure = assignment.parent.parent === constructor?.body && assignment.operatorToken.getText() === "=";
    // `if (name) this.name = name` does nothing without arguments.
    return isSure ? value : isAbsent(value) ? declared : unknown("the constructor may set it", spanOf(assignment));
  };
}

/** Such as `Dog.count++`, which gives each instance another value. */
function changesState(node: ts.Node): boolean {
  return isIncrement(node) || isAssignment(node) || (ts.forEachChild(node, changesState) ?? false);
}

function isAbsent(value: Value): boolean {
  return value.kind === "literal" && value.value === undefined;
}

function notFollowed(node: ts.Node): Value {
  return unknown(`${excerpt(node)} is not followed`, spanOf(node));
}

/** Runs no constructor of the project's, and looks into no object. */
function glance(machine: Machine, scope: Scope, written: ts.Expression): Value {
  const node = unwrap(written);
  const at = spanOf(node);
  if (ts.isArrayLiteralExpression(node)) return { kind: "array", items: [], at };
  if (ts.isObjectLiteralExpression(node)) return { kind: "object", entries: new Map(), at };
  if (ts.isFunctionLike(node) || changesState(node)) return notFollowed(node);
  return withinLimits(machine, at, (): Value => {
    const value = evaluate(machine, scope, ts.isNewExpression(node) ? node.expression : node);
    if (!ts.isNewExpression(node)) return value.kind === "call" ? { ...value, args: [] } : freeze(machine, value);
    if (value.kind === "class" && value.ref) return { kind: "instance", ref: value.ref, args: [], at };
    if (value.kind !== "external") return notFollowed(node);
    return { kind: "call", callee: { module: value.module, name: value.name }, args: [], at };
  });
}
