import { commonDeclarations, integers, type Platform } from "./platform";

const text = (): string => "text";
const integer = (): string => "integer";

export const sqlite: Platform = {
  id: "sqlite",
  declarations: {
    ...commonDeclarations,
    datetime: () => "datetime",
    integer,
    smallint: integer,
    tinyint: integer,
    boolean: integer,
    float: () => "real",
    character: text,
    string: text,
    uuid: text,
    unknown: text,
  },
  typeNames: {},
  numeric: integers,
  hasUnsigned: false,
  hasComments: false,
  indexesForeignKeys: true,
  enums: "column-check",
  hasNativeEnums: false,
  hasArrays: false,
  hasUniqueConstraints: false,
  namesPrimaryKeys: false,
  hasSchemas: false,
  longestName: Infinity,
  transactions: { defaultLevel: "SERIALIZABLE", isServer: false },
  jsonValue: (column, path) => `json_extract(${column}, '$.${path.join(".")}')`,
  now: (_, isV7) => (isV7 ? "(strftime('%s', 'now') * 1000)" : "current_timestamp"),
};
