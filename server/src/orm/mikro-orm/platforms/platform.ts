/** What MikroORM does differently on each database. */

/** Its built-in types, by their keys in `types`. */
export const mappedTypes = [
  "date",
  "time",
  "datetime",
  "bigint",
  "blob",
  "uint8array",
  "array",
  "enumArray",
  "enum",
  "json",
  "integer",
  "smallint",
  "tinyint",
  "mediumint",
  "float",
  "double",
  "boolean",
  "decimal",
  "character",
  "string",
  "uuid",
  "text",
  "interval",
  "unknown",
] as const;

export type MappedType = (typeof mappedTypes)[number];

export interface Size {
  length?: number;
  precision?: number;
  scale?: number;
}

/** The SQL of each type. That of `enum` is for one of texts, and its values are added apart. */
export type Declarations = Record<MappedType, (size: Size) => string>;

export interface Platform {
  /** MariaDB counts as `mysql`. */
  id: "sqlite" | "postgres" | "mysql";
  declarations: Declarations;
  /** The names of types that only this database has. */
  typeNames: Record<string, MappedType>;
  /** A sole key of one of these types counts up by itself. */
  numeric: MappedType[];
  hasUnsigned: boolean;
  hasComments: boolean;
  indexesForeignKeys: boolean;
  /** How a column is kept to an enum's values: by its type, a named check, or a check on the column. */
  enums: "type" | "table-check" | "column-check";
  hasNativeEnums: boolean;
  hasArrays: boolean;
  /** Whether a unique key is a constraint, and not an index. */
  hasUniqueConstraints: boolean;
  namesPrimaryKeys: boolean;
  defaultSchema?: string;
  hasSchemas: boolean;
  longestName: number;
  /** Without `isServer` there is one connection, no lock on a row, and no choice of isolation level. */
  transactions: { defaultLevel: string; isServer: boolean };
  /** The default of a version that is a date. */
  now(length: number, isV7: boolean): string;
  /** What an index on a path into a JSON column is over. */
  jsonValue(column: string, path: string[], type?: string): string;
  /** The types whose default must be in brackets. */
  bracketsDefaultsOf?: RegExp;
}

export function sized(name: string, length: number | undefined): string {
  return length === undefined ? name : `${name}(${length})`;
}

export const commonDeclarations: Declarations = {
  date: () => "date",
  time: ({ length }) => sized("time", length || undefined),
  datetime: ({ length }) => sized("datetime", length || undefined),
  bigint: () => "bigint",
  blob: () => "blob",
  uint8array: () => "blob",
  array: () => "text",
  enumArray: () => "text",
  enum: () => "text",
  json: () => "json",
  integer: () => "int",
  smallint: () => "smallint",
  tinyint: () => "tinyint",
  mediumint: () => "mediumint",
  float: () => "float",
  double: () => "double",
  boolean: () => "boolean",
  decimal: ({ precision = 10, scale = 0 }) => `numeric(${precision},${scale})`,
  character: ({ length = 1 }) => sized("char", length),
  string: ({ length = 255 }) => sized("varchar", length),
  uuid: ({ length = 36 }) => sized("varchar", length),
  text: () => "text",
  interval: ({ length }) => sized("interval", length || undefined),
  unknown: ({ length = 255 }) => sized("varchar", length),
};

export const integers: MappedType[] = ["integer", "smallint", "bigint", "tinyint", "mediumint"];

const commonNames: Record<string, MappedType> = {
  char: "character",
  varchar: "string",
  "character varying": "string",
  int: "integer",
  number: "integer",
  numeric: "decimal",
  buffer: "blob",
  timestamp: "datetime",
  object: "json",
};

/** The type that MikroORM takes a name for, from TypeScript or SQL. */
export function mappedTypeOf({ typeNames }: Platform, name: string): MappedType {
  if (name.endsWith("[]")) return "array";
  const simple = /^character varying|[^(), ]+/.exec(name.toLowerCase())?.[0] ?? "";
  const named = (names: Record<string, MappedType>, key: string): MappedType | undefined =>
    Object.hasOwn(names, key) ? names[key] : undefined;
  const own = mappedTypes.find((type) => type === simple);
  return named(typeNames, name) ?? named(typeNames, simple) ?? named(commonNames, simple) ?? own ?? "unknown";
}
