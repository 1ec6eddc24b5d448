/** Making a property one of another kind or type, and finding the field that holds its values. */
import type { Expression, FirstCall, Retyping } from "../../../model/change";
import type { Property } from "../../../model/entity";
import type { MemberFact } from "../../../model/facts";
import { isKeyword } from "../../../model/type-facts";
import { list, together, type Options } from "../../options";
import { admitsNull, retype } from "../../property-types";
import type { Changes } from "../../spelling";
import type { OptionValue } from "../print/columns";
import { writtenAlternatives } from "../read/relations";
import { asSchema } from "../read/schemas";
import type { SchemaContext } from "../schema/context";
import { renameDecorator } from "../spelling/imports";
import { argumentsOfCall, setOptions } from "../spelling/options";
import { typeCall } from "../spelling/properties";

export function asOptions(described: Record<string, OptionValue | undefined>): Options {
  return Object.fromEntries(
    Object.entries(described).map(([key, value]) => [key, Array.isArray(value) ? list(value) : value]),
  );
}

/** Under the spelling that the property uses. */
export function sqlTypeOption({ options }: Property, sql: string): Options {
  return options.entries.has("columnTypes") ? { columnTypes: list([sql]) } : { columnType: sql };
}

/** A schema's property has none unless the schema describes a class. */
export function fieldOf(context: SchemaContext, { decorator, declaredIn, member }: Property): MemberFact | undefined {
  if (!decorator.standsFor) return member;
  const target = asSchema(context.source.valueOf(declaredIn))?.target;
  return target && context.plainClass(target)?.members.find(({ name }) => name === member.name);
}

export function nullRetyping(field: MemberFact | undefined, nullable: boolean): Retyping {
  if (!field?.annotation || (nullable && field.optional)) return {};
  if (admitsNull(field)) return nullable ? {} : { nullable };
  // `Opt<string | null>` does not admit `null`, but it says so, and the ts-morph provider takes its word.
  const saysNull = writtenAlternatives(field.annotation.type).some((type) => isKeyword(type, "null"));
  return nullable || saysNull ? { nullable } : {};
}

export function retypeField(field: MemberFact | undefined, retyping: Retyping): Changes {
  return field ? retype(field, retyping) : [];
}

export type Declarer = "Property" | "PrimaryKey" | "Enum" | "ManyToOne";

/** Like `setOptions`, but also for what the decorator's name or the start of a builder says. */
export function redeclare(context: SchemaContext, property: Property, name: Declarer, options: Options): Changes {
  const { decorator } = property;
  if (decorator.standsFor === "builder") return rebuild(property, options);
  if (decorator.standsFor) {
    const kind = name === "ManyToOne" ? { kind: "m:1" } : { enum: name === "Enum" || undefined };
    return setOptions(property, { ...kind, ...options });
  }
  return together(
    setOptions(property, options),
    name === decorator.name ? [] : renameDecorator(context, decorator, name),
  );
}

function rebuild(property: Property, options: Options): Changes {
  const { type, items, entity, ...rest } = options;
  const first = firstCall(type, items, entity);
  if (!first) return setOptions(property, rest);
  const calls = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, argumentsOfCall(key, value)]));
  return [{ kind: "set-calls", at: property.decorator.at, calls, first }];
}

function firstCall(type?: Expression, items?: Expression, entity?: Expression): FirstCall | undefined {
  // The target may not be defined yet when the schema is.
  if (typeof entity === "object" && entity.kind === "thunk")
    return { name: "manyToOne", args: [{ kind: "reference", to: entity.returns }], isLazy: true };
  if (items !== undefined) return { name: "enum", args: [items] };
  return typeof type === "string" ? typeCall(type) : undefined;
}
