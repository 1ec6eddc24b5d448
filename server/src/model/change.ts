import type { DeclarationRef, ExternalRef } from "./facts";
import type { Span } from "./span";

/** A class of the project or an export of a package. The file gets an import for it if it has none. */
export type Reference = DeclarationRef | ExternalRef;

/** An expression to be written. */
export type Expression =
  | string
  | number
  | boolean
  | { kind: "object"; entries: Record<string, Expression> }
  | { kind: "array"; items: Expression[] }
  | { kind: "reference"; to: Reference }
  /** `() => Dog` */
  | { kind: "thunk"; returns: Reference }
  /** `() => "now()"` */
  | { kind: "lazy-text"; text: string }
  | { kind: "undefined" }
  /** Code in pieces, so that its references get imported and its text is quoted in the file's way. */
  | { kind: "code"; pieces: TypeText }
  /** `p.string().length(80)` */
  | { kind: "chain"; start: TypeText; calls: { name: string; args: Expression[] }[] }
  /** Code that needs no import and has no quotes. */
  | { kind: "verbatim"; code: string }
  /** Text that works although the ORM's types do not allow it: `"SET DEFAULT" as never`. */
  | { kind: "unchecked"; text: string }
  /** `(dog) => dog.toys` */
  | { kind: "selector"; parameter: string; path: string[] };

/** A type annotation in pieces, so that its references can be imported: `[Dog, "[]"]`. */
export type TypeText = (string | Reference | { literal: string })[];

export interface NewDecorator extends ExternalRef {
  args: Expression[];
}

export interface NewMember {
  name: string;
  /** Empty where the initializer shows it. */
  type: TypeText;
  optional?: boolean;
  initializer?: TypeText;
  decorators: NewDecorator[];
}

/** One step into a decorator's arguments: a position in a list, or a key of an object. */
export type Step = number | string;

/** An argument that a decorator is to have: the one now at `from`, a new `value`, or the two merged. */
export interface Slot {
  from?: number;
  value?: Expression;
  /** Makes the argument at `from` the first entry of the object `value`, under this key. */
  under?: string;
  /** Keys to take out of an object. Where a constant may bring one in, it is overridden with the value given here. */
  without?: Record<string, Expression>;
}

/** What becomes of a property's type. Of a `Promise`, it is the type within. */
export interface Retyping {
  /** Replaces all but `null` and `undefined`. */
  to?: TypeText;
  /** More members for the union. */
  plus?: TypeText;
  nullable?: boolean;
}

/**
 * A change to source code, said by meaning. `source/` turns it into text edits in the file's own style.
 * `decorator` is a decorator's span, and `on` is the name of a class or member.
 */
export type SourceChange =
  | { kind: "replace"; at: Span; code: string }
  /** Like `replace`, in pieces: references get imported, and literals and line ends follow the file. */
  | { kind: "write"; at: Span; code: TypeText }
  /** Like `set-argument`, for the call that is exactly at `on`. */
  | { kind: "set-call-argument"; on: Span; path: [number, ...Step[]]; value: Expression }
  /** Replaces an expression. In `x.name` or `{ name: 1 }`, a string at `name` renames it. */
  | { kind: "set-value"; at: Span; value: Expression }
  /** Sets what is at `path`, such as `[0, "joinColumns", 1]`. An object is merged into the one that is there. */
  | { kind: "set-argument"; decorator: Span; path: [number, ...Step[]]; value: Expression }
  | { kind: "insert-argument"; decorator: Span; index: number; value: Expression }
  /** The whole list of arguments, in order. Options that are left empty go. */
  | { kind: "arrange-arguments"; decorator: Span; slots: Slot[] }
  /** Changes the object literal that is exactly at `at`, as a `Slot` does an argument. */
  | { kind: "set-entries"; at: Span; entries: Record<string, Expression>; without: string[] }
  /** In the chain of calls that is exactly at `at`, replaces or appends a call of each name. Without arguments it goes. */
  | { kind: "set-calls"; at: Span; calls: Record<string, Expression[] | undefined> }
  | ({ kind: "retype"; on: Span } & Retyping)
  /** Appends to the array, or the object of shorthands, that has the item at `beside`. */
  | { kind: "add-item"; beside: Span; item: Reference }
  /** Takes the item that is exactly at `at` out of its array. */
  | { kind: "remove-item"; at: Span }
  | { kind: "add-decorator"; on: Span; decorator: NewDecorator }
  | { kind: "rename-decorator"; decorator: Span; to: ExternalRef }
  | { kind: "remove-decorator"; decorator: Span }
  /** A span as the `place` is replaced, and must have its line to itself. */
  | { kind: "add-member"; on: Span; place: "first" | "last" | Span; member: NewMember }
  | { kind: "remove-member"; on: Span }
  /** Removes the initializer, or the statement, that assigns the value at `at`. */
  | { kind: "remove-assignment"; at: Span }
  /** Gives a field the `!` that it needs when nothing assigns it. */
  | { kind: "mark-definite"; on: Span }
  /** An exported class, after the one at `on`. */
  | { kind: "add-class"; on: Span; name: string; decorators: NewDecorator[]; members: NewMember[] }
  /** Moves members, comments and all, into a new class: the type of `holder`, or without one the new base class. */
  | { kind: "extract-class"; on: Span; name: string; members: Span[]; holder?: NewMember }
  | { kind: "extend-enum"; enum: DeclarationRef; members: [name: string, value: string][] };

export function placeOfChange(change: SourceChange): Span {
  if ("enum" in change) return { file: change.enum.file, start: 0, end: 0 };
  if ("beside" in change) return change.beside;
  return "at" in change ? change.at : "on" in change ? change.on : change.decorator;
}

export interface TextEdit {
  at: Span;
  text: string;
}
