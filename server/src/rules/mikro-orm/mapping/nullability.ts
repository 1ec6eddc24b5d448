/** Where a property's type and its column disagree about `null`, for scalars and owning relations alike. */
import type { Entity, Property } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import { flagOption } from "../../../model/values";
import { declaresProperty, ownDecorators } from "../../../orm/mikro-orm/read/decorators";
import { isStored } from "../../../orm/mikro-orm/read/members";
import { writtenAlternatives } from "../../../orm/mikro-orm/read/relations";
import { isNullable, isPrimary } from "../../../orm/mikro-orm/schema/columns";
import { discriminatorOf } from "../../../orm/mikro-orm/schema/inheritance";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { Changes } from "../../../orm/spelling";
import type { UnitModel } from "../../../orm/unit-model";
import { isKeyword } from "../../../model/type-facts";
import { label, offer, typeText, type RuleFinding } from "../../rule";
import { has, isTable, retype } from "./questions";

/** `any`, and a type that is not followed, may well include `null`. */
function isPlain(type: TypeFact): boolean {
  if (type.kind === "external") return type.module === "global" && /^(Date|Buffer|Uint8Array)$/.test(type.name);
  return type.kind !== "unknown" && !isKeyword(type, "any", "unknown");
}

export function nullabilityFindings(property: Property, entity: Entity, unit: UnitModel): RuleFinding[] {
  const { member, options } = property;
  if (!member.annotation || member.kind !== "field" || !isTable(entity)) return [];
  if (isPrimary(property) !== false || isStored(property, property) !== true) return [];
  // Which options count is the finding of another rule.
  if (ownDecorators(member).filter(declaresProperty).length > 1) return [];
  if (unit.environment.compilerOf(member.annotation.at.file).strictNullChecks !== true) return [];
  const types = writtenAlternatives(member.annotation.type);
  const hasNull = types.some((type) => isKeyword(type, "null"));
  const isOptional = member.optional || types.some((type) => isKeyword(type, "undefined"));
  if (!hasNull && !isOptional) {
    // A custom type may load something else for `null`.
    const mayConvert = /^(class|instance|unknown)$/.test(options.entries.get("type")?.kind ?? "");
    return flagOption(options, "nullable") === true && types.every(isPlain) && !mayConvert ? [hidesNull(property)] : [];
  }
  if (isNullable(contextOf(unit), property) !== false || has(property, "version", "generated")) return [];
  if (hasNull) return [refusesNull(property)];
  return mayBeFilledIn(property, entity, unit) ? [] : [needsValue(property)];
}

function mayBeFilledIn(property: Property, entity: Entity, unit: UnitModel): boolean {
  const { initial, initializer } = property.member;
  if (initial || initializer || has(property, "default", "defaultRaw", "onCreate", "autoincrement")) return true;
  const hasHook = entity.members.some(({ decorators }) => decorators.some(({ name }) => name === "BeforeCreate"));
  const discriminator = discriminatorOf(contextOf(unit), unit.rootOf(entity));
  return hasHook || has(entity, "hooks") || discriminator?.property === property.name;
}

/** A union is reflected as `Object`, so what reflection gave must be written. */
function keepType(property: Property): Changes {
  const { member, decorator } = property;
  if (decorator.standsFor || member.initial || has(property, "type", "entity", "items", "columnType")) return [];
  const { type } = member.annotation!;
  if (type.kind === "class" && (property.kind === "relation" || decorator.name === "Embedded"))
    return setOptions(property, { entity: { kind: "thunk", returns: type.ref } });
  const { reflected } = member;
  if (typeof reflected !== "string" || !/^(String|Number|Boolean|Date)$/.test(reflected)) return undefined;
  return setOptions(property, { type: reflected === "Date" ? "Date" : reflected.toLowerCase() });
}

function hidesNull(property: Property): RuleFinding {
  const { member, name, options } = property;
  const setsNull = options.entries.has("deleteRule");
  return {
    severity: "warning",
    message: `${label(property)} is nullable, but its type ${typeText(property)} leaves out \`null\`. A row without a value loads as \`null\`.`,
    at: member.annotation!.at,
    fixes: [
      ...offer(`Add \`| null\` to the type of \`${name}\``, retype(member, { nullable: true }), keepType(property)),
      ...(setsNull ? [] : offer("Make the column NOT NULL", setOptions(property, { nullable: undefined }))),
    ],
  };
}

function refusesNull(property: Property): RuleFinding {
  const { member, name } = property;
  const { text, at } = member.annotation!;
  const canDrop = /\|\s*null>*$|^(\w+<)*null\s*\|/.test(text);
  return {
    severity: "warning",
    message: `${label(property)} is typed ${typeText(property)}, but its column is NOT NULL. Saving \`null\` fails.`,
    at,
    fixes: [
      ...offer("Make the column nullable", setOptions(property, { nullable: true })),
      ...(canDrop ? offer(`Remove \`null\` from the type of \`${name}\``, retype(member, { nullable: false })) : []),
    ],
  };
}

function needsValue(property: Property): RuleFinding {
  return {
    severity: "warning",
    message: `${label(property)} is optional, but its column is NOT NULL and has no default. Saving a new entity without it fails.`,
    at: property.member.annotation!.at,
    fixes: offer("Make the column nullable", setOptions(property, { nullable: true })),
  };
}
