/** The evaluator's values. Unlike facts, they hold syntax nodes and can be changed. */
import type { ts } from "ts-morph";
import type { DeclarationRef, ExternalRef, Primitive } from "../../model/facts";
import type { Span } from "../../model/span";
import type { Unknown } from "../../model/unknown";
import type { Slot } from "./journal";
import type { Scope } from "./scope";

export type Live =
  | LiveUnknown
  | { kind: "literal"; value: Primitive; at: Span }
  | { kind: "regexp"; value: RegExp; at: Span }
  | LiveArray
  | LiveObject
  | Closure
  | LiveClass
  | { kind: "builtin"; call(args: Live[], at: Span): Live; members?: ReadonlyMap<string, Live>; at: Span }
  | { kind: "namespace"; file: string; at: Span }
  | { kind: "parameter"; path: string[]; at: Span }
  | ({ kind: "external"; at: Span } & ExternalRef)
  | { kind: "call"; callee: ExternalRef; args: Live[]; ref?: DeclarationRef; at: Span }
  /** The class or prototype that a decorator is being applied to. */
  | { kind: "target"; className: string; at: Span };

export interface LiveUnknown extends Unknown {
  template?: (string | string[])[];
  candidates?: Live[];
  /** `member` has been read from the last result, and not called. */
  fluent?: { from: Live; calls: { name: string; args: Live[] }[]; member?: string };
}

export interface ArrayContents {
  items: Live[];
  optional: Live[];
  rest?: Unknown;
}

export interface ObjectContents {
  entries: ReadonlyMap<string, Live>;
  rest?: Unknown;
}

export interface LiveArray {
  kind: "array";
  slot: Slot<ArrayContents>;
  at: Span;
}

export interface LiveObject {
  kind: "object";
  slot: Slot<ObjectContents>;
  instanceOf?: { type: LiveClass; args: Live[] };
  at: Span;
}

export interface Closure {
  kind: "closure";
  node: ts.FunctionLikeDeclaration;
  scope: Scope;
  self?: Live;
  /** The class whose base `super` means. */
  owner?: LiveClass;
  at: Span;
}

/** A class at the top of a module has no `made`: it is only a name until something looks inside. */
export interface LiveClass {
  kind: "class";
  ref?: DeclarationRef;
  made?: ClassBody;
  at: Span;
}

export interface ClassBody {
  node: ts.ClassLikeDeclaration;
  scope: Scope;
}

export function literal(value: Primitive, at: Span): Live {
  return { kind: "literal", value, at };
}

/** An unknown with the same cause, for a value that derives from it. */
export function causeOf({ reason, at }: Unknown): Unknown {
  return { kind: "unknown", reason, at };
}

/** What a test says of a value, or of a run-time choice whose candidates all agree. */
function agreed<T>(value: Live, test: (known: Exclude<Live, LiveUnknown>) => T | undefined): T | undefined {
  if (value.kind !== "unknown") return test(value);
  const answers = new Set(value.candidates?.map((candidate) => agreed(candidate, test)));
  return answers.size === 1 ? [...answers][0] : undefined;
}

/** Undefined when it cannot be told, here and below. */
export function isTruthy(value: Live): boolean | undefined {
  return agreed(value, (known) => (known.kind === "literal" ? !!known.value : isOpaque(known) ? undefined : true));
}

export function isNullish(value: Live): boolean | undefined {
  return agreed(value, (known) =>
    known.kind === "literal" ? known.value == null : isOpaque(known) ? undefined : false,
  );
}

export function typeOf(value: Live): string | undefined {
  return agreed(value, (known) => {
    if (known.kind === "literal") return typeof known.value;
    if (known.kind === "closure" || known.kind === "class" || known.kind === "builtin") return "function";
    if (known.kind === "external") return isGlobalConstructor(known) ? "function" : undefined;
    return known.kind === "call" || known.kind === "parameter" || known.kind === "target" ? undefined : "object";
  });
}

export function isArray(value: Live): boolean | undefined {
  return agreed(value, (known) => (isOpaque(known) ? undefined : known.kind === "array"));
}

function isOpaque(value: Live): boolean {
  if (value.kind === "external") return !isGlobalConstructor(value);
  // A call that a capital names makes a decorator or an instance, and those are never falsy.
  return value.kind === "call" && (value.callee.module === "global" || !/^[A-Z]\w*$/.test(value.callee.name));
}

function isGlobalConstructor({ module, name }: ExternalRef): boolean {
  return module === "global" && /^(String|Number|Boolean|Date|Buffer|Uint8Array|Object|Array|BigInt)$/.test(name);
}

export function describeExternal({ module, name }: ExternalRef): string {
  return module === "global" ? `\`${name}\`` : `\`${name || "default"}\` from "${module}"`;
}

/** Why a value cannot be used where a known one is needed. */
export function whyUnknown(value: Live): Unknown {
  if (value.kind === "unknown") return causeOf(value);
  const contents = value.kind === "array" || value.kind === "object" ? value.slot.value : undefined;
  if (contents?.rest) return contents.rest;
  const subject =
    value.kind === "external"
      ? describeExternal(value)
      : value.kind === "call"
        ? `the result of ${describeExternal(value.callee)}`
        : "this value";
  return { kind: "unknown", reason: `${subject} is only known at run time`, at: value.at };
}
