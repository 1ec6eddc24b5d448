/** What a source file says, with imports, constants and wrappers followed. Nothing here knows an ORM. */
import { keysJoinedBy } from "./keys";
import type { Span } from "./span";
import type { Maybe, Unknown } from "./unknown";

/** Names a class or constant at the top of a module, or as `makeDog.Dog`, a class within a function there. */
export interface DeclarationRef {
  file: string;
  name: string;
}

const fileAndName = keysJoinedBy("#");

export function refKey(ref: DeclarationRef): string {
  return fileAndName(ref.file, ref.name);
}

export function sameRef(a: DeclarationRef, b: DeclarationRef): boolean {
  return a.name === b.name && a.file === b.file;
}

/** An export of a package, which is not followed. Globals such as `Date` have the module `global`. */
export interface ExternalRef {
  module: string;
  /** Dotted for members: `TypeOrmModule.forRoot`. */
  name: string;
}

export type Primitive = string | number | bigint | boolean | null | undefined;

/** The value of an expression. Inside a decorator, `at` is the expression as written there, even if it names a constant. */
export type Value =
  | UnknownValue
  | { kind: "literal"; value: Primitive; at: Span }
  | ArrayValue
  | ObjectValue
  | { kind: "class"; ref: DeclarationRef; at: Span }
  /** A function, known by what it returns: `() => Toy`, `(toy) => toy.dog`. */
  | { kind: "function"; returns: Value; chain?: ChainedCall[]; at: Span }
  /** The function's first parameter, or a chain of its members. */
  | { kind: "parameter"; path: string[]; at: Span }
  | ({ kind: "external"; at: Span } & ExternalRef)
  /** A call of, or `new` on, something from a package. `ref` is the constant that holds the result. */
  | { kind: "call"; callee: ExternalRef; args: Value[]; ref?: DeclarationRef; at: Span }
  /** `new` on one of the project's classes. */
  | { kind: "instance"; ref: DeclarationRef; args: Value[]; at: Span };

/** One of the calls that a function makes in a row on its parameter: `(source) => source.select("a").from(Dog)`. */
export interface ChainedCall {
  name: string;
  args: Value[];
}

export interface UnknownValue extends Unknown {
  /** Every value that a run-time choice may give, when they are all known. */
  candidates?: Value[];
  /** For text that lacks only members of a function's parameter: its pieces, with a path for each member. */
  template?: (string | string[])[];
  /** For what methods give that are called in a row on a package's object or a parameter: `p.string().nullable()`. */
  fluent?: { from: Value; calls: ChainedCall[]; member?: string };
  /** For a class that is made in a function: its name. */
  className?: string;
}

export interface ArrayValue {
  kind: "array";
  items: Value[];
  /** Why there may be more items. */
  rest?: Unknown;
  /** Some of those further items: the ones that a run-time choice adds. */
  optional?: Value[];
  at: Span;
}

export interface ObjectValue {
  kind: "object";
  entries: ReadonlyMap<string, Value>;
  /** Why there may be more entries. */
  rest?: Unknown;
  at: Span;
}

/** A type annotation with aliases and indexed types followed. Unions are flat. */
export type TypeFact =
  | Unknown
  /** `string`, `number`, `boolean`, `bigint`, `null`, `undefined`, `any` and the like. Literal types are widened. */
  | { kind: "keyword"; name: string }
  | { kind: "array"; element: TypeFact }
  | { kind: "union"; members: TypeFact[] }
  | { kind: "class"; ref: DeclarationRef }
  | { kind: "enum"; ref: DeclarationRef; holds: "string" | "number" | "mixed" }
  /** An interface, an object literal type, `Record` and the like. */
  | { kind: "object" }
  | ({ kind: "external"; args: TypeFact[] } & ExternalRef);

/** One package decorator that ends up applied. A wrapper may give several, which share `at`. */
export interface DecoratorFact extends ExternalRef {
  args: Value[];
  /** The decorator as written, from its `@`. */
  at: Span;
  /** The name as written, without `@` and arguments. */
  nameAt: Span;
  /** Whether the written call is this decorator itself, so that its arguments can be edited. */
  direct: boolean;
  /** Set where it stands for a part of a schema: an object of options, or a builder's calls. `at` is then that code. */
  standsFor?: "object" | "builder";
  /** Set when a choice made at run time decides whether it is applied. */
  condition?: Unknown;
}

export interface Decorated {
  /** In the order that they are applied: the one nearest the declaration first. */
  decorators: DecoratorFact[];
  /** Decorators that could not be followed, and so may mean anything. */
  unfollowed: Unknown[];
}

export interface MemberFact extends Decorated {
  kind: "field" | "accessor" | "method";
  name: string;
  /** The whole member, decorators included. */
  at: Span;
  nameAt: Span;
  optional: boolean;
  annotation?: { type: TypeFact; text: string; at: Span };
  /** The constructor that `emitDecoratorMetadata` records (`String`, `Object`, `Array`), or undefined for none. */
  reflected: Maybe<string | undefined>;
  initializer?: Span;
  /** What `new` with no arguments leaves in it, if the class sets it. Objects, arrays and calls come without contents. */
  initial?: Value;
}

export interface ClassFact extends Decorated {
  /** For a class made by a mixin, the name is the class's own and cannot be looked up. */
  ref: DeclarationRef;
  /** The class's `name` at run time. */
  name: string;
  at: Span;
  nameAt: Span;
  abstract: boolean;
  base?:
    | Unknown
    | { kind: "class"; ref: DeclarationRef }
    | { kind: "mixin"; fact: ClassFact }
    | ({ kind: "external"; at: Span } & ExternalRef);
  /** Instance members, decorated or not. */
  members: MemberFact[];
  construction: Construction;
  /** Set when a syntax error may hide or garble members. */
  broken?: Unknown;
}

/** For a fact that is being built: its member of that name, which is added as a bare field if there is none. */
export function ensureMember({ members }: ClassFact, name: string, at: Span): MemberFact {
  const found = members.find((member) => member.name === name);
  if (found) return found;
  members.push({
    kind: "field",
    name,
    at,
    nameAt: at,
    optional: false,
    reflected: undefined,
    decorators: [],
    unfollowed: [],
  });
  return members.at(-1)!;
}

/** What a class's own code, apart from its bases', is sure to do on `new` with no arguments. */
export interface Construction {
  /** Without a constructor of its own, a class hands its arguments to its base's. */
  declared: boolean;
  parameterRead?: ParameterRead;
  arrays: ArrayAssignment[];
}

/** A read of a member of a parameter that has no default, which throws when the argument is missing. */
export interface ParameterRead {
  /** Undefined for a parameter that is destructured where it is declared. */
  parameter?: string;
  at: Span;
}

/** A member that is set to an array literal. */
export interface ArrayAssignment {
  member: string;
  /** The literal. */
  at: Span;
}

/** How a file behaves while it loads, as far as its project's settings are sure. */
export interface Loading {
  /** Whether member types are emitted, and reading a class before its declaration throws. */
  throwsOnEarlyRead: boolean;
  /** Why the same goes for a class that comes through an import cycle. Plain CommonJS gives `undefined` for it. */
  strictImports?: "ES modules" | "SWC";
}
