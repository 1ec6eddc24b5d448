/** What Nest's injector would hand to a factory or a constructor. */
import { ts } from "ts-morph";
import { unknown } from "../../model/unknown";
import { call } from "../evaluate/calls";
import { baseOf, bodyOf, construct } from "../evaluate/classes";
import { evaluate } from "../evaluate/expressions";
import { nested, type Machine } from "../evaluate/machine";
import { findVariable, readName, scopeAt, type Scope } from "../evaluate/scope";
import { whyUnknown, type ClassBody, type Live, type LiveClass } from "../evaluate/values";
import { constructorOf, plainName, spanOf } from "../syntax";
import { isConfigService } from "./nest-config";

export function inject(machine: Machine, token: Live): Live {
  if (isConfigService(token)) return token;
  if (token.kind === "builtin") return call(machine, token, [], token.at);
  if (token.kind === "class") return nested(machine, () => instantiate(machine, token));
  return token.kind === "literal" ? unknown("what this token provides is not followed", token.at) : whyUnknown(token);
}

function lineOf(machine: Machine, type: Live | undefined): ClassBody[] {
  const body = type?.kind === "class" ? bodyOf(machine, type) : undefined;
  return body ? [body, ...nested(machine, () => lineOf(machine, baseOf(machine, type as LiveClass)))] : [];
}

function instantiate(machine: Machine, type: LiveClass): Live {
  const line = lineOf(machine, type);
  const [args = []] = line.flatMap(({ node, scope }) => {
    const parameters = constructorOf(node)?.parameters;
    return parameters ? [parameters.map((parameter) => injectInto(machine, scope, parameter))] : [];
  });
  const instance = construct(machine, type, args, type.at);
  const entries = new Map(instance.slot.value.entries);
  for (const { node, scope } of line) {
    for (const field of node.members.filter(ts.isPropertyDeclaration)) {
      const name = plainName(field.name);
      if (name === undefined || entries.has(name)) continue;
      // A field that no constructor sets may still be set by a life-cycle hook.
      const isInjected = injectorOf(field) !== undefined;
      entries.set(
        name,
        isInjected ? injectInto(machine, scope, field) : unknown(`\`${name}\` is set at run time`, spanOf(field)),
      );
    }
  }
  machine.heap.write(instance.slot, { ...instance.slot.value, entries });
  return instance;
}

type Receiver = ts.ParameterDeclaration | ts.PropertyDeclaration;

function injectorOf(node: Receiver): ts.CallExpression | undefined {
  return ts
    .getDecorators(node)
    ?.map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find(({ expression }) => expression.getText().startsWith("Inject"));
}

function declaredType(machine: Machine, scope: Scope, node: Receiver): Live {
  const name = node.type && ts.isTypeReferenceNode(node.type) ? node.type.typeName : undefined;
  const at = spanOf(node);
  return name && ts.isIdentifier(name)
    ? readName(machine, scope, name.text, at)
    : unknown("its type is not followed", at);
}

function injectInto(machine: Machine, scope: Scope, node: Receiver): Live {
  const injector = injectorOf(node);
  if (injector && injector.expression.getText() !== "Inject")
    return unknown("it is injected at run time", spanOf(node));
  const token = injector?.arguments[0];
  return inject(machine, token ? evaluate(machine, scope, token) : declaredType(machine, scope, node));
}

/** The scope at a node inside a function that nobody is calling, where a `ConfigService` is still known by its type. */
export function injectedScopeAt(machine: Machine, node: ts.Node): Scope {
  const scope = scopeAt(machine, node);
  const around = ts.findAncestor(node, ts.isFunctionLike);
  for (const parameter of around?.parameters ?? []) {
    if (!ts.isIdentifier(parameter.name) || !parameter.type?.getText().includes("Config")) continue;
    const type = declaredType(machine, scope, parameter);
    const slot = isConfigService(type) && findVariable(machine, scope, parameter.name.text);
    if (slot) slot.value = type;
  }
  return scope;
}
