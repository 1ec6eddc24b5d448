/** The options that describe a live column to TypeORM, for a new entity and for a fix alike. */
import type { Column } from "../../../model/schema";
import type { ColumnType, ColumnTypes } from "./column-types";
import { oneLine } from "../../print/sql-text";

export type OptionValue =
  string | number | boolean | { kind: "array"; items: string[] } | { kind: "lazy-text"; text: string };

/** Undefined stands for TypeORM's default. */
export type ColumnOptions = Record<string, OptionValue | undefined>;

export function columnOptions(column: Column, type: ColumnType, types: ColumnTypes): ColumnOptions {
  const { computed } = column;
  return {
    // Always written: reflection fails on `string | null`, and esbuild emits no metadata at all.
    type: type.name,
    length: type.length,
    precision: type.precision,
    scale: type.scale,
    unsigned: column.unsigned,
    enum: column.enum && { kind: "array", items: column.enum.values },
    enumName: column.enum?.name,
    array: column.array,
    spatialFeatureType: column.spatial?.feature,
    srid: column.spatial?.srid,
    charset: column.charset,
    collation: column.collation,
    nullable: column.nullable || undefined,
    default: defaultOf(column, type, types),
    onUpdate: column.onUpdate?.toUpperCase(),
    asExpression: computed && oneLine(computed.expression),
    generatedType: computed && (computed.stored ? "STORED" : "VIRTUAL"),
    // TypeORM would otherwise write to a computed column, which the database refuses.
    insert: computed && false,
    update: computed && false,
    comment: column.comment,
  };
}

/** A literal where TypeORM would turn it back into the same SQL, or else a function that returns the SQL. */
function defaultOf(column: Column, { holds }: ColumnType, types: ColumnTypes): OptionValue | undefined {
  if (column.default === undefined || /^null$/i.test(column.default)) return undefined;
  const expression = types.sqlOfDefault?.(column.default) ?? column.default;
  const isScalar = !column.array;
  const truth = types.booleanLiterals.indexOf(expression);
  if (holds.includes("boolean") && truth >= 0) return truth === 1;
  const number = isScalar && holds.includes("number") ? types.numberOfDefault(expression) : undefined;
  if (number !== undefined) return number;
  const text = types.textOfDefault(expression);
  if (text === undefined) return { kind: "lazy-text", text: oneLine(expression) };
  // TypeORM puts quotes around a string without escaping those within.
  const isPlain = holds.includes("string") && !text.includes("'");
  return isPlain ? text : { kind: "lazy-text", text: `'${text.replaceAll("'", "''")}'` };
}
