/** The checks that keep a column to an enum's values, and the enum that tells a table's entities apart. */
import type { ColumnProperty, Entity } from "../../../model/entity";
import type { ImpliedColumn, ImpliedTable, Origin } from "../../../model/schema";
import { ifKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { option, present } from "../../../model/values";
import { addIndex } from "./constraints";
import type { SchemaContext } from "./context";
import { discriminatorOf } from "./inheritance";
import { constraintName } from "./names";
import { isTextual, scalarTypeOf } from "./scalar-types";

export function addEnumCheck(
  context: SchemaContext,
  table: ImpliedTable,
  column: Maybe<string>,
  property: ColumnProperty,
  origin: Origin,
): void {
  if (context.platform.enums !== "table-check") return;
  if (property.decorator.name !== "Enum" && !property.options.entries.has("items")) return;
  const type = scalarTypeOf(context, property);
  if (isUnknown(type)) return void table.gaps!.push(type);
  const { items, isArray, nativeEnum, mapped } = type;
  if (isTextual(items) && !nativeEnum && mapped !== "json" && (!isArray || context.isV7))
    addCheck(context, table, column, items, isArray, origin);
}

function addCheck(
  context: SchemaContext,
  table: ImpliedTable,
  column: Maybe<string>,
  items: Maybe<string[]>,
  isArray: boolean,
  origin: Origin,
): void {
  const { quote, ddl } = context.dialect;
  const expression = mapKnown(column, (name) =>
    mapKnown(items, (values) =>
      isArray
        ? `${quote(name)} <@ array[${values.map((value) => `${ddl.literal(value)}::text`).join(", ")}]`
        : `${quote(name)} in (${values.map(ddl.literal).join(", ")})`,
    ),
  );
  table.checks.push({
    name: constraintName(
      context,
      table.name,
      mapKnown(column, (name) => [name]),
      "check",
    ),
    expression,
    origin,
  });
}

export function addDiscriminator(context: SchemaContext, table: ImpliedTable, root: Entity): void {
  const discriminator = discriminatorOf(context, root);
  if (!discriminator) return;
  const { platform, naming } = context;
  const { property, values } = discriminator;
  const declared = table.columns.find(({ origin }) => origin?.property?.path === property);
  const options = declared?.origin!.property!.options;
  const origin: Origin = declared?.origin ?? { role: "implicit", entity: root, at: root.decorator.nameAt };
  const column: ImpliedColumn = declared ?? {
    name: discriminator.column ?? naming("propertyToColumnName", property),
    type: "",
    nullable: false,
    origin,
  };
  if (declared) declared.nullable = ifKnown(declared.nullable) === true && options!.entries.has("nullable");
  else table.columns.push(column);
  // An enum without values of its own gets those of the entities.
  const takesValues =
    !declared || (origin.property!.decorator.name === "Enum" && !options!.entries.has("items") && !declared.enum);
  if (takesValues) {
    column.type = platform.declarations.enum({});
    if (platform.enums === "table-check") addCheck(context, table, column.name, values, false, origin);
    else column.enum = mapKnown(values, (known) => ({ values: known }));
  }
  if (!options || !present(option(options, "index")))
    addIndex(context, table, { columns: mapKnown(column.name, (name) => [name]), origin });
}
