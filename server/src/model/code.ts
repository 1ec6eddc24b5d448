/**
 * A file's code as a small tree in which each name leads to its variable. It points both up and down, and is large, so
 * it is made when asked for and never cached: only what is learnt from it is.
 */
import type { Primitive } from "./facts";
import type { Span } from "./span";
import type { Shape, Typing } from "./typing";

export interface Code {
  file: string;
  text: string;
  root: CodeOf<"block">;
  /** Every node, each after its parts, which is the order in which expressions run. */
  nodes: CodeNode[];
  /** Interfaces, aliases and enums at the top of the file. */
  types: Map<string, Shape>;
  /** What the file declares at its top. */
  variables: Map<string, Variable>;
  /** Where the parser had to guess. */
  faults: Span[];
}

interface Placed {
  at: Span;
  parent?: CodeNode;
  /** Parentheses, casts and `!` are no nodes. This is the place with them, where there are any. */
  outerAt?: Span;
  /** The type that the outermost `as` gives it. */
  asserted?: Typing;
  nonNull?: boolean;
  /** Where `typingOf` keeps its answer. A changed copy of the node must drop it. */
  typing?: Typing;
}

export type CodeNode = Placed & (Expression | Statement);
export type CodeOf<K extends CodeNode["kind"]> = Extract<CodeNode, { kind: K }>;
export type Call = CodeOf<"call">;
export type FunctionNode = CodeOf<"function">;

type Expression =
  /** Anything but a string. */
  | { kind: "literal"; value: Exclude<Primitive, string> }
  /** A string or template. There is one piece more than there are holes. */
  | { kind: "text"; pieces: TextPiece[]; holes: CodeNode[] }
  /** Without a variable it is imported or global. */
  | { kind: "name"; name: string; variable?: Variable }
  | { kind: "this" }
  | { kind: "super" }
  /** `a.b` and `a["b"]`. `optional` is for `?.`. */
  | { kind: "member"; of: CodeNode; name: string; nameAt: Span; optional: boolean }
  | { kind: "index"; of: CodeNode; key: CodeNode }
  | { kind: "call"; callee: CodeNode; args: CodeNode[]; typeArgs: Typing[] }
  | { kind: "new"; callee: CodeNode; args: CodeNode[]; typeArgs: Typing[] }
  | { kind: "object"; entries: (CodeOf<"entry"> | CodeOf<"spread">)[] }
  /** A computed key is `computed`, and leaves `key` undefined. */
  | { kind: "entry"; key?: string; keyAt: Span; computed?: CodeNode; value: CodeNode; shorthand: boolean }
  | { kind: "array"; items: CodeNode[] }
  | { kind: "spread"; value: CodeNode }
  | { kind: "await"; value: CodeNode }
  /** Also `void`, `typeof` and `delete`. */
  | { kind: "unary"; operator: string; value: CodeNode }
  | { kind: "binary"; operator: string; left: CodeNode; right: CodeNode }
  | { kind: "assign"; operator: string; target: CodeNode; value: CodeNode }
  | { kind: "conditional"; test: CodeNode; then: CodeNode; otherwise: CodeNode }
  | {
      kind: "function";
      role: "arrow" | "function" | "method" | "constructor" | "getter" | "setter";
      name?: string;
      nameAt?: Span;
      async: boolean;
      modifiers: string[];
      decorators: CodeNode[];
      typeParameters: string[];
      parameters: CodeOf<"declaration">[];
      returns?: Typing;
      /** A block or an expression. An overload's signature has none. */
      body?: CodeNode;
    }
  | {
      kind: "class";
      name?: string;
      decorators: CodeNode[];
      typeParameters: string[];
      base?: CodeNode;
      baseArgs: Typing[];
      members: (FunctionNode | CodeOf<"field"> | CodeOf<"other">)[];
    }
  | { kind: "field"; name?: string; modifiers: string[]; decorators: CodeNode[]; type?: Typing; value?: CodeNode }
  /** Syntax that nothing here reads, kept for the names in it. */
  | { kind: "other"; parts: CodeNode[] };

type Statement =
  | { kind: "block"; statements: CodeNode[] }
  | { kind: "statement"; value: CodeNode }
  /** One `const`, `let` or `using` statement. */
  | { kind: "declarations"; list: CodeOf<"declaration">[] }
  /** One name or pattern with its value. A parameter's `value` is its default. `defaults` are those in a pattern. */
  | {
      kind: "declaration";
      mode: Variable["mode"];
      variables: Variable[];
      type?: Typing;
      optional: boolean;
      rest: boolean;
      modifiers: string[];
      decorators: CodeNode[];
      value?: CodeNode;
      defaults: CodeNode[];
    }
  | { kind: "if"; test: CodeNode; then: CodeNode; otherwise?: CodeNode }
  /** `over` is what `for … of` runs through, and `head` the other parts between the parentheses. */
  | { kind: "loop"; over?: CodeNode; head: CodeNode[]; body: CodeNode }
  | { kind: "switch"; value: CodeNode; cases: CodeOf<"case">[] }
  | { kind: "case"; test?: CodeNode; statements: CodeNode[] }
  | {
      kind: "try";
      block: CodeOf<"block">;
      caught?: CodeOf<"declaration">;
      handler?: CodeOf<"block">;
      finalizer?: CodeOf<"block">;
    }
  | { kind: "return"; value?: CodeNode }
  | { kind: "throw"; value: CodeNode }
  | { kind: "jump"; word: "break" | "continue"; label?: string };

export interface TextPiece {
  /** With escapes undone. */
  text: string;
  /** Between the quotes or holes. */
  at: Span;
}

export interface Variable {
  name: string;
  at: Span;
  mode: "const" | "let" | "using" | "parameter" | "caught" | "function" | "class";
  /** A declaration, function or class. An overloaded function has its signatures in `overloads`. */
  declaration: CodeNode;
  overloads: FunctionNode[];
  /** The keys and positions that lead to it in a pattern. Undefined stands for a rest or a computed key. */
  path: (string | undefined)[];
  /** Its default in a pattern. */
  fallback?: CodeNode;
  exported: boolean;
  reads: CodeOf<"name">[];
  /** The names that assign it, besides its declaration. */
  writes: CodeOf<"name">[];
  /** Where `typingOfVariable` keeps its answer. */
  typing?: Typing;
}
