/** Reading the options that MikroORM takes in more than one spelling. */
import type { Declared, Written } from "../../../model/entity";
import type { DeclarationRef, ObjectValue, Primitive, Value } from "../../../model/facts";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import {
  option,
  placeOf,
  present,
  primitiveOf,
  textOf,
  textOption,
  whyUnknown,
  writtenText,
} from "../../../model/values";
import { apiName } from "../packages";

/** Most options may be a function that gives the value. */
export function orResult<Given extends Value | undefined>(given: Given): Given | Value {
  return given?.kind === "function" ? given.returns : given;
}

/** The first of these options that is given. */
export function anyOption(options: ObjectValue, ...names: string[]): Value | undefined {
  return names.map((name) => present(options.entries.get(name))).find(Boolean) ?? options.rest;
}

/** An option that holds one text or a list of them. */
export function textsIn({ options, decorator }: Declared, ...names: string[]): Maybe<Written<string>[] | undefined> {
  const given = anyOption(options, ...names);
  if (!given || isUnknown(given)) return given && whyUnknown(given);
  if (given.kind === "array" && given.rest) return given.rest;
  return (given.kind === "array" ? given.items : [given]).flatMap((item) => writtenText(item, decorator) ?? []);
}

export function namesIn(declared: Declared, ...names: string[]): Maybe<string[] | undefined> {
  return mapKnown(textsIn(declared, ...names), (texts) => texts && allKnown(texts.map(({ value }) => value)));
}

/** A text, or a member of one of MikroORM's enums as the text that it holds: `Cascade.SCHEDULE_ORPHAN_REMOVAL`. */
export function keywordOf(value: Value | undefined): Maybe<string | undefined> {
  const member =
    value?.kind === "external" ? /^(?:Cascade|DeferMode)\.(?:INITIALLY_)?(\w+)$/.exec(apiName(value) ?? "") : null;
  return member ? member[1]!.toLowerCase() : textOf(value);
}

/** `persist`, `remove`, `all` and the like. */
export function cascadesOf(options: ObjectValue): Maybe<string[]> {
  const given = present(option(options, "cascade"));
  if (!given) return ["persist"];
  if (given.kind !== "array" || given.rest) return whyUnknown(given);
  return allKnown(given.items.map((item) => keywordOf(item) ?? ""));
}

/** An entity, as a class, a schema, a name, or a function that gives one. */
export function entityIn(given: Value, { decorator }: Declared): Written<DeclarationRef | string> {
  const value = orResult(given);
  const at = placeOf(value, decorator);
  if ((value.kind === "class" || value.kind === "call") && value.ref) return { value: value.ref, at };
  if (value.kind === "literal" && typeof value.value === "string") return { value: value.value, at };
  if (value.kind === "array") return { value: unknown("the target is one of several entities", at), at };
  return { value: (value.kind === "unknown" && value.className) || whyUnknown(value), at };
}

/** A property, by its name or as a callback picks it. Undefined for a callback that returns nothing. */
export function propertyIn(given: Value, { decorator }: Declared): Written<string | undefined> {
  const value = orResult(given);
  return { value: value.kind === "parameter" ? value.path.join(".") : textOf(value), at: placeOf(value, decorator) };
}

/** The values of an enum, a list, or a function that gives either. */
export function itemsIn(given: Value): Maybe<Primitive[]> {
  const value = orResult(given);
  if ((value.kind !== "array" && value.kind !== "object") || value.rest) return whyUnknown(value);
  if (value.kind === "array") return allKnown(value.items.map(primitiveOf));
  const members = [...value.entries.values()].filter(({ kind }) => kind !== "function");
  return mapKnown(allKnown(members.map(primitiveOf)), (items) => {
    // A numeric enum also leads from each number back to its name.
    const isNumeric = items.some((item) => typeof item === "number");
    return isNumeric ? items.filter((item) => typeof item !== "string" || !value.entries.has(item)) : items;
  });
}

/** Whether these are the options of the root of single-table inheritance, or of embeddables of several kinds. */
export function sharesTable({ entries }: ObjectValue): boolean {
  return Boolean(present(entries.get("discriminatorColumn")) ?? present(entries.get("discriminator")));
}

export function hasTablePerType(options: ObjectValue): boolean {
  return textOption(options, "inheritance") === "tpt";
}
