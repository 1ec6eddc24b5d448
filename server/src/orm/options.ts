/** The pieces that every ORM's fixes are written from. */
import type { Expression, NewDecorator, SourceChange } from "../model/change";
import type { Declared } from "../model/entity";
import type { DecoratorFact, ObjectValue, Value } from "../model/facts";
import { contains, type Span } from "../model/span";
import type { Changes } from "./spelling";

/** Undefined stands for the ORM's default, so that the option goes. */
export type Options = Record<string, Expression | undefined>;

export function given(options: Options): Record<string, Expression> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as never;
}

/** The options as the last of a new decorator's arguments, if there are any. */
export function optionArgs(options: Options): Expression[] {
  return Object.keys(given(options)).length > 0 ? [object(given(options))] : [];
}

export function list(items: Expression[]): Expression {
  return { kind: "array", items };
}

export function says(written: Value | undefined, wanted: Expression): boolean {
  if (typeof wanted !== "object") return written?.kind === "literal" && written.value === wanted;
  if (wanted.kind === "lazy-text") return written?.kind === "function" && says(written.returns, wanted.text);
  if (wanted.kind !== "array" || written?.kind !== "array") return false;
  return written.items.length === wanted.items.length && wanted.items.every((item, i) => says(written.items[i], item));
}

/** All of the parts, or nothing if one cannot be written. */
export function together(...parts: Changes[]): Changes {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

export function saysAll({ entries }: ObjectValue, wanted: Options): boolean {
  return Object.entries(wanted).every(([key, value]) =>
    value === undefined ? !entries.has(key) : says(entries.get(key), value),
  );
}

export function object(entries: Record<string, Expression>): Expression {
  return { kind: "object", entries };
}

export function isEditable(decorator: DecoratorFact): boolean {
  return decorator.direct && !decorator.condition;
}

/** Whether a part of an argument is written out in the decorator, rather than in a constant that it names. */
export function isInside(part: { at: Span } | undefined, whole: { at: Span }, decorator: DecoratorFact): boolean {
  return !!part && contains(decorator.at, whole.at) && contains(whole.at, part.at) && !contains(part.at, whole.at);
}

export function addDecorator(to: { nameAt: Span }, decorator: NewDecorator): SourceChange[] {
  return [{ kind: "add-decorator", on: to.nameAt, decorator }];
}

/** Whether an option is given as anything but a plain `false`, `null` or `undefined`. */
export function mayBeSet({ options }: Declared, key: string): boolean {
  const value = options.entries.get(key);
  return value ? value.kind !== "literal" || Boolean(value.value) : options.rest !== undefined;
}

export function removeDecorator(decorator: DecoratorFact): Changes {
  return isEditable(decorator) ? [{ kind: "remove-decorator", decorator: decorator.at }] : undefined;
}
