/** Types as far as syntax tells them. They hold no positions, so an edit that changes no type goes no further. */
import type { DeclarationRef, ExternalRef } from "./facts";

/** A type with its names followed. */
export type Type =
  | { kind: "unknown" }
  /** `string`, `number`, `null`, `undefined`, `any` and the like. */
  | { kind: "keyword"; name: string }
  /** One of a fixed set of strings or numbers: a literal type or an enum. */
  | { kind: "fixed" }
  | { kind: "array"; element: Type }
  | { kind: "tuple"; items: Type[] }
  | { kind: "union"; members: Type[] }
  /** An instance of a class or interface at the top of one of the project's modules. */
  | { kind: "instance"; ref: DeclarationRef; args: Type[] }
  /** The class or enum itself, as a value. */
  | { kind: "class"; ref: DeclarationRef }
  | { kind: "module"; file: string }
  | { kind: "object"; members: Record<string, Typing> }
  | FunctionType
  | PackageType
  /** What a package exports, as a value. */
  | ({ kind: "export" } & ExternalRef)
  | PackageMember;

export interface FunctionType {
  kind: "function";
  signatures: Signature[];
  /** Where the project declares it. Without `member` it is a function at the top of a module. */
  origin?: { ref: DeclarationRef; member?: string };
}

/** An instance of a package's type. `Promise` and the like have the module `global`. */
export interface PackageType extends ExternalRef {
  kind: "package";
  args: Type[];
}

/** A member that a package declares. `self` is what it was read from, which may be the project's own subclass. */
export interface PackageMember {
  kind: "package-member";
  owner: PackageType;
  self: Type;
  name: string;
}

export interface Signature {
  typeParameters: string[];
  parameters: Typing[];
  required: number;
  returns: Typing;
}

/** A type as one file states it, or the way to work it out. */
export type Typing =
  | Exclude<Type, { kind: "array" | "tuple" | "union" | "instance" | "package" }>
  | { kind: "array"; element: Typing }
  | { kind: "tuple"; items: Typing[] }
  | { kind: "union"; members: Typing[] }
  | { kind: "instance"; ref: DeclarationRef; args: Typing[] }
  | ({ kind: "package"; args: Typing[] } & ExternalRef)
  /** The type that a name, dotted through namespaces, stands for in a file. */
  | { kind: "named"; file: string; path: string[]; args: Typing[] }
  /** The type of a value that a file declares or imports. */
  | { kind: "value"; file: string; name: string }
  /** What a call or `new` makes for a constant at the top of a module. */
  | { kind: "constant"; ref: DeclarationRef; of: Typing }
  | { kind: "type-parameter"; name: string }
  | { kind: "member"; of: Typing; name: string }
  | { kind: "element"; of: Typing }
  | { kind: "awaited"; of: Typing }
  /** Without `null` and `undefined`. */
  | { kind: "present"; of: Typing }
  | { kind: "result"; callee: Typing; args: Typing[]; typeArgs: Typing[] }
  | { kind: "new"; callee: Typing; typeArgs: Typing[] }
  /** A parameter of a function that is itself an argument of a call. */
  | { kind: "callback-parameter"; callee: Typing; argument: number; index: number };

/** What a name at the top of a module declares. */
export interface Shape {
  /** As a value. */
  value?: Typing;
  alias?: Typing;
  typeParameters: string[];
  bases: Typing[];
  members: Record<string, Typing>;
  statics: Record<string, Typing>;
}

export const unknownType: Type = { kind: "unknown" };

export function keywordType(name: string): Type {
  return { kind: "keyword", name };
}

export function promiseOf<T extends Typing>(value: T): ExternalRef & { kind: "package"; args: T[] } {
  return { kind: "package", module: "global", name: "Promise", args: [value] };
}

export function orUndefined(typing: Typing): Typing {
  return { kind: "union", members: [typing, keywordType("undefined")] };
}

export function alternativesOf(type: Type): Type[] {
  return type.kind === "union" ? type.members : [type];
}

export function mayBe(type: Type, keyword: "null" | "undefined"): boolean {
  return alternativesOf(type).some((each) => each.kind === "keyword" && each.name === keyword);
}

/** The one type that is left without `null` and `undefined`, or else their union. */
export function withoutNullish(type: Type): Type {
  const members = alternativesOf(type).filter((each) => !mayBe(each, "null") && !mayBe(each, "undefined"));
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? unknownType);
}
