/** What names mean. A declaration is evaluated when it is first read, so most of a module is never looked at. */
import { ts } from "ts-morph";
import type { DeclarationRef } from "../../model/facts";
import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { boundNames, declarationsOf, isStatementList } from "../declarations";
import type { StatementList, ValueDeclaration } from "../declarations";
import type { Link } from "../links";
import { plainName, spanOf } from "../syntax";
import { bindPattern } from "./bindings";
import { evaluate } from "./expressions";
import type { Slot } from "./journal";
import { nested, type Machine } from "./machine";
import { withLaterChanges } from "./mutations";
import { literal, type Live, type LiveClass } from "./values";

export interface Scope {
  file: string;
  parent?: Scope;
  variables: Map<string, Slot<Live>>;
  /** Statements whose declarations are in scope before, or without, being executed. */
  container?: StatementList;
  /** Set on the scope of a function that has its own `this`. */
  receiver?: { self: Live; owner?: LiveClass };
}

export function childScope(parent: Scope, container?: StatementList): Scope {
  return { file: parent.file, parent, variables: new Map(), container };
}

export function moduleScope(machine: Machine, file: string): Scope {
  let scope = machine.modules.get(file);
  if (!scope) machine.modules.set(file, (scope = { file, variables: new Map(), container: machine.parse(file) }));
  return scope;
}

/** The scope at a node inside functions that nobody is calling, so that their parameters are unknown. */
export function scopeAt(machine: Machine, node: ts.Node): Scope {
  if (ts.isSourceFile(node)) return moduleScope(machine, node.fileName);
  const outer = scopeAt(machine, node.parent);
  if (isStatementList(node)) return childScope(outer, node);
  const bindings = bindingsOf(node);
  if (bindings.length === 0) return outer;
  const scope = childScope(outer);
  for (const binding of bindings) {
    for (const name of boundNames(binding.name)) {
      const value = unknown(`\`${name}\` is only known at run time`, spanOf(binding));
      scope.variables.set(name, machine.heap.variable(value));
    }
  }
  return scope;
}

function bindingsOf(node: ts.Node): readonly (ts.ParameterDeclaration | ts.VariableDeclaration)[] {
  if (ts.isFunctionLike(node)) return node.parameters;
  const isLoop = ts.isForOfStatement(node) || ts.isForInStatement(node) || ts.isForStatement(node);
  return isLoop && node.initializer && ts.isVariableDeclarationList(node.initializer)
    ? node.initializer.declarations
    : [];
}

export function findVariable(machine: Machine, scope: Scope | undefined, name: string): Slot<Live> | undefined {
  for (; scope; scope = scope.parent) {
    const slot = scope.variables.get(name);
    if (slot) return slot;
    const declaration = scope.container && declarationsOf(scope.container).values.get(name);
    if (declaration) return declare(machine, scope, name, declaration);
  }
  return undefined;
}

export function readName(machine: Machine, scope: Scope, name: string, at: Span): Live {
  const slot = findVariable(machine, scope, name);
  if (slot) return slot.value;
  const link = machine.links.local(scope.file, name);
  if (link) return followLink(machine, link, at);
  if (name === "undefined") return literal(undefined, at);
  if (name === "__filename") return literal(scope.file, at);
  if (name === "__dirname") return literal(scope.file.slice(0, scope.file.lastIndexOf("/")), at);
  return { kind: "external", module: "global", name, at };
}

export function followLink(machine: Machine, link: Link, at: Span): Live {
  if (link.kind === "missing") return unknown(link.reason, at);
  if (link.kind !== "declaration") return { at, ...link };
  // Naming a class must not depend on its text, or every edit would reach all that refer to it.
  return link.isClass ? { kind: "class", ref: link.ref, at } : readDeclaration(machine, link.ref, at);
}

export function readDeclaration(machine: Machine, ref: DeclarationRef, at: Span): Live {
  const slot = findVariable(machine, moduleScope(machine, ref.file), ref.name);
  return slot?.value ?? unknown(`\`${ref.name}\` has no value in the project's sources`, at);
}

function declare(machine: Machine, scope: Scope, name: string, node: ValueDeclaration): Slot<Live> {
  const run = (): Slot<Live> => {
    const slot = machine.heap.variable(unknown(`\`${name}\` is defined in terms of itself`, spanOf(node)));
    scope.variables.set(name, slot);
    try {
      const value = nested(machine, () => declaredValue(machine, scope, name, node));
      const named = !scope.parent && (value.kind === "class" || value.kind === "call") && !value.ref;
      slot.value = named ? { ...value, ref: { file: scope.file, name } } : value;
    } catch (error) {
      scope.variables.delete(name);
      throw error;
    }
    return slot;
  };
  return scope.parent ? run() : machine.heap.atModuleLevel(run);
}

function declaredValue(machine: Machine, scope: Scope, name: string, node: ValueDeclaration): Live {
  const at = spanOf(node);
  if (ts.isFunctionDeclaration(node)) return { kind: "closure", node, scope, at };
  if (ts.isClassDeclaration(node)) return { kind: "class", made: scope.parent && { node, scope }, at };
  if (ts.isEnumDeclaration(node)) return enumObject(machine, scope, node);
  if (ts.isModuleDeclaration(node)) return namespaceObject(machine, scope, node);
  if (ts.isExportAssignment(node)) return evaluate(machine, scope, node.expression);
  const bound = childScope(scope);
  const initial = node.initializer ? evaluate(machine, scope, node.initializer) : literal(undefined, at);
  bindPattern(machine, bound, node.name, initial);
  return withLaterChanges(machine, scope.container!, name, bound.variables.get(name)!.value);
}

function enumObject(machine: Machine, outer: Scope, node: ts.EnumDeclaration): Live {
  const scope = childScope(outer);
  const entries = new Map<string, Live>();
  const object = machine.heap.object(entries, spanOf(node));
  scope.variables.set(node.name.text, machine.heap.variable(object));
  let previous: Live = literal(-1, object.at);
  for (const member of node.members) {
    const name = plainName(member.name) ?? "";
    const at = spanOf(member);
    const next: Live = previous.kind === "literal" ? literal(Number(previous.value) + 1, at) : previous;
    previous = member.initializer ? evaluate(machine, scope, member.initializer) : next;
    entries.set(name, previous);
    if (previous.kind === "literal" && typeof previous.value === "number") {
      entries.set(String(previous.value), literal(name, at));
    }
    scope.variables.set(name, machine.heap.variable(previous));
  }
  return object;
}

function namespaceObject(machine: Machine, outer: Scope, { body, name }: ts.ModuleDeclaration): Live {
  const at = spanOf(name);
  if (!body || !ts.isModuleBlock(body)) return unknown(`the namespace \`${name.text}\` is not followed`, at);
  const scope = childScope(outer, body);
  const names = [...declarationsOf(body).values.keys()];
  return machine.heap.object(new Map(names.map((each) => [each, readName(machine, scope, each, at)])), at);
}
