/** The properties that hold a column's value. */
import type { ColumnDraft } from "../../../model/draft";
import type { Column } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { Member, MemberType } from "../../print/classes";
import { arrow, decorator, named, object, quote, type Value } from "../../print/code";
import { unlessUsual } from "../../print/drafts";
import { describeColumn, type ColumnDescription } from "./columns";
import { bringsCheck, type Keyed } from "./constraints";
import type { Plan, Scalar } from "./plan";
import type { PrintContext } from "./target";

export function describe(column: Column, { entity, key, reading }: Plan, { target }: PrintContext): ColumnDescription {
  return describeColumn(reading.asSeen(column), entity.table, target, key);
}

export function remarksOn({ ignored }: ColumnDescription): string[] {
  return ignored === undefined ? [] : [`Changes are ignored, because ${ignored}.`];
}

export function scalarMember(slot: Scalar, keyed: Keyed, plan: Plan, context: PrintContext): Member {
  const { property, draft } = slot;
  const { column } = draft;
  const described = describe(column, plan, context);
  const isKey = plan.primary.includes(slot);
  // `em.create()` never asks for a sole key.
  const isSoleKey = isKey && plan.primary.length === 1;
  const checked = plan.reading.enums.get(column.name)?.items;
  const type = described.items && draft.enum;
  const isEnum = type !== undefined || bringsCheck(slot, plan, context.target) !== undefined;
  const member = type?.members.find(({ value }) => value === described.options.default);
  const options: Record<string, Value | undefined> = {
    fieldName: unlessUsual(column.name, ifKnown(context.target.naming("propertyToColumnName", property))),
    items: type ? arrow("", named(type.name)) : isEnum ? checked : undefined,
    primary: (isKey && isEnum) || undefined,
    ...described.options,
    ...(member && !column.array && { default: named(type!.name, member.name) }),
    ...keyed,
    // `@Enum` would bring a check or a type that the table lacks, and only a spread gets `items` past the types.
    "...": isEnum ? undefined : object({ items: checked }),
  };
  if (isEnum && !type)
    Object.assign(options, { type: undefined, length: undefined, columnType: unlessUsual(described.type.sql, "text") });
  const holds = checked
    ? [checked.map((item) => quote(item, context.options.style)).join(" | ")]
    : valueType(draft, described);
  return {
    name: property,
    type: withAbsence(holds, column.nullable && !isKey, described.isFilled && !isSoleKey),
    doc: column.comment,
    remarks: remarksOn(described),
    decorators: [decorator(isEnum ? "Enum" : isKey ? "PrimaryKey" : "Property", object(options))],
  };
}

function valueType({ column, enum: type }: ColumnDraft, { items, type: { holds } }: ColumnDescription): MemberType {
  return items && type ? [{ name: type.name }, column.array ? "[]" : ""] : [holds];
}

/** Either way, `em.create()` does not ask for the property. */
export function withAbsence(type: MemberType, nullable: boolean, isFilled: boolean): MemberType {
  if (type[0] === "unknown") return type;
  return nullable ? [...type, " | null"] : isFilled ? [{ name: "Opt" }, "<", ...type, ">"] : type;
}
