/** Giving values to names and members: declarations, parameters and assignments. */
import { ts } from "ts-morph";
import { unknown } from "../../model/unknown";
import { excerpt, spanOf, unwrap } from "../syntax";
import { noteEscape } from "./decorators";
import { evaluate, propertyKey } from "./expressions";
import type { Machine } from "./machine";
import { readMember } from "./members";
import { findVariable, type Scope } from "./scope";
import { isNullish, whyUnknown, type Live } from "./values";

export function bindPattern(machine: Machine, scope: Scope, name: ts.BindingName, value: Live): void {
  if (ts.isIdentifier(name)) {
    scope.variables.set(name.text, machine.heap.variable(value));
    return;
  }
  const taken: string[] = [];
  name.elements.forEach((element, index) => {
    if (!ts.isBindingElement(element)) return;
    if (element.dotDotDotToken)
      return bindPattern(machine, scope, element.name, remainder(machine, value, taken, index));
    const written = element.propertyName ?? (element.name as ts.Identifier);
    const key = ts.isArrayBindingPattern(name) ? String(index) : propertyKey(machine, scope, written);
    if (typeof key === "string") taken.push(key);
    const part = typeof key === "string" ? readMember(machine, value, key, spanOf(element)) : key;
    bindPattern(machine, scope, element.name, withDefault(machine, scope, part, element.initializer));
  });
}

export function withDefault(machine: Machine, scope: Scope, value: Live, fallback: ts.Expression | undefined): Live {
  if (!fallback || isNullish(value) === false) return value;
  if (value.kind === "literal") return value.value === undefined ? evaluate(machine, scope, fallback) : value;
  if (value.kind !== "unknown" || !value.candidates) return value;
  return value.candidates
    .map((candidate) => withDefault(machine, scope, candidate, fallback))
    .reduce((a, b) => machine.heap.join(a, b, whyUnknown(value)));
}

function remainder(machine: Machine, value: Live, takenKeys: string[], takenItems: number): Live {
  if (value.kind === "array") {
    const { items, ...more } = value.slot.value;
    return machine.heap.array(items.slice(takenItems), value.at, more);
  }
  if (value.kind !== "object") return whyUnknown(value);
  const { entries, rest } = value.slot.value;
  return machine.heap.object(new Map([...entries].filter(([key]) => !takenKeys.includes(key))), value.at, rest);
}

/** An undefined `value` deletes a member. */
export function assign(machine: Machine, scope: Scope, written: ts.Expression, value: Live | undefined): void {
  const target = unwrap(written);
  if (ts.isIdentifier(target)) {
    const slot = findVariable(machine, scope, target.text);
    if (!value) return;
    if (!slot || slot.born === 0) noteEscape(machine, [value], keptForLater(target));
    if (slot) machine.heap.write(slot, value);
  } else if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const owner = evaluate(machine, scope, target.expression);
    const key = ts.isPropertyAccessExpression(target)
      ? target.name.text
      : propertyKey(machine, scope, target.argumentExpression);
    const isLocal = owner.kind === "target" || ((owner.kind === "object" || owner.kind === "array") && owner.slot.born);
    if (value && !isLocal) noteEscape(machine, [value], keptForLater(target));
    if (owner.kind === "object" && typeof key === "string") {
      const entries = new Map(owner.slot.value.entries);
      if (value) entries.set(key, value);
      else entries.delete(key);
      machine.heap.write(owner.slot, { ...owner.slot.value, entries });
    } else {
      forget(machine, owner, target);
    }
  } else if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target)) {
    const cause = unknown(`the assignment to ${excerpt(target)} is not followed`, spanOf(target));
    const visit = (node: ts.Node): void =>
      ts.isIdentifier(node) ? assign(machine, scope, node, cause) : ts.forEachChild(node, visit);
    visit(target);
  }
}

function keptForLater(target: ts.Node): () => string {
  return () => `it keeps the class in ${excerpt(target)} for later`;
}

/** Makes the contents of an array or object unknown, after a change that cannot be followed. */
export function forget(machine: Machine, value: Live, node: ts.Node): void {
  if (value.kind !== "object" && value.kind !== "array") return;
  const rest = unknown(`${excerpt(node)} may change it`, spanOf(node));
  if (value.kind === "object") machine.heap.write(value.slot, { entries: new Map(), rest });
  else machine.heap.write(value.slot, { items: [], optional: value.slot.value.items, rest });
}
