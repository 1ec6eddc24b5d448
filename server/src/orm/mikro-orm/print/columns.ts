/** The options that describe a live column to MikroORM, for a new entity and for a fix alike. */
import type { Column, Table } from "../../../model/schema";
import { oneLine, plainNumber, quotedText } from "../../print/sql-text";
import { mappedTypeOf } from "../platforms/platform";
import { columnTypeOf, type ColumnContext, type ColumnType } from "./column-types";

export type OptionValue = string | number | boolean | string[];

export interface ColumnDescription {
  type: ColumnType;
  /** Undefined stands for MikroORM's default. `fieldName`, `primary` and an enum's `items` are left to the caller. */
  options: Record<string, OptionValue | undefined>;
  /** The values of a column that takes `@Enum`, which then needs no `type`. */
  items?: string[];
  /** Whether the database fills it, so that its type is `Opt<>` unless it is nullable. */
  isFilled: boolean;
  /** Why the options have `ignoreSchemaChanges`, as a clause that can follow "because". */
  ignored?: string;
}

/** `key` are the columns that the entity has as its primary key. */
export function describeColumn(
  column: Column,
  table: Table,
  context: ColumnContext,
  key: string[] = table.primaryKey?.columns ?? [],
): ColumnDescription {
  const { platform, isV7 } = context;
  const type = columnTypeOf(column, table, context);
  const nullable = column.nullable || undefined;
  if (table.kind === "view") return { type, options: { type: type.name, nullable }, isFilled: false };

  const items = column.type === "enum" ? column.enum?.values : undefined;
  const isKey = key.includes(column.name);
  const isNumeric = platform.numeric.includes(mappedTypeOf(platform, type.sql)) || column.type === "mediumint";
  const counts = column.generation !== undefined || (isNumeric && column.default?.startsWith("nextval(") === true);
  const isUnsigned = column.unsigned === true && !column.zerofill;
  const misread = misreadOf(column, type, context);
  const options: ColumnDescription["options"] = {
    ...(items ? enumOptions(column, table, type) : typeOptions(type)),
    unsigned: platform.hasUnsigned && isNumeric && isUnsigned !== (isKey || counts) ? isUnsigned : undefined,
    autoincrement: counts === (isKey && key.length === 1 && isNumeric) ? undefined : counts,
    generated: generatedOf(column),
    collation: isV7 && type.name !== "json" ? column.collation : undefined,
    nullable,
    ...defaultOf(column, type, context),
    extra: column.onUpdate && `on update ${column.onUpdate}`,
    comment: column.comment,
    ignoreSchemaChanges: misread && [misread.what],
  };
  const isFilled = counts || column.computed !== undefined || column.default !== undefined;
  return { type, options, items, isFilled, ignored: misread?.reason };
}

/** `type` is always written, so that no metadata provider has to infer it. */
function typeOptions({ name, length, precision, scale, sql, needsSql }: ColumnType): ColumnDescription["options"] {
  return { type: name, columnType: needsSql ? sql : undefined, length, precision, scale };
}

function enumOptions({ enum: labels, array }: Column, table: Table, type: ColumnType): ColumnDescription["options"] {
  const { name, schema, values } = labels!;
  // MikroORM puts a value between quotes as it is.
  if (name === undefined) return { columnType: values.some((value) => /['\\]/.test(value)) ? type.sql : undefined };
  return { nativeEnumName: schema === table.schema ? name : `${schema}.${name}`, array };
}

function generatedOf({ generation, computed }: Column): string | undefined {
  if (computed) return `(${oneLine(computed.expression)}) ${computed.stored ? "stored" : "virtual"}`;
  if (generation === "identity-always") return "identity";
  return generation === "identity-by-default" ? "by default as identity" : undefined;
}

/** A value where MikroORM would turn it back into the same SQL, or else that SQL. */
function defaultOf(column: Column, { name, holds }: ColumnType, context: ColumnContext): ColumnDescription["options"] {
  if (column.default === undefined || column.default.startsWith("nextval(")) return {};
  const sql = defaultSql(column, context);
  if (holds === "boolean" && /^(true|false|0|1)$/.test(sql)) return { default: sql === "true" || sql === "1" };
  const number = holds === "number" ? plainNumber(sql) : undefined;
  if (number !== undefined) return { default: number };
  const text = holds === "string" && name !== "decimal" ? quotedText(sql) : undefined;
  return text === undefined || /['\\]/.test(text) ? { defaultRaw: sql } : { default: text };
}

const sqliteLiteral = /^([-+]?[\d.]\w*(\.\w*)?|x?'([^']|'')*'|"[^"]*"|\w+)$/i;

function defaultSql({ default: written, reportedDefault }: Column, { platform }: ColumnContext): string {
  const sql = reportedDefault ?? written!;
  // SQLite keeps an expression without the brackets that it needs.
  if (platform.id === "sqlite") return sqliteLiteral.test(sql) ? sql : `(${sql})`;
  const [, literal, cast] =
    (platform.id === "postgres" && /^('(?:[^'\n\r\u2028\u2029]|'')*')::([^']*)$/.exec(sql)) || [];
  return literal === undefined ? sql : cast === "integer" ? literal.slice(1, -1) : literal;
}

/** What MikroORM reads from the database in another way than any working option could say it. */
function misreadOf(
  column: Column,
  type: ColumnType,
  context: ColumnContext,
): { what: "type" | "default"; reason: string } | undefined {
  const { dialect, platform, isV7 } = context;
  if (platform.id === "postgres" && column.spatial && !isV7)
    return { what: "type", reason: "MikroORM 6 does not read the shape of a spatial type" };
  if (column.type.startsWith("interval "))
    return { what: "type", reason: "MikroORM does not read an interval's fields" };
  if (column.array && column.precision !== undefined && column.type.startsWith("timestamp"))
    return { what: "type", reason: "MikroORM takes an array of timestamps with a precision for one timestamp" };
  if (column.default === undefined) return undefined;
  const sql = defaultSql(column, context);
  if (platform.id === "sqlite") {
    const isBracketed = isV7 && !/^(-?\d|x?'|["(]|(true|false|current_(timestamp|date|time))$)/i.test(column.default);
    return sql === (isBracketed ? `(${column.default})` : column.default)
      ? undefined
      : { what: "default", reason: "MikroORM reads this default in a form that SQLite would not take" };
  }
  const isText = /^(string|character|text|enum|json)$/.test(mappedTypeOf(platform, type.sql));
  return dialect.id === "mysql" && sql.startsWith("'") && !isText
    ? { what: "default", reason: "MikroORM reads this default without its quotes" }
    : undefined;
}
