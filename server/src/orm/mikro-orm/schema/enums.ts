/** The checks that keep a column to an enum's values, and the enum that tells a table's entities apart. */
import type { ColumnProperty, Entity } from "../../../model/entity";
import type { ImpliedColumn, ImpliedTable, Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { option, present } from "../../../model/values";
import { addIndex } from "./constraints";
import type { SchemaContext } from "./context";
import { discriminatorColumnIn, type Discriminator } from "./inheritance";
import { constraintName } from "./names";
import { isTextual, scalarTypeOf } from "./scalar-types";

/** Where entities that share a table each declare a column's enum, it takes the values of them all. */
export function addEnumCheck(
  context: SchemaContext,
  table: ImpliedTable,
  column: ImpliedColumn,
  namesakes: ColumnProperty[],
): void {
  const { name, origin } = column;
  const property = origin!.property as ColumnProperty;
  if (property.decorator.name !== "Enum" && !property.options.entries.has("items")) return;
  const type = scalarTypeOf(context, property);
  if (isUnknown(type)) return void (context.platform.enums === "table-check" && table.gaps!.push(type));
  const { isArray, nativeEnum, mapped } = type;
  const items = type.items && [
    ...new Set(namesakes.flatMap((each) => ifKnown(scalarTypeOf(context, each))?.items ?? [])),
  ];
  if (!isTextual(items)) return;
  if (column.enum && !isUnknown(column.enum)) column.enum = { ...column.enum, values: items };
  if (context.platform.enums === "table-check" && !nativeEnum && mapped !== "json" && (!isArray || context.isV7))
    addCheck(context, table, name, items, isArray, origin!);
}

/** Version 6 leaves the name to PostgreSQL, which shortens the longer part first. */
function checkName(context: SchemaContext, table: Maybe<string>, column: Maybe<string>): Maybe<string> {
  if (context.isV7) return constraintName(context, table, allKnown([column]), "check");
  return mapKnown(allKnown([table, column]), ([first = "", second = ""]) => {
    while (`${first}_${second}_check`.length > context.platform.longestName)
      if (first.length > second.length) first = first.slice(0, -1);
      else second = second.slice(0, -1);
    return `${first}_${second}_check`;
  });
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
  table.checks.push({ name: checkName(context, table.name, column), expression, origin });
}

export function addDiscriminator(
  context: SchemaContext,
  table: ImpliedTable,
  root: Entity,
  discriminator: Discriminator,
): void {
  const { platform } = context;
  const { property, values } = discriminator;
  const declared = table.columns.find(({ origin }) => origin?.property?.path === property);
  const options = declared?.origin!.property!.options;
  const origin: Origin = declared?.origin ?? { role: "implicit", entity: root, at: root.decorator.nameAt };
  const column: ImpliedColumn = declared ?? {
    name: discriminatorColumnIn(context, table, discriminator),
    type: "",
    nullable: discriminator.nullable ?? false,
    origin,
  };
  if (!declared) table.columns.push(column);
  // An enum without values of its own gets those of the entities.
  const takesValues =
    !declared ||
    (origin.property!.decorator.name === "Enum" &&
      !options!.entries.has("items") &&
      !ifKnown(scalarTypeOf(context, origin.property as ColumnProperty))?.items);
  if (takesValues) {
    column.type = platform.declarations.enum({});
    if (platform.enums === "table-check") addCheck(context, table, column.name, values, false, origin);
    else column.enum = mapKnown(values, (known) => ({ values: known }));
  }
  if (!options || !present(option(options, "index")))
    addIndex(context, table, { columns: mapKnown(column.name, (name) => [name]), origin });
}
