import type { Span } from "./span";

/** What cannot be worked out without running the user's code. It never causes a finding or a statement. */
export interface Unknown {
  kind: "unknown";
  /** A clause that can follow "unknown, because": "`isPostgres()` is decided at run time". */
  reason: string;
  at: Span;
}

export type Maybe<T> = T | Unknown;

export function unknown(reason: string, at: Span): Unknown {
  return { kind: "unknown", reason, at };
}

export function isUnknown(value: unknown): value is Unknown {
  return typeof value === "object" && value !== null && (value as Unknown).kind === "unknown";
}

export function ifKnown<T>(value: Maybe<T>): T | undefined {
  return isUnknown(value) ? undefined : value;
}

export function mapKnown<T, R>(value: Maybe<T>, change: (known: T) => Maybe<R>): Maybe<R> {
  return isUnknown(value) ? value : change(value);
}

/** The list when every item is known, or else its first unknown. */
export function allKnown<T>(values: readonly Maybe<T>[]): Maybe<T[]> {
  return values.find(isUnknown) ?? (values as T[]);
}
