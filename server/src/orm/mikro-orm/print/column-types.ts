/** MikroORM's name for a live column's type, and the TypeScript type of its values. */
import type { Column, Table } from "../../../model/schema";
import type { MappedType, Platform } from "../platforms/platform";
import type { SchemaContext } from "../schema/context";

export type ColumnContext = Pick<SchemaContext, "isV7" | "dialect" | "platform">;

export interface ColumnType {
  /** For `type`. */
  name: string;
  length?: number;
  precision?: number;
  scale?: number;
  /** The column's type as SQL. */
  sql: string;
  /** Whether `name` and the sizes alone would give another type than `sql`. */
  needsSql: boolean;
  /** Without `null`. An enum's values are `string`. */
  holds: string;
}

type Kind = [pattern: RegExp, type: MappedType, holds: string];

const commonKinds: Kind[] = [
  [/^bool(ean)?$/, "boolean", "boolean"],
  [/^(bigint|int8)$/, "bigint", "bigint"],
  [/^smallint$/, "smallint", "number"],
  [/^tinyint$/, "tinyint", "number"],
  [/^mediumint$/, "mediumint", "number"],
  [/^(int|integer|year|oid)$/, "integer", "number"],
  [/^(numeric|decimal)$/, "decimal", "string"],
  [/^double( precision)?$/, "double", "number"],
  [/^(real|float)$/, "float", "number"],
  [/^(char|character)$/, "character", "string"],
  [/^(tiny|medium|long)?text$/, "text", "string"],
  [/^uuid$/, "uuid", "string"],
  [/^date$/, "date", "string"],
  [/^(datetime|timestamp)\b/, "datetime", "Date"],
  [/^time\b/, "time", "string"],
  [/^jsonb?$/, "json", "unknown"],
  [/^(bytea|(var)?binary|(tiny|medium|long)?blob)$/, "blob", "Buffer"],
];

const serverKinds: Kind[] = [
  [/^interval/, "interval", "unknown"],
  [/^(point|circle|geometry\w*|multi(point|linestring|polygon)|linestring)$/, "unknown", "unknown"],
];

/** SQLite goes by these parts of a type that it does not know. */
const affinities: Kind[] = [
  [/int/, "integer", "number"],
  [/char/, "string", "string"],
  [/clob|text/, "text", "string"],
  [/real|floa|doub/, "float", "number"],
  [/./, "unknown", "unknown"],
];

const ownKinds: Record<Platform["id"], Kind[]> = {
  sqlite: [[/^year$/, "integer", "number"], ...commonKinds, ...affinities],
  postgres: [...commonKinds, ...serverKinds],
  mysql: [[/^bit$/, "blob", "Buffer"], [/^polygon$/, "unknown", "unknown"], ...commonKinds, ...serverKinds],
};

/** The short names, which MikroORM reads from PostgreSQL and compares with. */
const postgresNames: Record<string, string | undefined> = {
  "character varying": "varchar",
  character: "char",
  integer: "int",
  "timestamp with time zone": "timestamptz",
  "timestamp without time zone": "timestamp",
  "time with time zone": "timetz",
  "time without time zone": "time",
  "bit varying": "varbit",
};

export function columnTypeOf(column: Column, table: Table, context: ColumnContext): ColumnType {
  const { platform } = context;
  const sql = sqlOf(column, context);
  const isFlag = platform.id === "mysql" && sql === "tinyint(1)" && !column.unsigned;
  const kind = ownKinds[platform.id].find(([pattern]) => pattern.test(isFlag ? "boolean" : column.type));
  const otherwise = column.type === "" ? "unknown" : "string";
  const [, mapped = otherwise, holds = otherwise] = kind ?? [];
  if (column.array) {
    const item = /^(string|number|boolean)$/.test(holds) ? holds : mapped === "bigint" ? "string" : "unknown";
    const name = item === "string" || item === "number" ? `${item}[]` : "array";
    return { name, sql, needsSql: sql !== "text[]", holds: `${item}[]` };
  }
  const size =
    mapped === "decimal"
      ? { precision: column.precision, scale: column.scale }
      : { length: /^(datetime|time|interval)$/.test(mapped) ? column.precision : column.length };
  const declare = (given: object): string => platform.declarations[mapped](given).replace(/^numeric/, column.type);
  // A view's columns are never created, so their exact types need no saying.
  if (table.kind === "view" || sql === "" || declare({}) === sql) return { name: mapped, sql, needsSql: false, holds };
  // Version 6 compares MariaDB's own `uuid` as the text that it would have made.
  if (mapped === "uuid" && platform.id === "mysql") return { name: mapped, length: 36, sql, needsSql: true, holds };
  const fits = declare(size) === sql;
  return { name: mapped, ...(fits && size), sql, needsSql: !fits, holds };
}

function sqlOf(column: Column, { dialect, platform }: ColumnContext): string {
  const { type, length, precision, scale, width, spatial, enum: labels } = column;
  if (labels && !platform.hasNativeEnums) return `${type}(${labels.values.map(dialect.ddl.literal).join(",")})`;
  // MikroORM does not see the brackets after `numeric(9,2)`.
  const arrayName = column.array && type === "numeric" ? "decimal" : undefined;
  const name = labels?.name ?? arrayName ?? (platform.id === "postgres" ? postgresNames[type] : undefined) ?? type;
  const shape = platform.id === "postgres" && spatial ? [spatial.feature, spatial.srid] : [];
  const usualWidth = type === "year" && dialect.id === "mariadb" ? 4 : undefined;
  const sizes = [length ?? precision ?? width ?? usualWidth, scale, ...shape].filter((size) => size !== undefined);
  // MikroORM sees `unsigned` only at the end of a type.
  const end = column.array ? "[]" : column.zerofill ? " unsigned zerofill" : "";
  return name + (sizes.length > 0 ? `(${sizes.join(",")})` : "") + end;
}
