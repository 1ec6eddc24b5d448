/** Works out types across files. It stands in for the type checker, and gives up where that would have to think. */
import { sameRef, type DeclarationRef, type ExternalRef } from "../model/facts";
import {
  alternativesOf,
  unknownType,
  withoutNullish,
  type PackageType,
  type Shape,
  type Signature,
  type Type,
  type Typing,
} from "../model/typing";
import { globalLibrary, type Library } from "./library";
import { mapTyping } from "./shapes";

export type Named =
  | { kind: "declaration"; ref: DeclarationRef; isClass: boolean }
  | { kind: "namespace"; file: string }
  | ({ kind: "external" } & ExternalRef)
  | { kind: "missing" };

/** The project's modules. Each answer is cached apart, so that a change to one member reaches only its readers. */
export interface Modules {
  /** Undefined for a global. */
  local(file: string, name: string): Named | undefined;
  exported(file: string, name: string): Named;
  headOf(ref: DeclarationRef): Omit<Shape, "members" | "statics"> | undefined;
  memberOf(ref: DeclarationRef, side: "members" | "statics", name: string): Typing | undefined;
}

/** Far above a long chain of calls, and it ends cyclic aliases and bases. */
const deepest = 200;
const mostSteps = 5000;

export function createResolver(modules: Modules, packages: Library): (typing: Typing) => Type {
  const known = new Map<Typing, Type>();
  const libraries = [packages, globalLibrary];
  const ask = (question: (library: Library) => Type | undefined): Type | undefined =>
    libraries.reduce<Type | undefined>((answer, library) => answer ?? question(library), undefined);
  let depth = 0;
  let steps = 0;

  function resolve(typing: Typing): Type {
    if (depth === 0) steps = 0;
    const found = known.get(typing);
    if (found) return found;
    if (depth > deepest || ++steps > mostSteps) return unknownType;
    depth++;
    try {
      const type = reduce(typing);
      known.set(typing, type).set(type, type);
      return type;
    } finally {
      depth--;
    }
  }

  function reduce(typing: Typing): Type {
    switch (typing.kind) {
      case "array":
        return { kind: "array", element: resolve(typing.element) };
      case "tuple":
        return { kind: "tuple", items: typing.items.map(resolve) };
      case "union":
        return unionOf(typing.members.map(resolve));
      case "instance":
      case "package":
        return { ...typing, args: typing.args.map(resolve) };
      case "named":
        return namedType(typing.file, typing.path, typing.args);
      case "value":
        return valueType(modules.local(typing.file, typing.name) ?? globalNamed(typing.name));
      case "constant": {
        const made = resolve(typing.of);
        return (made.kind === "package" && packages.constant?.(made, typing.ref)) || made;
      }
      case "type-parameter":
        return unknownType;
      case "member":
        return memberType(present(typing.of), typing.name) ?? unknownType;
      case "element": {
        const list = present(typing.of);
        return list.kind === "array" ? list.element : unknownType;
      }
      case "awaited":
        return unionOf(alternativesOf(resolve(typing.of)).map(awaited));
      case "present":
        return present(typing.of);
      case "result":
        return resultType(present(typing.callee), typing.args, typing.typeArgs);
      case "new":
        return instanceOf(resolve(typing.callee), typing.typeArgs.map(resolve));
      case "callback-parameter":
        return callbackParameter(present(typing.callee), typing.argument, typing.index);
      default:
        return typing;
    }
  }

  const present = (typing: Typing): Type => withoutNullish(resolve(typing));

  function namedType(file: string, [first = "", ...rest]: string[], args: Typing[]): Type {
    let named = modules.local(file, first) ?? globalNamed(first);
    for (const name of rest) {
      if (named.kind === "namespace") named = modules.exported(named.file, name);
      else if (named.kind === "external") named = { ...named, name: dotted(named.name, name) };
    }
    if (named.kind === "external") {
      const type = packageType(named, args.map(resolve));
      return (type.kind === "package" && packages.alias?.(type)) || type;
    }
    if (named.kind !== "declaration") return unknownType;
    const head = named.isClass ? undefined : modules.headOf(named.ref);
    if (head?.alias) return resolve(substituted(head.alias, head.typeParameters, args));
    return { kind: "instance", ref: named.ref, args: args.map(resolve) };
  }

  function valueType(named: Named): Type {
    if (named.kind === "external") return { kind: "export", module: named.module, name: named.name };
    if (named.kind === "namespace") return { kind: "module", file: named.file };
    if (named.kind === "missing") return unknownType;
    return named.isClass ? { kind: "class", ref: named.ref } : resolve(modules.headOf(named.ref)?.value ?? unknownType);
  }

  function memberType(owner: Type, name: string, self = owner): Type | undefined {
    switch (owner.kind) {
      case "module":
        return valueType(modules.exported(owner.file, name));
      case "export":
        return { ...owner, name: dotted(owner.name, name) };
      case "object":
        return Object.hasOwn(owner.members, name) ? resolve(owner.members[name]!) : undefined;
      case "tuple":
        return owner.items[Number(name)];
      case "array":
        if (/^\d+$/.test(name)) return owner.element;
        return memberType({ kind: "package", module: "global", name: "Array", args: [owner.element] }, name, owner);
      case "package": {
        const member = { kind: "package-member", owner, self, name } as const;
        return ask((library) => library.property(member)) ?? member;
      }
      case "instance":
      case "class":
        return declaredMember(owner, name, self);
      default:
        return undefined;
    }
  }

  function declaredMember(owner: Type & { kind: "instance" | "class" }, name: string, self: Type): Type | undefined {
    const head = modules.headOf(owner.ref);
    if (!head || ++steps > mostSteps) return undefined;
    const filled = (typing: Typing): Type =>
      resolve(substituted(typing, head.typeParameters, owner.kind === "instance" ? owner.args : []));
    const own = modules.memberOf(owner.ref, owner.kind === "class" ? "statics" : "members", name);
    if (own) return filled(own);
    for (const base of head.bases.map(filled)) {
      depth++;
      const isStatic = owner.kind === "class" && base.kind === "instance";
      const found =
        depth > deepest ? undefined : memberType(isStatic ? { kind: "class", ref: base.ref } : base, name, self);
      depth--;
      if (found) return found;
    }
    return undefined;
  }

  function resultType(callee: Type, args: Typing[], typeArgs: Typing[]): Type {
    if (callee.kind === "export" || callee.kind === "package-member")
      return ask((library) => library.result(callee, args.map(resolve), typeArgs.map(resolve))) ?? unknownType;
    if (callee.kind !== "function") return unknownType;
    const fitting = callee.signatures.filter(
      ({ required, parameters }) => required <= args.length && args.length <= parameters.length,
    );
    const results = (fitting.length > 0 ? fitting : callee.signatures).map((signature) => {
      const inferred = signature.typeParameters.map((name, index) => typeArgs[index] ?? infer(signature, name, args));
      return resolve(substituted(signature.returns, signature.typeParameters, inferred));
    });
    return unionOf(results);
  }

  /** From an argument that is of the type itself, or is the class of it. */
  function infer({ parameters }: Signature, name: string, args: Typing[]): Type {
    for (const [index, parameter] of parameters.entries()) {
      if (!args[index] || !mentions(parameter, name)) continue;
      const given = resolve(args[index]);
      if (parameter.kind === "type-parameter") return given;
      if (given.kind === "class") return instanceOf(given, []);
    }
    return unknownType;
  }

  function callbackParameter(callee: Type, argument: number, index: number): Type {
    if (callee.kind !== "function") return ask((library) => library.callbackParameter(callee, index)) ?? unknownType;
    const callback =
      callee.signatures.length === 1 ? present(callee.signatures[0]!.parameters[argument] ?? unknownType) : undefined;
    return resolve((callback?.kind === "function" && callback.signatures[0]?.parameters[index]) || unknownType);
  }

  return resolve;
}

function globalNamed(name: string): Named {
  return { kind: "external", module: "global", name };
}

function dotted(outer: string, name: string): string {
  return outer ? `${outer}.${name}` : name;
}

function packageType({ module, name }: ExternalRef, args: Type[]): Type {
  if (module === "global" && /^(Readonly)?Array$/.test(name)) return { kind: "array", element: args[0] ?? unknownType };
  if (module === "global" && name === "Readonly") return args[0] ?? unknownType;
  return { kind: "package", module, name, args };
}

function instanceOf(type: Type, args: Type[]): Type {
  if (type.kind === "class") return { kind: "instance", ref: type.ref, args };
  return type.kind === "export" ? packageType(type, args) : unknownType;
}

function isPromise(type: Type): type is PackageType {
  return type.kind === "package" && type.module === "global" && type.name === "Promise";
}

function awaited(type: Type): Type {
  return isPromise(type) ? (type.args[0] ?? unknownType) : type;
}

function unionOf(types: Type[]): Type {
  const members: Type[] = [];
  for (const type of types.flatMap(alternativesOf))
    if (!members.some((other) => isSame(type, other))) members.push(type);
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? unknownType);
}

function isSame(a: Type, b: Type): boolean {
  const areSame = (left: Type[], right: Type[]): boolean =>
    left.length === right.length && left.every((each, index) => isSame(each, right[index]!));
  if (a === b || ((a.kind === "unknown" || a.kind === "fixed") && a.kind === b.kind)) return true;
  if (a.kind === "keyword" && b.kind === "keyword") return a.name === b.name;
  if (a.kind === "array" && b.kind === "array") return isSame(a.element, b.element);
  if (a.kind === "instance" && b.kind === "instance") return sameRef(a.ref, b.ref) && areSame(a.args, b.args);
  return (
    a.kind === "package" &&
    b.kind === "package" &&
    a.module === b.module &&
    a.name === b.name &&
    areSame(a.args, b.args)
  );
}

function substituted(typing: Typing, names: string[], args: Typing[]): Typing {
  if (names.length === 0) return typing;
  return mapTyping(typing, (part) =>
    part.kind === "type-parameter" && names.includes(part.name)
      ? (args[names.indexOf(part.name)] ?? unknownType)
      : undefined,
  );
}

function mentions(typing: Typing, name: string): boolean {
  let found = false;
  mapTyping(typing, (part) => void (found ||= part.kind === "type-parameter" && part.name === name));
  return found;
}
