import { commonDeclarations, integers, sized, type Platform } from "./platform";

export const mysql: Platform = {
  id: "mysql",
  declarations: { ...commonDeclarations, boolean: () => "tinyint(1)", enum: () => "enum" },
  typeNames: { "tinyint(1)": "boolean" },
  numeric: [...integers, "decimal", "double"],
  hasUnsigned: true,
  hasComments: true,
  indexesForeignKeys: true,
  enums: "type",
  hasNativeEnums: false,
  hasArrays: false,
  hasUniqueConstraints: false,
  namesPrimaryKeys: false,
  hasSchemas: true,
  longestName: 64,
  transactions: { defaultLevel: "REPEATABLE READ", isServer: true },
  jsonValue: (column, path, type = "char(255)") => `json_value(\`${column}\`, '$.${path.join(".")}' returning ${type})`,
  now: (length) => sized("current_timestamp", length || undefined),
  bracketsDefaultsOf: /^(blob|text|json|(multi)?(point|linestring|polygon)|geometrycollection)/,
};
