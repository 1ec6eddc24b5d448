import { commonDeclarations, integers, sized, type Platform } from "./platform";

/** A length of -1 asks for none. */
function text(name: string, length: number): string {
  return sized(name, length === -1 ? undefined : length);
}

export const postgres: Platform = {
  id: "postgres",
  declarations: {
    ...commonDeclarations,
    datetime: ({ length }) => sized("timestamptz", length),
    time: () => "time(0)",
    interval: ({ length }) => sized("interval", length),
    tinyint: () => "smallint",
    uuid: () => "uuid",
    array: () => "text[]",
    enumArray: () => "text[]",
    float: () => "real",
    double: () => "double precision",
    character: ({ length = 1 }) => text("char", length),
    string: ({ length = 255 }) => text("varchar", length),
    unknown: ({ length = 255 }) => text("varchar", length),
    blob: () => "bytea",
    uint8array: () => "bytea",
    json: () => "jsonb",
  },
  typeNames: {
    int2: "smallint",
    smallserial: "smallint",
    int4: "integer",
    serial: "integer",
    serial4: "integer",
    int8: "bigint",
    bigserial: "bigint",
    serial8: "bigint",
    bool: "boolean",
    real: "float",
    float4: "float",
    float8: "double",
    timestamptz: "datetime",
    bytea: "blob",
    jsonb: "json",
    bpchar: "character",
  },
  numeric: integers,
  hasUnsigned: false,
  hasComments: true,
  indexesForeignKeys: false,
  enums: "table-check",
  hasNativeEnums: true,
  hasArrays: true,
  hasUniqueConstraints: true,
  namesPrimaryKeys: true,
  defaultSchema: "public",
  hasSchemas: true,
  longestName: 63,
  transactions: { defaultLevel: "READ COMMITTED", isServer: true },
  jsonValue: (column, path) =>
    [`"${column}"`, ...path.slice(0, -1).map((key) => `'${key}'`)].join("->") + `->>'${path.at(-1)}'`,
  now: (length) => `current_timestamp(${length})`,
};
