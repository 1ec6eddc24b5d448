import { ts } from "ts-morph";
import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { excerpt, spanOf } from "../syntax";
import { bindPattern, withDefault } from "./bindings";
import { callKnownExternal } from "./builtins";
import { baseOf, construct, initialize } from "./classes";
import { applyPackageDecorator, noteHandOver } from "./decorators";
import { evaluate, evaluateList, receiverOf } from "./expressions";
import { choose, nested, type Machine } from "./machine";
import { childScope, followLink, type Scope } from "./scope";
import { execute } from "./statements";
import { causeOf, isNullish, literal, whyUnknown, type Closure, type Live } from "./values";

/** Where an unknown spread leaves off, this many further arguments are unknown rather than absent. */
const unknownArguments = 3;

export function evaluateArguments(machine: Machine, scope: Scope, nodes: readonly ts.Expression[] = []): Live[] {
  const { items, optional, rest } = evaluateList(machine, scope, nodes);
  if (!rest) return items;
  const maybe = optional.map((item): Live => ({ ...rest, candidates: [item, literal(undefined, rest.at)] }));
  return [...items, ...(maybe.length > 0 ? maybe : Array<Live>(unknownArguments).fill(rest))];
}

export function evaluateCall(machine: Machine, scope: Scope, node: ts.CallExpression): Live {
  const at = spanOf(node);
  const { expression } = node;
  if (expression.kind === ts.SyntaxKind.SuperKeyword) {
    const { self, owner } = receiverOf(scope) ?? {};
    const base = owner && baseOf(machine, owner);
    const args = evaluateArguments(machine, scope, node.arguments);
    if (self?.kind === "object" && base?.kind === "class") initialize(machine, base, self, args);
    return literal(undefined, at);
  }
  const [first] = node.arguments;
  const loads =
    expression.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(expression) && expression.text === "require");
  if (loads && first && ts.isStringLiteralLike(first)) {
    return followLink(machine, machine.links.imported(scope.file, { specifier: first.text, name: "*" }), at);
  }
  const callee = evaluate(machine, scope, expression);
  if (ts.isOptionalChain(node) && isNullish(callee)) return literal(undefined, at);
  return call(machine, callee, evaluateArguments(machine, scope, node.arguments), at);
}

export function evaluateNew(machine: Machine, scope: Scope, node: ts.NewExpression): Live {
  const at = spanOf(node);
  const callee = evaluate(machine, scope, node.expression);
  const args = evaluateArguments(machine, scope, node.arguments);
  if (callee.kind === "class") return construct(machine, callee, args, at);
  const stoodIn = callee.kind === "external" ? machine.standIn?.(callee, args, at) : undefined;
  if (stoodIn) return stoodIn;
  if (callee.kind === "external")
    return { kind: "call", callee: { module: callee.module, name: callee.name }, args, at };
  return unknown(`${excerpt(node)} is not followed`, at);
}

export function call(machine: Machine, callee: Live, args: Live[], at: Span): Live {
  if (callee.kind === "closure") return invoke(machine, callee, args);
  if (callee.kind === "builtin") return callee.call(args, at);
  if (callee.kind === "unknown" && callee.candidates) {
    const sides = callee.candidates.map((candidate) => () => call(machine, candidate, args, at));
    return choose(machine, causeOf(callee), sides);
  }
  if (callee.kind === "literal") return unknown("what is called here is no function", at);
  const known = callee.kind === "external" ? callKnownExternal(machine, callee, args, at) : undefined;
  if (known) return known;
  if (applyPackageDecorator(machine, callee, args)) return literal(undefined, at);
  noteHandOver(machine, callee, args, at);
  if (callee.kind !== "external") return methodResult(callee, args, at);
  return { kind: "call", callee: { module: callee.module, name: callee.name }, args, at };
}

/** Unknown, but it remembers the calls, since an ORM knows what its own builders make of them. */
function methodResult(callee: Live, args: Live[], at: Span): Live {
  const cause = whyUnknown(callee);
  if (callee.kind === "parameter" && callee.path.length > 0) {
    const from = { ...callee, path: callee.path.slice(0, -1) };
    return { ...cause, at, fluent: { from, calls: [{ name: callee.path.at(-1)!, args }] } };
  }
  if (callee.kind !== "unknown" || !callee.fluent?.member) return cause;
  const { from, calls, member } = callee.fluent;
  return { ...cause, at, fluent: { from, calls: [...calls, { name: member, args }] } };
}

/** A package's tag is a call of it with the pieces of text and the values between them. */
export function evaluateTagged(machine: Machine, scope: Scope, node: ts.TaggedTemplateExpression): Live | undefined {
  const tag = evaluate(machine, scope, node.tag);
  if (tag.kind !== "external" || tag.module === "global") return undefined;
  const { template } = node;
  const at = spanOf(node);
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const head = ts.isTemplateExpression(template) ? template.head : template;
  const pieces = machine.heap.fromPlain([head.text, ...spans.map((span) => span.literal.text)], at);
  const values = spans.map(({ expression }) => evaluate(machine, scope, expression));
  return { kind: "call", callee: { module: tag.module, name: tag.name }, args: [pieces, ...values], at };
}

export function invoke(machine: Machine, { node, scope: outer, self, owner, at }: Closure, args: Live[]): Live {
  const scope = childScope(outer);
  const absent = literal(undefined, at);
  if (!ts.isArrowFunction(node))
    scope.receiver = { self: self ?? unknown("`this` is only known at run time", at), owner };
  return nested(machine, () => {
    const parameters = node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
    parameters.forEach(({ name, dotDotDotToken, initializer }, index) => {
      const given = dotDotDotToken ? machine.heap.array(args.slice(index), at) : (args[index] ?? absent);
      bindPattern(machine, scope, name, withDefault(machine, scope, given, initializer));
    });
    if (!node.body || node.asteriskToken) return unknown("the function is not followed", at);
    if (!ts.isBlock(node.body)) return evaluate(machine, scope, node.body);
    const { returns, fallsThrough, condition } = execute(machine, scope, node.body);
    if (!returns) return fallsThrough ? absent : unknown("the function throws", at);
    return fallsThrough ? machine.heap.join(returns, absent, condition!) : returns;
  });
}
