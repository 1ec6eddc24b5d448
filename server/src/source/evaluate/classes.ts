/** The project's classes as values: their bases, static members, instances and methods. */
import { ts } from "ts-morph";
import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { declarationsOf } from "../declarations";
import { baseExpressionOf, constructorOf, hasModifier, plainName, spanOf } from "../syntax";
import { invoke } from "./calls";
import { evaluate } from "./expressions";
import { nested, type Machine } from "./machine";
import { childScope, moduleScope } from "./scope";
import { literal, whyUnknown, type ClassBody, type Live, type LiveClass, type LiveObject } from "./values";

export function bodyOf(machine: Machine, { made, ref }: LiveClass): ClassBody | undefined {
  if (made || !ref) return made;
  const scope = moduleScope(machine, ref.file);
  const node = scope.container && declarationsOf(scope.container).values.get(ref.name);
  return node && ts.isClassDeclaration(node) ? { node, scope } : undefined;
}

export function classNameOf({ made, ref }: LiveClass): string {
  return made?.node.name?.text ?? ref?.name ?? "";
}

export function baseOf(machine: Machine, type: LiveClass): Live | undefined {
  const body = bodyOf(machine, type);
  const expression = body && baseExpressionOf(body.node);
  return expression && evaluate(machine, body.scope, expression);
}

/** A static member when `self` is a class, and otherwise a method or getter. */
export function classMember(machine: Machine, type: Live | undefined, self: Live, key: string, at: Span): Live {
  if (!type) return literal(undefined, at);
  if (type.kind === "external") return { ...type, name: `${type.name}.${key}`, at };
  const body = type.kind === "class" ? bodyOf(machine, type) : undefined;
  if (type.kind !== "class" || !body) return whyUnknown(type);
  const isStatic = self.kind === "class";
  return nested(machine, () => {
    for (const node of body.node.members) {
      if (plainName(node.name) !== key || hasModifier(node, ts.SyntaxKind.StaticKeyword) !== isStatic) continue;
      if ((ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) && node.body) {
        const method = { kind: "closure", node, scope: body.scope, self, owner: type, at } as const;
        return ts.isGetAccessor(node) ? invoke(machine, method, []) : method;
      }
      if (ts.isPropertyDeclaration(node) && isStatic) {
        if (!node.initializer) return unknown(`\`${key}\` is set at run time`, spanOf(node));
        return evaluate(machine, { ...childScope(body.scope), receiver: { self, owner: type } }, node.initializer);
      }
    }
    return classMember(machine, baseOf(machine, type), self, key, at);
  });
}

export function construct(machine: Machine, type: LiveClass, args: Live[], at: Span): LiveObject {
  const instance = { ...machine.heap.object(new Map(), at), instanceOf: { type, args } };
  initialize(machine, type, instance, args);
  return instance;
}

export function initialize(machine: Machine, type: LiveClass, self: LiveObject, args: Live[]): void {
  const body = bodyOf(machine, type);
  if (!body) return;
  const set = (key: string | undefined, value: Live | undefined): void => {
    if (key === undefined || !value) return;
    machine.heap.write(self.slot, { ...self.slot.value, entries: new Map(self.slot.value.entries).set(key, value) });
  };
  nested(machine, () => {
    const constructor = constructorOf(body.node);
    const base = constructor ? undefined : baseOf(machine, type);
    if (base?.kind === "class") initialize(machine, base, self, args);
    const scope = { ...childScope(body.scope), receiver: { self, owner: type } };
    constructor?.parameters.forEach((parameter, index) => {
      if (!ts.isParameterPropertyDeclaration(parameter, constructor)) return;
      set(
        parameter.name.text,
        args[index] ?? (parameter.initializer && evaluate(machine, scope, parameter.initializer)),
      );
    });
    for (const field of body.node.members.filter(ts.isPropertyDeclaration)) {
      if (field.initializer && !hasModifier(field, ts.SyntaxKind.StaticKeyword)) {
        set(plainName(field.name), evaluate(machine, scope, field.initializer));
      }
    }
    if (constructor) {
      invoke(machine, { kind: "closure", node: constructor, scope: body.scope, self, owner: type, at: self.at }, args);
    }
  });
}
