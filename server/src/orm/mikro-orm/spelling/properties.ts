/** Adding a property in the form that its entity is written in: a class member, a schema's entry or a builder. */
import type { Expression, NewMember, SourceChange, TypeText } from "../../../model/change";
import type { Entity } from "../../../model/entity";
import type { ObjectValue } from "../../../model/facts";
import { contains } from "../../../model/span";
import { lowerFirst } from "../../code-names";
import { given, object, optionArgs, type Options } from "../../options";
import type { Changes } from "../../spelling";
import { leadingOptions, schemaKinds } from "../read/decorators";
import { orResult } from "../read/options";
import { asSchema } from "../read/schemas";
import type { SchemaContext } from "../schema/context";
import { decoratorFor, exportFor } from "./imports";
import { argumentsOfCall, isList } from "./options";

/** `type`, `optional` and `initializer` are for the field, where the entity has a class. */
export interface NewProperty extends Omit<NewMember, "decorators"> {
  decorator: "Property" | "PrimaryKey" | "Enum" | "Embedded" | "ManyToOne" | "OneToOne" | "OneToMany" | "ManyToMany";
  /**
   * As a decorator takes them, with `entity` and `items` as thunks. A scalar needs its `type`, since no provider sees
   * a schema's class and version 7 has none by default. A builder starts from it if it is a key of MikroORM's `types`.
   */
  options: Options;
}

export type Form = "decorators" | "EntitySchema" | "defineEntity";

const builderTypes = new Set(
  `date time datetime bigint blob uint8array json integer smallint tinyint mediumint float double boolean decimal
  character string uuid text interval`.split(/\s+/),
);

export function formOf({ source }: SchemaContext, { decorator, ref }: Entity): Form {
  if (!decorator.standsFor) return "decorators";
  const value = source.valueOf(ref);
  return value.kind === "call" && value.callee.name === "defineEntity" ? "defineEntity" : "EntitySchema";
}

/** The class that an entity's rows become. A schema need not have one. */
export function classOf({ source }: SchemaContext, { decorator, ref }: Entity): Entity["ref"] | undefined {
  return decorator.standsFor ? asSchema(source.valueOf(ref))?.target : ref;
}

/** Undefined where a schema keeps them in a constant, which may be that of other schemas too. */
export function ownProperties({ at, options }: Pick<Entity, "at" | "options">): ObjectValue | undefined {
  const holder = orResult(options.entries.get("properties"));
  return holder?.kind === "object" && contains(at, holder.at) ? holder : undefined;
}

/** A schema's entries always go last. The class that it describes, if any, gets a plain field for each. */
export function addProperties(
  context: SchemaContext,
  entity: Entity,
  properties: NewProperty[],
  place: "first" | "last" = "last",
): Changes {
  const form = formOf(context, entity);
  if (form === "decorators") {
    return properties.map((property) => {
      const member = memberFor(context, entity.nameAt.file, property);
      return { kind: "add-member", on: entity.nameAt, place, member };
    });
  }
  const holder = ownProperties(entity);
  if (!holder) return undefined;
  const start = form === "defineEntity" && builderStart(context, entity);
  const entries = properties.map((each) => [each.name, start ? builderFor(start, each) : entryFor(each)] as const);
  const target = classOf(context, entity);
  const on = target && context.plainClass(target);
  const fields = properties.flatMap(({ name, type, optional, initializer }): SourceChange[] =>
    on && !on.members.some((member) => member.name === name)
      ? [{ kind: "add-member", on: on.nameAt, place, member: { name, type, optional, initializer, decorators: [] } }]
      : [],
  );
  return [{ kind: "set-entries", at: holder.at, entries: Object.fromEntries(entries), without: [] }, ...fields];
}

/** A decorated member, with the target and the other side as leading arguments where the decorator takes them so. */
export function memberFor(context: SchemaContext, file: string, property: NewProperty): NewMember {
  const { decorator, options, ...field } = property;
  const rest = given(options);
  const keys = leadingOptions.get(decorator) ?? [];
  const count = keys.findLastIndex((_, index) => keys.slice(0, index + 1).every((each) => each in rest)) + 1;
  const others = Object.fromEntries(Object.entries(rest).filter(([key]) => !keys.slice(0, count).includes(key)));
  const takesBoth = decorator !== "Enum" && (count === keys.length || decorator === "OneToOne");
  // A target's name and a list of items are only taken as options.
  const mayLead = typeof rest.entity !== "string" && !isList(rest.items);
  const args =
    mayLead && (takesBoth || Object.keys(others).length === 0)
      ? [...keys.slice(0, count).map((key) => rest[key]!), ...optionArgs(others)]
      : optionArgs(rest);
  return { ...field, decorators: [decoratorFor(context, file, decorator, ...args)] };
}

function flagsOf({ decorator }: NewProperty): Options {
  return decorator === "PrimaryKey" ? { primary: true } : {};
}

function entryFor(property: NewProperty): Expression {
  const { decorator, options } = property;
  const isEnum = decorator === "Enum" || undefined;
  return object(given({ kind: schemaKinds.get(decorator), enum: isEnum, ...options, ...flagsOf(property) }));
}

/** The `p` of `p.string()`, as the schema's other properties spell it. */
function builderStart(context: SchemaContext, { ref, at, properties, options }: Entity): TypeText[number] {
  const text = context.source.codeOf(ref.file)?.text ?? "";
  const builder = properties.find(({ decorator }) => decorator.standsFor === "builder" && contains(at, decorator.at));
  const written = options.entries.get("properties")!;
  const neighbour = builder && /^(\w+(?:\.properties)?)\s*\./.exec(text.slice(builder.decorator.at.start))?.[1];
  const parameter = written.kind === "function" && /^[^(=]*?\(?(\w+)\)?\s*(?:=>|\{)/.exec(text.slice(written.at.start));
  return neighbour ?? (parameter ? parameter[1]! : exportFor(context, ref.file, "p"));
}

export function builderFor(start: TypeText[number], property: NewProperty): Expression {
  const { decorator } = property;
  const { entity, items, type, ...rest } = given({ ...property.options, ...flagsOf(property) });
  const target: Expression | undefined =
    typeof entity === "object" && entity.kind === "thunk" ? { kind: "reference", to: entity.returns } : entity;
  const first =
    target || decorator === "Enum"
      ? { name: lowerFirst(decorator), args: [target ?? items ?? []].flat() }
      : typeCall(type ?? "string");
  const calls = Object.entries(rest).flatMap(([key, value]) => {
    const args = argumentsOfCall(key, value);
    return args ? [{ name: key, args }] : [];
  });
  // The target may not be defined yet when the schema is.
  const head = target ? ["() => ", start] : [start];
  return { kind: "chain", start: head, calls: [first, ...calls] };
}

/** The call that starts the builder of a scalar. */
export function typeCall(type: Expression): { name: string; args: Expression[] } {
  return typeof type === "string" && builderTypes.has(type) ? { name: type, args: [] } : { name: "type", args: [type] };
}
