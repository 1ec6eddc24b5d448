/** The TypeScript type of a column's property: what the driver returns, unless the written one is still right. */
import type { Retyping, TypeText } from "../model/change";
import type { DeclarationRef, MemberFact, TypeFact, Value } from "../model/facts";
import type { Column } from "../model/schema";
import { alternatives, isKeyword, valueTypes } from "../model/type-facts";
import type { Changes } from "./spelling";

interface Typed {
  member: MemberFact;
}

function literals(values: (string | number)[]): TypeText {
  return values.flatMap((value) => [" | ", typeof value === "string" ? { literal: value } : String(value)]).slice(1);
}

function isList(column: Column): boolean {
  return column.array === true || column.type === "set";
}

/** Without `null`. */
export function loadedType(column: Column, { holds }: Loaded, values = column.enum?.values as Members): TypeText {
  if (!values?.length) return [holds.join(" | ") + (column.array ? "[]" : "")];
  return isList(column) ? ["(", ...literals(values), ")[]"] : literals(values);
}

/** The types that a value may load as. */
interface Loaded {
  holds: string[];
}

type Members = (string | number)[] | undefined;

/** An ORM loads numbers where the enum that it is given has numbers. */
export function enumMembers({ member }: Typed, column: Column): Members {
  const values = column.enum?.values;
  const isNumeric = alternatives(member.annotation?.type).some((type) => nameOf(type) === "number");
  return isNumeric && values?.every((value) => /^(0|-?[1-9]\d*)$/.test(value)) ? values.map(Number) : values;
}

/** A property that is typed as a string enum, and whose values are `written` as an object, is taken to name the same one. */
export function enumOf(
  { member }: Typed,
  written: Value | undefined,
): { ref: DeclarationRef; names: string[] } | undefined {
  const [type] = valueTypes(member.annotation?.type).map((each) => (each.kind === "array" ? each.element : each));
  if (written?.kind !== "object" || type?.kind !== "enum" || type.holds !== "string") return undefined;
  return { ref: type.ref, names: [...written.entries.keys()] };
}

/** Undefined for a type that cannot be judged. */
function nameOf(type: TypeFact): string | undefined {
  if (type.kind === "keyword") return type.name === "any" || type.name === "unknown" ? undefined : type.name;
  if (type.kind === "enum") return type.holds === "mixed" ? undefined : type.holds;
  if (type.kind === "object" || type.kind === "class") return "object";
  if (type.kind === "array") {
    const item = nameOf(alternatives(type.element)[0]!);
    return item && `${item}[]`;
  }
  const known = type.kind === "external" ? /^(Date|Buffer|Uint8Array)$/.exec(type.name)?.[0] : undefined;
  return known?.replace("Uint8Array", "Buffer");
}

function stillFits(written: TypeFact, column: Column, holds: string[]): boolean {
  const names = alternatives(written).map(nameOf);
  if (names.includes(undefined)) return true;
  // Any shape that the user gave a document is a claim that the database cannot refute.
  if (holds.includes("unknown")) return names.some((name) => name === "object" || name!.endsWith("[]"));
  const plain = holds.map((name) => name.replace("Uint8Array", "Buffer").replace(/^\{.*/, "object"));
  return plain.every((name) => names.includes(column.array ? `${name}[]` : name));
}

/** How the type must change to hold what the column now does. `before` are the enum's members so far. */
export function valueRetyping(property: Typed, column: Column, type: Loaded, before?: string[]): Retyping {
  const { annotation, reflected } = property.member;
  const members = enumMembers(property, column);
  const to = loadedType(column, type, members);
  if (!annotation) return reflected === undefined || reflected === "Object" ? {} : { to };
  if (!stillFits(annotation.type, column, typeof members?.[0] === "number" ? ["number"] : type.holds)) return { to };
  if (!members || !before) return {};

  const text = annotation.text.replace(/\b(null|undefined|readonly|Array)\b|[\s|()<>[\]]/g, "");
  if (/^(string|number|any|unknown)$/.test(text)) return {};
  const added = members.filter((value) => !before.includes(String(value)));
  const isSpeltOut = /^("[^"]*"|'[^']*'|[-\d])+$/.test(text);
  if (added.length === 0) return isSpeltOut && members.length < before.length ? { to } : {};
  return isSpeltOut || isList(column) ? { to } : { plus: literals(added) };
}

export function admitsNull({ annotation }: MemberFact): boolean {
  const outer = annotation?.type;
  const type = outer?.kind === "external" && outer.name === "Promise" ? outer.args[0] : outer;
  const members = alternatives(type);
  const wrapped = members.flatMap((each) =>
    each.kind === "external" && /^Rel(ation)?$/.test(each.name) ? each.args : [],
  );
  return [...members, ...wrapped.flatMap(alternatives)].some((each) => isKeyword(each, "null", "any", "unknown"));
}

export function retype(member: MemberFact, retyping: Retyping): Changes {
  if (Object.values(retyping).every((part) => part === undefined)) return [];
  // An accessor has code that depends on its type.
  return member.kind === "field" ? [{ kind: "retype", on: member.nameAt, ...retyping }] : undefined;
}
