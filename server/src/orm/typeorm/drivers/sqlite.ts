import type { ImpliedColumn } from "../../../model/schema";
import { isUnknown, mapKnown } from "../../../model/unknown";
import { isAtLeast } from "../../versions";
import { quotedAsWritten } from "./defaults";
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
  dataDefault(data, _column, declaredType, { info }) {
    if (typeof data === "boolean") return data ? "1" : "0";
    if (typeof data === "string") return quotedAsWritten(data);
    if (typeof data !== "object" || !isAtLeast(info, 1)) return String(data);
    if (Array.isArray(data) && declaredType === "simple-enum") return quotedAsWritten(data.join(","));
    const json = `'${JSON.stringify(data).replaceAll("'", "''")}'`;
    return declaredType === "jsonb" ? `jsonb(${json})` : json;
  },
  sqlDefault: (sql) => sql,
  finishColumn(column, { generation }, _table, { info }) {
    const finished: ImpliedColumn = {
      ...column,
      type: generation === "increment" ? "integer" : column.type,
      generation: column.generation === "increment" || isUnknown(column.generation) ? column.generation : undefined,
      default: column.computed ? undefined : column.default,
      unsigned: undefined,
      onUpdate: undefined,
      charset: undefined,
      comment: undefined,
    };
    if (!column.enum) return finished;
    // An enum is text with a check, which from 1.0 a list of values is spared.
    const values = column.array && isAtLeast(info, 1) ? mapKnown(column.array, () => undefined) : column.enum;
    const plain = { length: undefined, precision: undefined, scale: undefined, array: undefined };
    return { ...finished, ...plain, type: isUnknown(column.type) ? column.type : "varchar", enum: values };
  },
  finishIndex: (index) => ({ ...index, method: undefined, parser: undefined }),
  finishTable(table) {
    for (const unique of table.uniques) unique.deferrable = undefined;
    if (table.kind === "view") Object.assign(table, { indexes: [], materialized: undefined });
    table.engine = table.comment = undefined;
  },
  metadataRow: (table, column, { literal }) => ({
    table: column && literal(table.name),
    name: literal((column ?? table).name),
  }),
  metadataTextType: { type: "varchar" },
  attachesFiles: true,
  uniquesAreIndexes: false,
  namesPrimaryKeys: false,
  hasChecks: true,
  hasExclusions: false,
  transactions: {
    hasPool: false,
    abortsOnFailure: false,
    levels: ["READ UNCOMMITTED", "SERIALIZABLE"],
    defaultLevel: "SERIALIZABLE",
    lockModes: [],
  },
  // No column is recreated: it rebuilds the table, and copies the rows over.
  sync: { overlooks: (aspect) => aspect === "collation", recreates: () => false, insertsDefaults: true },
};
