/** Makes a column's property say what the database has. */
import type { Retyping, Slot } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { ColumnAspect } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { ColumnAdoption } from "../../adopter";
import type { Changes } from "../../spelling";
import { findDecorator } from "../read/decorators";
import type { SchemaContext } from "../schema/context";
import { given, list, mayBeSet, removeDecorator, together, type Options } from "../../options";
import { renameDecorator } from "../spelling/decorators";
import { fitsGeneratedKey, formOf, isUsualKeyType, typesOf, type ColumnForm, type Strategy } from "./column-forms";
import { arrange, leadingSlots, optionsSlot } from "./options";
import { admitsNull, enumMembers, loadedType, retype, valueRetyping } from "../../property-types";

const optionsOfAspect: Record<ColumnAspect, string[]> = {
  type: `type length precision scale unsigned width zerofill enum enumName array spatialFeatureType srid charset
    collation`.split(/\s+/),
  length: ["length"],
  precision: ["precision", "scale"],
  unsigned: ["unsigned", "zerofill"],
  nullable: ["nullable"],
  default: ["default"],
  generation: ["generatedIdentity"],
  computed: ["asExpression", "generatedType", "insert", "update"],
  onUpdate: ["onUpdate"],
  enumValues: ["enum"],
  enumName: ["enumName"],
  charset: ["charset", "collation"],
  collation: ["charset", "collation"],
  comment: ["comment"],
};

/** After a type as the first argument, TypeORM's overloads take other options only for some types. */
const optionsAfterType = `type select name primary generated unique nullable default onUpdate comment array transformer
  length precision scale enum enumName`.split(/\s+/);

export function expressible(context: SchemaContext, adoption: ColumnAdoption, aspects: ColumnAspect[]): ColumnAspect[] {
  const { entity, property, actual } = adoption;
  const { role, member } = property;
  // An heir that declares the property again has a type of its own, and may have the last word on the default.
  const isRedeclared = entity.members.some((other) => other.name === member.name && other !== member);
  if (entity.kind === "view" || role === "tree-level" || (isRedeclared && property.embeddedIn.length === 0)) return [];
  const types = typesOf(context);
  const isStamp = role === "create-date" || role === "update-date";
  // Where TypeORM makes the uuids itself, it also chooses their type, and inserts would fail without it.
  const ownsUuids = property.generation === "uuid" && !types.generatesUuids && !actual.generation;
  const refused: Partial<Record<ColumnAspect, boolean>> = {
    type: types.typeOf(actual).approximate || role === "version" || ownsUuids,
    nullable: role === "delete-date" || (actual.nullable && (property.primary !== false || role === "version")),
    default: isStamp && actual.default === undefined,
    onUpdate: role === "update-date" && actual.onUpdate === undefined,
    generation: role !== "regular",
  };
  return aspects.filter((aspect) => !refused[aspect]);
}

export function alterColumn(context: SchemaContext, adoption: ColumnAdoption, asked: ColumnAspect[]): Changes {
  const { property, implied, actual } = adoption;
  const { member } = property;
  const form = formOf(context, adoption, actual);
  const aspects = withDependents(context, adoption, form, asked);
  const wanted = wantedOptions(context, adoption, form, aspects);

  // With a transformer, the property's type says nothing of what is stored.
  const changesValues =
    (aspects.includes("type") || aspects.includes("enumValues")) && !mayBeSet(property, "transformer");
  const retyping: Retyping = changesValues
    ? valueRetyping(property, actual, form.type, ifKnown(implied.enum)?.values)
    : {};
  // What initializes the property would no longer fit it.
  const onlyWidens = ifKnown(implied.enum)?.values.every((value) => actual.enum?.values.includes(value));
  if (retyping.to && member.initializer && !onlyWidens) return undefined;
  if (aspects.includes("nullable") && actual.nullable !== admitsNull(member)) retyping.nullable = actual.nullable;
  if (retyping.nullable && !member.annotation) retyping.to = loadedType(actual, form.type);

  const typeName = "type" in wanted ? form.type.name : presentTypeName(context, adoption);
  // A union reaches TypeORM as `Object`.
  if (property.typeIsReflected !== false && (retyping.nullable || retyping.plus || retyping.to)) wanted.type = typeName;
  const strategy = aspects.includes("generation") ? form.strategy : ifKnown(property.generation);
  return together(redecorate(context, property, wanted, strategy, typeName), retype(member, retyping));
}

/** Aspects that cannot be changed without changing others. */
function withDependents(
  context: SchemaContext,
  adoption: ColumnAdoption,
  form: ColumnForm,
  asked: ColumnAspect[],
): ColumnAspect[] {
  const { property, implied, actual } = adoption;
  const aspects = new Set(asked);
  if (aspects.has("enumValues") && !(implied.enum && actual.enum)) aspects.add("type");
  const concernsUuids = typesOf(context).generatesUuids && [property.generation, form.strategy].includes("uuid");
  if (aspects.has("type") || (aspects.has("default") && concernsUuids)) aspects.add("generation");
  if (aspects.has("generation") && concernsUuids && property.generation !== form.strategy) aspects.add("type");
  const values = aspects.has("enumValues") || aspects.has("generation") || aspects.has("computed");
  if (values && implied.default !== actual.default) aspects.add("default");
  // The clock is read with a precision that must be the column's.
  if (property.role.endsWith("-date") && (aspects.has("type") || aspects.has("precision"))) {
    if (implied.default !== actual.default) aspects.add("default");
    if (implied.onUpdate !== actual.onUpdate) aspects.add("onUpdate");
  }
  // `default: null` makes a column nullable as well.
  const written = property.options.entries.get("default");
  if (written?.kind === "literal" && written.value === null && (aspects.has("default") || aspects.has("nullable")))
    aspects.add("default").add("nullable");
  return expressible(context, adoption, [...aspects]);
}

function wantedOptions(
  { driver }: SchemaContext,
  { property, actual }: ColumnAdoption,
  { options }: ColumnForm,
  aspects: ColumnAspect[],
): Options {
  const wanted = Object.fromEntries(
    aspects.flatMap((aspect) => optionsOfAspect[aspect]).map((key) => [key, options[key]]),
  );
  if (wanted.enum) wanted.enum = list(enumMembers(property, actual)!);
  if ("length" in wanted && property.generation === "uuid") wanted.length = actual.length;
  if (property.role.endsWith("-date") && "precision" in wanted && driver.timestamp.precision !== undefined)
    wanted.precision = actual.precision === driver.timestamp.precision ? undefined : (actual.precision ?? 0);
  const isStamp = property.role === "create-date" || property.role === "update-date";
  const isNow = (sql: string | undefined): boolean => sql?.toUpperCase() === driver.timestamp.now.toUpperCase();
  if (isStamp && "default" in wanted && isNow(actual.default)) wanted.default = undefined;
  if (property.role === "update-date" && "onUpdate" in wanted && isNow(actual.onUpdate)) wanted.onUpdate = undefined;
  return wanted;
}

/** The type that the column has so far, as it can be written. */
function presentTypeName(context: SchemaContext, { property, implied, actual }: ColumnAdoption): string {
  if (property.typeIsReflected === true && property.member.reflected === "Boolean") return "boolean";
  if (property.generation === "uuid") return "uuid";
  const { name, nullable } = actual;
  return typesOf(context).typeOf({ name, nullable, type: ifKnown(implied.type) ?? actual.type }).name;
}

/** Writes the options, and moves between `@PrimaryColumn` and `@PrimaryGeneratedColumn` as they require. */
function redecorate(
  context: SchemaContext,
  property: ColumnProperty,
  asked: Options,
  strategy: Strategy | undefined,
  typeName: string,
): Changes {
  const { decorator, options, member, generation } = property;
  const wanted = { ...asked };
  const keys = [...options.entries.keys()].filter((key) => !(key in wanted)).concat(Object.keys(given(wanted)));
  const wasGenerated = decorator.name === "PrimaryGeneratedColumn";
  const mayBeGenerated = wasGenerated || (decorator.name === "PrimaryColumn" && strategy !== generation);
  const isGenerated = mayBeGenerated && strategy !== undefined && fitsGeneratedKey(strategy, typeName, keys);
  let head: Slot[] = leadingSlots(decorator);

  if (isGenerated) {
    if (!wasGenerated || strategy !== generation) head = strategy === "increment" ? [] : [{ value: strategy }];
    if (!wasGenerated || "type" in wanted)
      wanted.type = isUsualKeyType(context, strategy, typeName) ? undefined : typeName;
    wanted.generated = undefined;
  } else if (wasGenerated) {
    head = [];
    Object.assign(wanted, { type: typeName, generated: strategy });
  } else {
    if (strategy !== generation) wanted.generated = strategy;
    if (head.length > 0 && (options.entries.has("type") || keys.some((key) => !optionsAfterType.includes(key)))) {
      head = [];
      wanted.type ??= ifKnown(property.columnType?.value) ?? typeName;
    } else if (head.length > 0 && wanted.type !== undefined) {
      head = [{ from: 0, value: wanted.type }];
      wanted.type = undefined;
    }
  }

  const renamed = isGenerated ? "PrimaryGeneratedColumn" : "PrimaryColumn";
  const generator = strategy === generation ? undefined : findDecorator(member, "Generated");
  return together(
    arrange(decorator, [...head, optionsSlot(decorator, options, wanted)]),
    isGenerated === wasGenerated ? [] : renameDecorator(decorator, renamed),
    generator ? removeDecorator(generator) : [],
  );
}
