/** Makes a scalar property say what the database has. */
import type { Retyping } from "../../../model/change";
import type { ColumnProperty, Property } from "../../../model/entity";
import type { MemberFact } from "../../../model/facts";
import type { Column, ColumnAspect } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { present } from "../../../model/values";
import type { ColumnAdoption } from "../../adopter";
import { list, together, type Options } from "../../options";
import { enumOf as declaredEnum, valueRetyping } from "../../property-types";
import type { Changes } from "../../spelling";
import { describeColumn, type ColumnDescription } from "../print/columns";
import { orResult } from "../read/options";
import { heldType } from "../read/relations";
import type { SchemaContext } from "../schema/context";
import { builtInType } from "../schema/custom-types";
import { inferredDefault, inferredNullable, inferredType } from "../schema/providers";
import { exportFor } from "../spelling/imports";
import { asOptions, fieldOf, nullRetyping, redeclare, retypeField, sqlTypeOption, type Declarer } from "./declarations";

const optionsOfAspect: Partial<Record<ColumnAspect, string[]>> = {
  unsigned: ["unsigned"],
  default: ["default", "defaultRaw"],
  generation: ["autoincrement", "generated", "unsigned"],
  computed: ["generated", "nullable"],
  onUpdate: ["extra"],
  enumName: ["nativeEnumName"],
  collation: ["collation"],
  comment: ["comment"],
};

const SIZES = ["length", "precision", "scale"];
export const noType: Options = Object.fromEntries(
  ["type", "columnType", "columnTypes", ...SIZES, "array", "items", "nativeEnumName"].map((key) => [key, undefined]),
);

const inferredNames: Record<string, string | undefined> = { date: "datetime", number: "integer", buffer: "blob" };

export function expressible(context: SchemaContext, adoption: ColumnAdoption, aspects: ColumnAspect[]): ColumnAspect[] {
  const { entity, property, actual } = adoption;
  if (entity.kind === "view") return [];
  const isEnumOfTexts = property.decorator.name === "Enum" && isText(actual);
  const refused: Partial<Record<ColumnAspect, boolean>> = {
    charset: true,
    collation: !context.isV7,
    // Version 6 writes such an enum in its own way, whatever it is told.
    type: !context.isV7 && isEnumOfTexts && actual.type !== "text" && context.platform.enums !== "type",
    nullable: actual.nullable
      ? property.primary !== false
      : property.embeddedIn.some(({ options }) => present(options.entries.get("nullable"))),
    default: property.role === "version" && actual.default === undefined,
  };
  return aspects.filter((aspect) => !refused[aspect]);
}

function isText({ type }: Column): boolean {
  return /char|text/.test(type);
}

export function alterColumn(
  context: SchemaContext,
  adoption: Omit<ColumnAdoption, "implied"> & Partial<ColumnAdoption>,
  asked: ColumnAspect[],
): Changes {
  const { property, implied, actual, live } = adoption;
  // MikroORM compares most defaults as text, and another type spells the same value in another way.
  const isRespelt =
    asked.some((aspect) => aspect === "type" || aspect === "precision") &&
    typeof implied?.default === "string" &&
    actual.default !== undefined &&
    actual.default !== implied.default &&
    !implied.leeway?.includes("default");
  const aspects: ColumnAspect[] = isRespelt ? [...asked, "default"] : asked;
  const described = describeColumn(actual, live, context);
  const field = fieldOf(context, property);
  const { name, options: typeOptions, changesValues } = typeChange(context, property, actual, described, aspects);
  const options = { ...typeOptions, ...aspectOptions(context, property, described, aspects) };

  const before = ifKnown(implied?.enum)?.values;
  const retyping = field && changesValues ? fieldRetyping(context, field, actual, described, before) : {};
  // What initializes the property would no longer fit it.
  if (retyping.to && field?.initializer && !before?.every((value) => actual.enum?.values.includes(value)))
    return undefined;
  if (aspects.includes("nullable")) Object.assign(retyping, nullRetyping(field, actual.nullable));
  // A union is reflected as `Object`.
  if (retyping.nullable && property.typeIsReflected === true && name !== "Enum" && !options.type) {
    const inferred = ifKnown(inferredType(context, property))?.toLowerCase();
    options.type = inferred && inferred !== "any" ? (inferredNames[inferred] ?? inferred) : described.type.name;
  }
  return together(redeclare(context, property, name, options), retypeField(field, retyping));
}

/** All but those of the type. A relation has most of them too. */
export function aspectOptions(
  context: SchemaContext,
  property: Property,
  { options: described, isFilled }: ColumnDescription,
  aspects: ColumnAspect[],
): Options {
  const all = asOptions(described);
  const keys = aspects.flatMap((aspect) => optionsOfAspect[aspect] ?? []);
  if (aspects.includes("generation") || aspects.includes("computed")) keys.push("default", "defaultRaw");
  const options = Object.fromEntries(keys.map((key) => [key, all[key]]));
  const misread = (described.ignoreSchemaChanges as ColumnAspect[] | undefined)?.some((it) => aspects.includes(it));
  if (misread) options.ignoreSchemaChanges = all.ignoreSchemaChanges;
  if (aspects.includes("nullable"))
    options.nullable = all.nullable ?? (isNullableUnasked(context, property) ? false : undefined);
  if (property.kind !== "column" || !aspects.includes("default")) return options;

  // Only `null` keeps the value that the property starts with from becoming the default.
  if (!isFilled && inferredDefault(context, property) !== undefined)
    options.default = { kind: "verbatim", code: "null" };
  // SQLite keeps a boolean in an integer.
  const flag = /^(?:(1|true)|0|false)$/i.exec(String(described.default ?? described.defaultRaw));
  if (flag && isBoolean(property.member)) return { ...options, default: flag[1] !== undefined, defaultRaw: undefined };
  return options;
}

function isBoolean({ annotation, initial }: MemberFact): boolean {
  const type = annotation && heldType(annotation.type);
  if (type) return type.kind === "keyword" && type.name === "boolean";
  return initial?.kind === "literal" && typeof initial.value === "boolean";
}

/** A `null` in its type is about to go, but not its question mark or its initializer. */
function isNullableUnasked(context: SchemaContext, property: Property): boolean {
  const member = { ...property.member, annotation: undefined };
  const cascades = property.kind === "relation" && !context.isV7 && property.options.entries.has("cascade");
  return cascades || inferredNullable(context, { ...property, member }) !== false;
}

interface TypeChange {
  name: Declarer;
  options: Options;
  changesValues?: boolean;
}

function typeChange(
  context: SchemaContext,
  property: ColumnProperty,
  actual: Column,
  { type, options: described }: ColumnDescription,
  aspects: ColumnAspect[],
): TypeChange {
  const { decorator, options: written } = property;
  const name = decorator.name as Declarer;
  const [isRetyped, isRelisted] = [aspects.includes("type"), aspects.includes("enumValues")];
  if (!isRetyped && !isRelisted && !aspects.includes("length") && !aspects.includes("precision"))
    return { name, options: {} };

  const all = asOptions(described);
  const asSql = sqlTypeOption(property, type.sql);
  const items = actual.type === "set" ? undefined : actual.enum?.values;
  // Where an enum is a type of the column, one of texts cannot have another.
  const holdsItems = isText(actual) ? context.platform.enums !== "type" : /int/.test(actual.type);
  const staysEnum = name === "Enum" && !isRelisted && holdsItems && !written.entries.has("nativeEnumName");
  if (convertsItself(property) || staysEnum) return { name, options: asSql };
  if (items && (isRelisted || actual.type === "enum") && name !== "PrimaryKey") {
    const own = actual.type === "enum" ? { ...noType, ...pick(all, ["nativeEnumName", "array", "columnType"]) } : {};
    const options = { ...(isRetyped || name !== "Enum" ? { type: undefined, ...own } : {}), items: list(items) };
    return { name: "Enum", options, changesValues: true };
  }
  // `p.datetime(3)` has its length where only a new start can change it.
  const startsWithSize = decorator.standsFor === "builder" && /time$/.test(type.name);
  if (isRetyped || isRelisted || startsWithSize) {
    const options = { ...noType, ...pick(all, ["type", "columnType", ...SIZES]) };
    if (isRetyped && context.platform.hasUnsigned) options.unsigned = all.unsigned;
    return { name: name === "Enum" ? "Property" : name, options, changesValues: isRetyped };
  }
  const hasSql = type.needsSql || written.entries.has("columnType") || written.entries.has("columnTypes");
  return {
    name,
    options: {
      ...pick(
        all,
        SIZES.filter((key) => !hasSql || written.entries.has(key)),
      ),
      ...(hasSql && asSql),
    },
  };
}

function pick(options: Options, keys: string[]): Options {
  return Object.fromEntries(keys.map((key) => [key, options[key]]));
}

/** With a custom type or an embeddable, the property's type says nothing of what is stored. */
function convertsItself({ decorator, options }: ColumnProperty): boolean {
  const type = present(options.entries.get("type"));
  const isPlain = !type || type.kind === "literal" || (type.kind === "external" && type.module === "global");
  return decorator.name === "Embedded" || (!isPlain && builtInType(type) === undefined);
}

/** The field with the type that its wrappers hold. */
function unwrapped(field: MemberFact): MemberFact {
  const { annotation } = field;
  return annotation ? { ...field, annotation: { ...annotation, type: heldType(annotation.type) } } : field;
}

function fieldRetyping(
  context: SchemaContext,
  field: MemberFact,
  actual: Column,
  { type }: ColumnDescription,
  before: string[] | undefined,
): Retyping {
  const holds = [actual.array ? type.holds.replace(/\[\]$/, "") : type.holds];
  const retyping = valueRetyping({ member: unwrapped(field) }, actual, { holds }, before);
  if (!retyping.to || !/\bOpt\b/.test(field.annotation?.text ?? "")) return retyping;
  return { to: [exportFor(context, field.nameAt.file, "Opt"), "<", ...retyping.to, ">"] };
}

export function enumOf({ member, options }: ColumnProperty): ReturnType<typeof declaredEnum> {
  return declaredEnum({ member: unwrapped(member) }, orResult(options.entries.get("items")));
}
