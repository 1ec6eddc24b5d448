/** Reading options out of values. Absent is `undefined`, and whatever is not plainly known is `Unknown`. */
import type { Declared, Written } from "./entity";
import type { ObjectValue, Primitive, Value } from "./facts";
import { contains, type Span } from "./span";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "./unknown";

export function noOptions(at: Span): ObjectValue {
  return { kind: "object", entries: new Map(), at };
}

/** `undefined` and `null` count as absent. */
export function present(value: Value | undefined): Value | undefined {
  return value?.kind === "literal" && (value.value === undefined || value.value === null) ? undefined : value;
}

/** Anything that is not surely an object gives an object of which nothing is known. */
export function asOptions(value: Value | undefined, at: Span): ObjectValue {
  const given = present(value);
  if (!given) return noOptions(at);
  if (given.kind === "object") return given;
  const sides = given.kind === "unknown" ? given.candidates?.map((candidate) => asOptions(candidate, at)) : undefined;
  if (!sides) return { ...noOptions(at), rest: whyUnknown(given) };
  const keys = sides.flatMap((side) => [...side.entries.keys()]);
  const entries = new Map(keys.map((key) => [key, whyUnknown(given)]));
  return { kind: "object", entries, rest: sides.find((side) => side.rest)?.rest, at };
}

export function option(options: ObjectValue, name: string): Value | undefined {
  return options.entries.get(name) ?? options.rest;
}

export function whyUnknown(value: Value): Unknown {
  if (value.kind === "unknown") return unknown(value.reason, value.at);
  if ((value.kind === "array" || value.kind === "object") && value.rest) return value.rest;
  const source = value.kind === "external" ? value : value.kind === "call" ? value.callee : undefined;
  if (!source) return unknown("the value is not of a kind that is expected here", value.at);
  const from = source.module === "global" ? "" : ` from "${source.module}"`;
  return unknown(`\`${source.name}\`${from} is only known at run time`, value.at);
}

export function primitiveOf(value: Value | undefined): Maybe<Primitive> {
  return !value ? undefined : value.kind === "literal" ? value.value : whyUnknown(value);
}

/** Empty text counts as absent. */
export function textOf(value: Value | undefined): Maybe<string | undefined> {
  return mapKnown(primitiveOf(value), (known) => (known ? String(known) : undefined));
}

export function textOption(options: ObjectValue, name: string): Maybe<string | undefined> {
  return textOf(option(options, name));
}

export function flagOption(options: ObjectValue, name: string, fallback = false): Maybe<boolean> {
  return mapKnown(primitiveOf(option(options, name)), (known) => (known === undefined ? fallback : Boolean(known)));
}

export function numberOption(options: ObjectValue, name: string): Maybe<number | undefined> {
  const value = option(options, name);
  return mapKnown(primitiveOf(value), (known) => {
    if (known === undefined || known === null || known === "") return undefined;
    return Number.isNaN(Number(known)) ? unknown(`\`${name}\` is no number`, value!.at) : Number(known);
  });
}

export type Json = Primitive | Json[] | { [key: string]: Json };

/** Wrapped, since the data itself could look like an `Unknown`. */
export function dataOf(value: Value): Maybe<{ data: Json }> {
  if (value.kind === "literal") return { data: value.value };
  if ((value.kind !== "array" && value.kind !== "object") || value.rest) return whyUnknown(value);
  const parts = allKnown((value.kind === "array" ? value.items : [...value.entries.values()]).map(dataOf));
  if (isUnknown(parts)) return parts;
  const items = parts.map(({ data }) => data);
  if (value.kind === "array") return { data: items };
  return { data: Object.fromEntries([...value.entries.keys()].map((key, index) => [key, items[index]])) };
}

/** The code that a value is reported on: itself where it is written in the decorator, and otherwise the decorator's name. */
export function placeOf(value: Value, within: { at: Span; nameAt: Span }): Span {
  return contains(within.at, value.at) ? value.at : within.nameAt;
}

export function writtenText(value: Value | undefined, within: { at: Span; nameAt: Span }): Written<string> | undefined {
  const text = textOf(value);
  return text === undefined ? undefined : { value: text, at: placeOf(value!, within) };
}

/** Whether a value is of one kind, whichever way a run-time choice goes. Undefined when that cannot be told. */
export function isAlways(value: Value, test: (known: Value) => boolean): boolean | undefined {
  if (value.kind !== "unknown") return test(value);
  const given = value.candidates?.filter(present);
  const answers = new Set(given?.map((candidate) => isAlways(candidate, test)));
  return answers.size === 1 ? [...answers][0] : undefined;
}

export function placeOfOption({ options, decorator }: Declared, key: string): Span {
  const value = options.entries.get(key);
  return value ? placeOf(value, decorator) : decorator.nameAt;
}
