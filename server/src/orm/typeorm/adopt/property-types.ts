/** The TypeScript type of a column's property: what the driver returns, unless the written one is still right. */
import type { Retyping, TypeText } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { DeclarationRef, MemberFact, TypeFact } from "../../../model/facts";
import type { Column } from "../../../model/schema";
import type { Changes } from "../../spelling";
import type { ColumnType } from "../print/column-types";
import { mayBeSet } from "../../options";

function alternatives(type: TypeFact): TypeFact[] {
  return type.kind === "union" ? type.members : [type];
}

function isKeyword(type: TypeFact, ...names: string[]): boolean {
  return type.kind === "keyword" && names.includes(type.name);
}

function literals(values: (string | number)[]): TypeText {
  return values.flatMap((value) => [" | ", typeof value === "string" ? { literal: value } : String(value)]).slice(1);
}

function isList(column: Column): boolean {
  return column.array === true || column.type === "set";
}

/** Without `null`. */
export function loadedType(column: Column, { holds }: ColumnType, values = column.enum?.values as Members): TypeText {
  if (!values?.length) return [holds.join(" | ") + (column.array ? "[]" : "")];
  return isList(column) ? ["(", ...literals(values), ")[]"] : literals(values);
}

type Members = (string | number)[] | undefined;

/** TypeORM loads numbers where the enum that it is given has numbers. */
export function enumMembers({ member }: ColumnProperty, column: Column): Members {
  const values = column.enum?.values;
  const isNumeric = member.annotation && alternatives(member.annotation.type).some((type) => nameOf(type) === "number");
  return isNumeric && values?.every((value) => /^(0|-?[1-9]\d*)$/.test(value)) ? values.map(Number) : values;
}

/** A property that is typed as a string enum, and whose `enum` option is an object, is taken to name the same one. */
export function enumOf({ member, options }: ColumnProperty): { ref: DeclarationRef; names: string[] } | undefined {
  const written = options.entries.get("enum");
  const [type] = (member.annotation ? alternatives(member.annotation.type) : [])
    .filter((each) => !isKeyword(each, "null", "undefined"))
    .map((each) => (each.kind === "array" ? each.element : each));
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
export function valueRetyping(property: ColumnProperty, column: Column, type: ColumnType, before?: string[]): Retyping {
  const { annotation, reflected } = property.member;
  // With a transformer, the property's type says nothing of what is stored.
  if (mayBeSet(property, "transformer")) return {};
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
  const members = type ? alternatives(type) : [];
  const wrapped = members.flatMap((each) => (each.kind === "external" && each.name === "Relation" ? each.args : []));
  return [...members, ...wrapped.flatMap(alternatives)].some((each) => isKeyword(each, "null", "any", "unknown"));
}

export function retype(member: MemberFact, retyping: Retyping): Changes {
  if (Object.values(retyping).every((part) => part === undefined)) return [];
  // An accessor has code that depends on its type.
  return member.kind === "field" ? [{ kind: "retype", on: member.nameAt, ...retyping }] : undefined;
}
