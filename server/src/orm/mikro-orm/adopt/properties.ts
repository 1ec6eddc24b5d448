/** Properties that come and go, and those that make up the primary key. */
import type { TypeText } from "../../../model/change";
import { columnsOf, relationsOf, type ColumnProperty, type Property } from "../../../model/entity";
import type { Column, Table } from "../../../model/schema";
import { contains } from "../../../model/span";
import { ifKnown } from "../../../model/unknown";
import type { Site, ValueCheck } from "../../adopter";
import { list, together } from "../../options";
import { loadedType } from "../../property-types";
import type { Changes } from "../../spelling";
import { describeColumn } from "../print/columns";
import { asSchema } from "../read/schemas";
import { isPrimary } from "../schema/columns";
import type { SchemaContext } from "../schema/context";
import { columnNameOf, constraintName } from "../schema/names";
import { exportFor } from "../spelling/imports";
import { setOptions } from "../spelling/options";
import { addProperties, classOf, ownProperties } from "../spelling/properties";
import { asOptions, fieldOf, redeclare } from "./declarations";

/** Whether it is the check that MikroORM would make for an enum. */
export function isEnumCheck(context: SchemaContext, live: Table, { check, column }: ValueCheck): boolean {
  if (context.platform.enums === "type" || column.type !== "text" || column.array) return false;
  return check.name === undefined || check.name === constraintName(context, live.name, [column.name], "check");
}

export function addColumn(
  context: SchemaContext,
  site: Site,
  name: string,
  column: Column,
  lists?: ValueCheck,
): Changes {
  const { entity, live } = site;
  const described = describeColumn(column, live, context);
  const isKey = live.primaryKey?.columns.includes(column.name) ?? false;
  const items = described.items ?? (lists && isEnumCheck(context, live, lists) ? lists.values : undefined);
  const { holds } = described.type;
  const held: TypeText = items ? loadedType(column, { holds: [holds] }, items) : [holds];
  const { file } = classOf(context, entity) ?? entity.ref;
  // `unknown` takes in `null`, and `Opt` would narrow it.
  const isOpaque = !items && holds === "unknown";
  const isOpt = described.isFilled && !column.nullable && !isKey;
  const marked = isOpt ? [exportFor(context, file, "Opt"), "<", ...held, ">"] : held;
  return addProperties(context, entity, [
    {
      name,
      decorator: items ? "Enum" : isKey ? "PrimaryKey" : "Property",
      type: isOpaque ? held : column.nullable ? [...held, " | null"] : marked,
      optional: column.nullable || (isOpaque && isOpt),
      options: {
        fieldName: context.naming("propertyToColumnName", name) === column.name ? undefined : column.name,
        ...asOptions(described.options),
        ...(items && { type: undefined, items: list(items), primary: isKey || undefined }),
      },
    },
  ]);
}

export function removeProperty(context: SchemaContext, property: Property): Changes {
  const field = fieldOf(context, property);
  if (field && field.kind !== "field") return undefined;
  const ofClass: Changes = field ? [{ kind: "remove-member", on: field.nameAt }] : [];
  if (!property.decorator.standsFor) return ofClass;
  const schema = asSchema(context.source.valueOf(property.declaredIn));
  const holder = schema && ownProperties(schema);
  if (!holder || !contains(holder.at, property.member.at)) return undefined;
  return [{ kind: "set-entries", at: holder.at, entries: {}, without: [property.name] }, ...ofClass];
}

export function setPrimaryKey(context: SchemaContext, { entity, live }: Site, keyColumns: ColumnProperty[]): Changes {
  if (relationsOf(entity).some((relation) => isPrimary(relation) !== false)) return undefined;
  const concerned = columnsOf(entity).filter((column) => column.primary !== false || keyColumns.includes(column));
  return together(
    ...concerned.map((property) => {
      const actual = live.columns.find(({ name }) => name === ifKnown(columnNameOf(context, property)));
      if (!actual) return undefined;
      // Whether a column counts up and is unsigned by default depends on the key.
      const { autoincrement, unsigned } = asOptions(describeColumn(actual, live, context).options);
      const isKey = keyColumns.includes(property);
      if (property.decorator.standsFor || !/^(Property|PrimaryKey)$/.test(property.decorator.name))
        return setOptions(property, { primary: isKey || undefined, autoincrement, unsigned });
      return redeclare(context, property, isKey ? "PrimaryKey" : "Property", {
        primary: undefined,
        autoincrement,
        unsigned,
      });
    }),
  );
}
