/** What MikroORM finds out about a property beyond its options: from a new instance, and from its metadata provider. */
import type { Property } from "../../../model/entity";
import type { MemberFact, Primitive, TypeFact, Value } from "../../../model/facts";
import { alternatives, isNullish } from "../../../model/type-facts";
import { isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { present, primitiveOf, whyUnknown } from "../../../model/values";
import type { Source } from "../../../source/source";
import type { UnitSettings } from "../../orm";
import { isAtLeast } from "../../versions";
import { apiName } from "../packages";
import { itemsIn } from "../read/options";
import { heldType, wrappers } from "../read/relations";
import { setting, type SchemaContext } from "./context";

export type Provider = "reflect" | "ts-morph" | "none";

const providerClasses = new Map<string, Provider>([
  ["ReflectMetadataProvider", "reflect"],
  ["TsMorphMetadataProvider", "ts-morph"],
  ["MetadataProvider", "none"],
]);

/** Calls that give another value each time, so that MikroORM takes no default from them. */
const changing = /uuid|ulid|cuid|nanoid|snowflake|random|Date\.now|ObjectId|createId/i;

export function providersOf(source: Source, { info, options }: UnitSettings): Provider[] {
  const usual = isAtLeast(info, 7) ? "none" : "reflect";
  const given = present(options?.entries.get("metadataProvider"));
  const named = given?.kind === "external" ? providerClasses.get(given.name) : undefined;
  if (named) return [named];
  if (!given && options && !options.rest) return [usual];
  // With no provider, an application whose properties leave out their types would not start.
  const mayMorph = given !== undefined || source.packages.versionOf("@mikro-orm/reflection", info.root);
  return mayMorph ? ["reflect", "ts-morph"] : ["reflect"];
}

/** What every provider that the unit may have says. */
function agreed<T>(
  { providers }: SchemaContext,
  { member }: Property,
  ask: (provider: Provider) => Maybe<T>,
): Maybe<T> {
  const [first, ...others] = providers.map(ask);
  const isSame = others.every((other) => JSON.stringify(other) === JSON.stringify(first));
  return isSame
    ? (first as Maybe<T>)
    : unknown("it depends on the metadata provider, which is not in sight", member.nameAt);
}

/** No provider sees the class behind a schema. */
function isSeenBy(wanted: Provider, provider: Provider, { decorator }: Property): boolean {
  return provider === wanted && !decorator.standsFor;
}

/** The name that stands in for a missing `type`. Undefined where nothing gives one. */
export function inferredType(context: SchemaContext, property: Property): Maybe<string | undefined> {
  const { member } = property;
  const initial = initialValue(context, property);
  const ofInitial = initial && typeOfValue(initial);
  // What a call returns is taken to be of the declared type.
  if (ofInitial !== undefined) return ofInitial;
  const declared = initial && member.annotation && scalarName(heldType(member.annotation.type));
  if (declared) return declared;
  if (initial && !member.annotation) return whyUnknown(initial);
  return agreed(context, property, (provider) => {
    if (isSeenBy("ts-morph", provider, property)) return analysedType(member);
    if (!isSeenBy("reflect", provider, property)) return undefined;
    if (isUnknown(member.reflected) && member.annotation && isWrapped(member.annotation)) return "any";
    return mapKnown(member.reflected, (name) => (name === "Object" ? "any" : name));
  });
}

/** The compiler reflects each of MikroORM's wrappers as an object, and so any union or intersection with one. */
function isWrapped({ type, text }: NonNullable<MemberFact["annotation"]>): boolean {
  return (
    /&\s*(Opt|Hidden)\b/.test(text) ||
    alternatives(type).some((part) => part.kind === "external" && wrappers.test(apiName(part) ?? ""))
  );
}

/** Whether the property is nullable without saying so. */
export function inferredNullable(context: SchemaContext, property: Property): Maybe<boolean> {
  const { member, embeddedIn } = property;
  const { initial, optional, annotation } = member;
  if (initial?.kind === "literal" && initial.value === null && (embeddedIn.length > 0 || constructs(context, property)))
    return true;
  return agreed(context, property, (provider): Maybe<boolean> => {
    if (!isSeenBy("ts-morph", provider, property)) return false;
    const type = annotation?.type;
    if (optional || !type) return optional;
    const members = (each: TypeFact): TypeFact[] =>
      each.kind === "union"
        ? each.members
        : each.kind === "external" && apiName(each) === "Opt"
          ? each.args.flatMap(members)
          : [each];
    return members(type).some(isNullish) || (members(type).find(isUnknown) ?? false);
  });
}

/** The values of the enum that the property, or each item of it, is typed as. */
export function inferredItems(context: SchemaContext, property: Property): Maybe<Primitive[] | undefined> {
  return agreed(context, property, (provider) => {
    const { annotation } = property.member;
    if (!isSeenBy("ts-morph", provider, property)) return undefined;
    if (!annotation) return unknown("the property's type is not written", property.member.nameAt);
    const element = annotation.type.kind === "array" ? annotation.type.element : annotation.type;
    if (isUnknown(element)) return element;
    return element.kind === "enum" ? itemsIn(context.source.valueOf(element.ref)) : undefined;
  });
}

/** The value that two new instances agree on, which becomes the column's default. */
export function inferredDefault(context: SchemaContext, property: Property): Maybe<Primitive> {
  const initial = initialValue(context, property);
  if (!initial || primitiveOf(setting(context, "discovery", "inferDefaultValues")) === false) return undefined;
  if (initial.kind === "literal") return Number.isNaN(initial.value) ? undefined : initial.value;
  if (initial.kind === "array" || initial.kind === "object" || initial.kind === "instance") return undefined;
  const source = initial.kind === "call" ? initial.callee : undefined;
  // Before discovery, `ref` and `rel` give the key that they are handed.
  const isKey = source && /^(ref|rel)$/.test(apiName(source) ?? "") && property.member.initializer;
  if (property.kind === "relation" && !isKey) return undefined;
  const isFresh =
    source &&
    (changing.test(`${source.module} ${source.name}`) ||
      /^\p{Lu}\w*$|^(Buffer|Uint8Array|Array)\.(from|alloc|of)$/u.test(source.name));
  if (initial.kind === "unknown" && /`(Math\.random|randomUUID|randomBytes)`/.test(initial.reason)) return undefined;
  return isFresh ? undefined : whyUnknown(initial);
}

function initialValue(context: SchemaContext, property: Property): Value | undefined {
  const { member, declaredIn: ref, decorator } = property;
  const isGetter = member.kind === "accessor" && !member.initial && !decorator.standsFor;
  const initial = present(
    isGetter
      ? context.source.member({ kind: "instance", ref, args: [], at: member.nameAt }, member.name, undefined, {})
      : member.initial,
  );
  return initial && constructs(context, property) ? initial : undefined;
}

/** MikroORM learns nothing from a class whose constructor throws without arguments. */
function constructs({ source }: SchemaContext, { declaredIn }: Property): boolean {
  return !source.classFact(declaredIn)?.construction.parameterRead;
}

function typeOfValue(value: Value): string | undefined {
  if (value.kind === "literal") return typeof value.value;
  if (value.kind === "array") return "Array";
  if (value.kind === "object" || value.kind === "instance") return "Object";
  if (value.kind !== "call") return undefined;
  const { module, name } = value.callee;
  if (module === "global")
    return /^(Date|BigInt|Buffer)(\.(from|alloc))?$/.exec(name)?.[1] ?? (name === "Date.now" ? "number" : undefined);
  return /uuid|ulid|cuid|nanoid/i.test(`${module} ${name}`) ? "string" : undefined;
}

function scalarName(type: TypeFact): string | undefined {
  if (type.kind === "keyword") return /^(string|number|boolean|bigint)$/.test(type.name) ? type.name : undefined;
  return type.kind === "external" && type.module === "global" && /^(Date|Buffer|Uint8Array)$/.test(type.name)
    ? type.name
    : undefined;
}

/** The compiler's own text for the type. That of an alias, an enum or an interface is a name that no database has. */
function analysedType({ annotation, nameAt }: MemberFact): Maybe<string> {
  if (!annotation) return unknown("the property's type is not written", nameAt);
  const type = heldType(annotation.type);
  if (type.kind === "array") return `${scalarName(type.element) ?? "any"}[]`;
  if (/^(Record|Dictionary)</.test(annotation.text)) return "json";
  if (type.kind === "keyword" && /^(any|unknown)$/.test(type.name)) return type.name;
  return scalarName(type) ?? unknown(`the type \`${annotation.text}\` is not followed`, annotation.at);
}
