import { textOption } from "../../../model/values";
import type { Driver } from "./driver";

export const sqlite: Driver = {
  optionTypes: ["better-sqlite3", "sqlite", "sqljs", "capacitor", "cordova", "expo", "nativescript", "react-native"],
  typeNames: {
    Number: "integer",
    String: "varchar",
    Date: "datetime",
    Boolean: "boolean",
    Buffer: "blob",
    Uint8Array: "blob",
    int: "integer",
    uuid: "varchar",
    "simple-array": "text",
    "simple-json": "text",
    "simple-enum": "varchar",
  },
  timestamp: { type: "datetime", now: "datetime('now')" },
  dataDefault(data, _column, declaredType) {
    if (typeof data === "boolean") return data ? "1" : "0";
    if (typeof data === "string") return `'${data}'`;
    if (typeof data !== "object") return String(data);
    if (Array.isArray(data) && declaredType === "simple-enum") return `'${data.join(",")}'`;
    const json = `'${JSON.stringify(data).replaceAll("'", "''")}'`;
    return declaredType === "jsonb" ? `jsonb(${json})` : json;
  },
  finishColumn: (column, { generation }) => ({
    ...column,
    type: generation === "increment" ? "integer" : column.type,
    unsigned: undefined,
    onUpdate: undefined,
    charset: undefined,
    comment: undefined,
  }),
  uniquesAreIndexes: false,
  namesPrimaryKeys: false,
  hasChecks: true,
  hasExclusions: false,
  connectionOf(options) {
    const type = textOption(options, "type");
    const file = textOption(options, "database");
    // The other drivers keep their database in memory or on a device.
    const onDisk = (type === "better-sqlite3" || type === "sqlite") && typeof file === "string" && file !== ":memory:";
    return onDisk ? { url: `sqlite:${file}`, option: "database" } : undefined;
  },
};
