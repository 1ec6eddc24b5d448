/** What a scalar property holds at run time, which its column's type often does not tell. */
import type { ColumnProperty } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { flagOption, present } from "../../../model/values";
import { membersOf, type EnumMember } from "../../enum-members";
import { orResult } from "../read/options";
import { heldType } from "../read/relations";
import type { SchemaContext } from "../schema/context";
import { builtInType } from "../schema/custom-types";
import { inferredType } from "../schema/providers";
import { scalarTypeOf } from "../schema/scalar-types";

/** `custom` is whatever a type of the project's or of a package converts. */
export type Held = "custom" | "json" | "array" | "boolean" | "date" | "other";

export function heldBy(context: SchemaContext, property: ColumnProperty): Held {
  const { decorator, options, member } = property;
  if (decorator.name === "Embedded") return "json";
  const type = present(options.entries.get("type"));
  const isGlobal = type?.kind === "external" && type.module === "global";
  const given = type?.kind === "literal" ? String(type.value) : isGlobal ? type.name : type && builtInType(type);
  if (type && given === undefined) return "custom";
  const name = (given ?? ifKnown(inferredType(context, property)) ?? "").toLowerCase();
  const scalar = ifKnown(scalarTypeOf(context, property));
  if (/^jsonb?$/.test(name) || scalar?.mapped === "json") return "json";
  if (scalar?.isArray || /^(enum)?array$|\[\]$/.test(name) || flagOption(options, "array") === true) return "array";
  const annotated = member.annotation && heldType(member.annotation.type);
  const declared = annotated?.kind === "keyword" || annotated?.kind === "external" ? annotated.name : undefined;
  if (name === "boolean" || declared === "boolean" || scalar?.mapped === "boolean") return "boolean";
  if (declared === "string" || (scalar && context.platform.numeric.includes(scalar.mapped))) return "other";
  return declared === "Date" || name === "datetime" || scalar?.mapped === "datetime" ? "date" : "other";
}

export function enumMembersOf(context: SchemaContext, property: ColumnProperty): EnumMember[] | undefined {
  const items = ifKnown(scalarTypeOf(context, property))?.items;
  const given = present(property.options.entries.get("items"));
  return items && (membersOf(orResult(given)) ?? items.map((value) => ({ value })));
}
