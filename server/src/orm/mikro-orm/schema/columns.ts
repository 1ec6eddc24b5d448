/** The column of a scalar property. */
import type { ColumnProperty, Entity, Property } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { ImpliedColumn } from "../../../model/schema";
import { isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, option, present, textOption } from "../../../model/values";
import { cascadesOf, namesIn } from "../read/options";
import type { SchemaContext } from "./context";
import { builtInType } from "./custom-types";
import { defaultOf } from "./defaults";
import { columnNameOf, qualified, tableNameOf } from "./names";
import { inferredNullable } from "./providers";
import { isTextual, scalarTypeOf, type ScalarType } from "./scalar-types";
import { sqlOf, type ColumnNamer, type Surroundings } from "./sql-text";
import { typeParts } from "./sql-types";

export type ColumnType = Omit<ImpliedColumn, "name" | "nullable">;

export function isPrimary(property: Property): Maybe<boolean> {
  return property.kind === "column" ? property.primary : flagOption(property.options, "primary");
}

export function primaryProperties({ properties }: Entity): Property[] {
  return properties.filter((property) => isPrimary(property) === true);
}

export function isNullable(context: SchemaContext, property: Property): Maybe<boolean> {
  const outer = property.embeddedIn.map(({ options }) => flagOption(options, "nullable")).find(Boolean);
  if (outer) return outer;
  if (present(option(property.options, "nullable"))) return flagOption(property.options, "nullable");
  const inferred = inferredNullable(context, property);
  if (inferred || property.kind === "column" || context.isV7) return inferred;
  return mapKnown(cascadesOf(property.options), (cascades) => cascades.includes("remove") || cascades.includes("all"));
}

export function scalarColumn(
  context: SchemaContext,
  entity: Entity,
  property: ColumnProperty,
  columnOf: ColumnNamer,
  table?: Surroundings,
): ImpliedColumn {
  const { options } = property;
  const { platform, isV7 } = context;
  const type = scalarTypeOf(context, property);
  const column: ImpliedColumn = {
    name: columnNameOf(context, property),
    nullable: property.primary === true ? false : isNullable(context, property),
    default: defaultOf(context, property, type),
    comment: platform.hasComments ? textOption(options, "comment") : undefined,
    collation: collationOf(context, property),
    origin: { role: "column", entity, property, at: property.columnName?.at ?? property.member.nameAt },
    ...columnTypeOf(context, entity, property, type),
  };
  const counts = countsUp(entity, property, type);
  if (counts) {
    column.generation = counts === true ? "increment" : counts;
    if (platform.id !== "sqlite" || !isV7 || isUnknown(column.default)) column.default = undefined;
    // SQLite counts only in an integer, and version 6 has no small serial.
    const isInteger = platform.id === "sqlite" || (platform.id === "postgres" && !isV7 && column.type !== "bigint");
    if (counts === true && isInteger)
      Object.assign(column, { type: "integer", precision: undefined, scale: undefined });
  }
  addGenerated(context, column, property, (given) => sqlOf(context, given, columnOf, table));
  if (platform.id === "mysql")
    column.onUpdate = mapKnown(textOption(options, "extra"), (extra) => /on update (\S+)/i.exec(extra ?? "")?.[1]);
  return column;
}

export function collationOf({ isV7 }: SchemaContext, { options }: Property): Maybe<string | undefined> {
  return isV7 ? textOption(options, "collation") : undefined;
}

function countsUp(entity: Entity, { options, primary }: ColumnProperty, type: Maybe<ScalarType>): Maybe<boolean> {
  if (present(option(options, "autoincrement"))) return flagOption(options, "autoincrement");
  if (primary !== true || primaryProperties(entity).length > 1) return isUnknown(primary) && primary;
  return mapKnown(type, ({ isNumeric }) => isNumeric);
}

/** On PostgreSQL, the type of a key that counts up is `serial`, and so counts wherever version 7 copies it. */
export function isSerial(context: SchemaContext, entity: Entity): boolean {
  const [key] = primaryProperties(entity);
  if (context.platform.id !== "postgres" || key?.kind !== "column") return false;
  const isWritten = ["columnType", "columnTypes", "generated"].some((name) => key.options.entries.has(name));
  const type = key.options.entries.get("type");
  return !isWritten && !(type && builtInType(type)) && countsUp(entity, key, scalarTypeOf(context, key)) === true;
}

/** The type alone, which is what a column that refers to this one gets too. */
export function columnTypeOf(
  context: SchemaContext,
  entity: Entity,
  property: ColumnProperty,
  type = scalarTypeOf(context, property),
): ColumnType {
  if (isUnknown(type)) return { type };
  const { platform } = context;
  const { items, isArray, nativeEnum } = type;
  if (nativeEnum) {
    const { name, schema } = qualified(
      context,
      nativeEnum,
      nativeEnum.includes(".") ? undefined : tableNameOf(context, entity).schema,
    );
    const values = (items ?? []).map(String);
    return {
      type: "enum",
      array: isArray || undefined,
      enum: isUnknown(schema) ? schema : { values, name: name as string, schema },
    };
  }
  const parts = sqlTypeOf(context, type.sql, property);
  if (
    isTextual(items) &&
    !isArray &&
    platform.enums !== "table-check" &&
    (platform.enums !== "type" || parts.type === "enum")
  )
    parts.enum ??= { values: items };
  if (platform.hasUnsigned && platform.numeric.includes(type.mapped))
    parts.unsigned ||=
      flagOption(property.options, "unsigned", property.primary === true || property.generation === "increment") ||
      undefined;
  return parts;
}

export function sqlTypeOf(context: SchemaContext, sql: string, { decorator }: Property): ColumnType {
  return typeParts(context, sql) ?? { type: unknown(`the type \`${sql}\` holds more than a type`, decorator.nameAt) };
}

function addGenerated(
  context: SchemaContext,
  column: ImpliedColumn,
  property: ColumnProperty,
  sqlIn: (given: Value) => Maybe<string>,
): void {
  const given = present(property.options.entries.get("generated"));
  const inType = mapKnown(
    namesIn(property, "columnTypes", "columnType"),
    (names) => / generated always as (.*)/is.exec(names?.[0] ?? "")?.[1],
  );
  const sql = given ? sqlIn(given) : isUnknown(inType) ? undefined : inType;
  if (sql === undefined) return;
  if (isUnknown(sql)) column.computed = sql;
  else if (/^(by default as )?identity/i.test(sql))
    column.generation = /^by/i.test(sql) ? "identity-by-default" : "identity-always";
  else {
    const [, expression = sql, storage = ""] = /^\s*\((.*)\)\s*(stored|persistent|virtual)?\s*$/is.exec(sql) ?? [];
    column.computed = { expression, stored: /^[sp]/i.test(storage) };
    // Only PostgreSQL is told that such a column is required.
    if (context.platform.id !== "postgres") column.nullable = true;
  }
}
