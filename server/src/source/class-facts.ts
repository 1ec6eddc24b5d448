import { ts } from "ts-morph";
import {
  ensureMember,
  type ClassFact,
  type Decorated,
  type DecoratorFact,
  type ExternalRef,
  type MemberFact,
} from "../model/facts";
import type { Span } from "../model/span";
import { isUnknown, unknown, type Unknown } from "../model/unknown";
import type { CompilerSettings } from "./compiler-options";
import { readConstruction } from "./construction";
import { evaluateArguments } from "./evaluate/calls";
import { bodyOf, classNameOf } from "./evaluate/classes";
import { applyDecorator, type DecoratorEffects } from "./evaluate/decorators";
import { evaluate, propertyKey } from "./evaluate/expressions";
import { freeze } from "./evaluate/freeze";
import { withinLimits, type Machine } from "./evaluate/machine";
import type { Scope } from "./evaluate/scope";
import { whyUnknown, type Live, type LiveClass } from "./evaluate/values";
import { initialValues } from "./initial-values";
import { reflectedType } from "./reflection";
import { baseExpressionOf, hasModifier, plainName, spanOf, syntaxFaults, unwrap } from "./syntax";
import { readType } from "./types";

export interface ClassReader {
  machine: Machine;
  isOrm(module: string): boolean;
  settingsOf(file: string): CompilerSettings;
  decoratorMeaning(file: string, name: string): ExternalRef | undefined;
}

const deepestMixin = 32;

type Member = ts.PropertyDeclaration | ts.AccessorDeclaration | ts.MethodDeclaration;

export function readClass(reader: ClassReader, type: LiveClass, depth = 0): ClassFact | undefined {
  const body = bodyOf(reader.machine, type);
  if (!body) return undefined;
  const { node, scope } = body;
  const name = classNameOf(type);
  const at = spanOf(node);
  const fact: ClassFact = {
    ref: type.ref ?? { file: at.file, name },
    name,
    at,
    nameAt: spanOf(node.name ?? node.getFirstToken()!),
    abstract: hasModifier(node, ts.SyntaxKind.AbstractKeyword),
    base: readBase(reader, scope, node, depth),
    decorators: [],
    unfollowed: [],
    members: [],
    construction: readConstruction(node),
    broken: brokenBy(node),
  };
  const initialOf = initialValues(reader.machine, scope, node);
  for (const member of node.members) {
    if (!isInstanceMember(member)) continue;
    const key =
      plainName(member.name) ?? withinLimits(reader.machine, at, () => propertyKey(reader.machine, scope, member.name));
    if (typeof key !== "string") {
      if (ts.getDecorators(member)?.length) fact.unfollowed.push(key);
      continue;
    }
    // A getter and its setter, or a method's overloads, are one member.
    const twin = fact.members.findIndex((other) => other.name === key);
    if (twin >= 0 && !ts.getDecorators(member)?.length) continue;
    fact.members.splice(twin < 0 ? fact.members.length : twin, 1, {
      initial: initialOf(member, key),
      ...describeMember(reader, member, key),
    });
    readDecorators(reader, scope, member, key, fact);
  }
  readDecorators(reader, scope, node, undefined, fact);
  return fact;
}

function isInstanceMember(node: ts.ClassElement): node is Member {
  const isMember = ts.isPropertyDeclaration(node) || ts.isAccessor(node) || ts.isMethodDeclaration(node);
  return isMember && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
}

/** A fault can cut a class off from its decorators or end it early, so any between its neighbours counts. */
function brokenBy(node: ts.ClassLikeDeclaration): Unknown | undefined {
  const tree = node.getSourceFile();
  const faults = syntaxFaults(tree);
  if (faults.length === 0) return undefined;
  const classes = tree.statements.filter(ts.isClassDeclaration);
  const from = classes.findLast((other) => other.end <= node.pos)?.end ?? 0;
  const to = classes.find((other) => other.pos >= node.end)?.getStart() ?? tree.end;
  const fault = faults.find(({ at }) => at.start >= from && at.start <= to);
  return fault && unknown("the class has a syntax error", fault.at);
}

function readBase(reader: ClassReader, scope: Scope, node: ts.ClassLikeDeclaration, depth: number): ClassFact["base"] {
  const expression = baseExpressionOf(node);
  if (!expression) return undefined;
  const at = spanOf(expression);
  const base: Live = withinLimits(reader.machine, at, () => evaluate(reader.machine, scope, expression));
  if (base.kind === "external") return base;
  // `extends DogSchema.class` builds on what the schema declares.
  const schema = "fluent" in base && base.fluent?.member === "class" ? base.fluent.from : undefined;
  if (schema?.kind === "call" && schema.ref && reader.isOrm(schema.callee.module))
    return { kind: "class", ref: schema.ref };
  if (base.kind !== "class") return whyUnknown(base);
  if (base.ref) return { kind: "class", ref: base.ref };
  const fact = depth < deepestMixin ? readClass(reader, base, depth + 1) : undefined;
  return fact ? { kind: "mixin", fact } : unknown("the mixins are nested too deeply", at);
}

function describeMember(reader: ClassReader, node: Member, name: string): MemberFact {
  const isField = ts.isPropertyDeclaration(node);
  const typeNode = ts.isMethodDeclaration(node) ? undefined : isField ? node.type : accessorType(node);
  const at = spanOf(node);
  const { emitDecoratorMetadata, strictNullChecks } = reader.settingsOf(at.file);
  const untyped = ts.isMethodDeclaration(node) ? "Function" : "Object";
  const reflected = typeNode ? reflectedType(reader.machine, typeNode, strictNullChecks) : untyped;
  return {
    kind: isField ? "field" : ts.isMethodDeclaration(node) ? "method" : "accessor",
    name,
    at,
    nameAt: spanOf(node.name),
    optional: node.questionToken !== undefined,
    annotation: typeNode && {
      type: readType(reader.machine, typeNode),
      text: typeNode.getText(),
      at: spanOf(typeNode),
    },
    reflected: emitDecoratorMetadata === false ? undefined : reflected,
    initializer: isField && node.initializer ? spanOf(node.initializer) : undefined,
    decorators: [],
    unfollowed: [],
  };
}

/** The compiler takes the setter's type where there is one. */
function accessorType(node: ts.AccessorDeclaration): ts.TypeNode | undefined {
  const pair = (node.parent as ts.ClassLikeDeclaration).members
    .filter(ts.isAccessor)
    .filter((other) => plainName(other.name) === plainName(node.name));
  return pair.find(ts.isSetAccessor)?.parameters[0]?.type ?? pair.find(ts.isGetAccessor)?.type;
}

function readDecorators(
  reader: ClassReader,
  scope: Scope,
  node: ts.HasDecorators,
  key: string | undefined,
  fact: ClassFact,
): void {
  const { machine } = reader;
  for (const decorator of ts.getDecorators(node)?.toReversed() ?? []) {
    const at = spanOf(decorator);
    const expression = unwrap(decorator.expression);
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    const nameAt = spanOf(callee);
    const outcome = withinLimits(machine, at, () => {
      const { applied, escaped, direct } = effectsOf(reader, scope, expression, callee, fact.name, key);
      // A wrapper that picks an ORM at run time leaves no doubt about what it means in either.
      const optional = applied.filter(({ module, conditions }) => conditions.length > 0 && reader.isOrm(module));
      const picksOrm = new Set(optional.map(({ module }) => module.split("/")[0])).size > 1;
      const facts = applied.map(({ key: on, args, module, name, conditions }) => {
        const [condition] = picksOrm && conditions.length === 1 ? [] : conditions;
        const frozen: DecoratorFact = {
          module,
          name,
          condition,
          args: args.map((arg) => freeze(machine, arg)),
          at,
          nameAt,
          direct,
        };
        return { on, frozen };
      });
      return { facts, escaped };
    });
    const { facts, escaped } = isUnknown(outcome) ? { facts: [], escaped: outcome } : outcome;
    for (const { on, frozen } of facts) holderOf(fact, on, at).decorators.push(frozen);
    if (escaped) {
      const reason = `\`@${callee.getText()}\` cannot be followed: ${escaped.reason}`;
      holderOf(fact, key, at).unfollowed.push(unknown(reason, at));
    }
  }
}

function effectsOf(
  { machine, decoratorMeaning }: ClassReader,
  scope: Scope,
  expression: ts.Expression,
  callee: ts.Expression,
  className: string,
  key: string | undefined,
): DecoratorEffects & { direct: boolean } {
  const meaning = decoratorMeaning(scope.file, callee.getText());
  if (meaning) {
    const args = ts.isCallExpression(expression) ? evaluateArguments(machine, scope, expression.arguments) : [];
    return { applied: [{ ...meaning, args, key, conditions: [] }], direct: false };
  }
  const value: Live = evaluate(machine, scope, expression);
  const effects = applyDecorator(machine, value, className, key, machine.home!);
  const direct =
    value.kind === "call" &&
    ts.isCallExpression(expression) &&
    !expression.arguments.some(ts.isSpreadElement) &&
    effects.applied[0]?.name === value.callee.name &&
    evaluate(machine, scope, callee).kind === "external";
  return { direct, ...effects };
}

/** A wrapper may decorate a member that the class does not declare. */
function holderOf(fact: ClassFact, key: string | undefined, at: Span): Decorated {
  return key === undefined ? fact : ensureMember(fact, key, at);
}
