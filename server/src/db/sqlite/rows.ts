import type { RowsSql } from "../rows-sql";
import { foldName } from "./names";
import { isRowidAlias } from "./types";

export const rows: RowsSql = {
  comparable: (_, name) => name,
  comparand: (_, placeholder) => placeholder,
  like: (name) => `${name} LIKE`,
  // On its own, substr would turn a number into text.
  start: (_, name, length) => `iif(length(${name}) > ${length}, substr(${name}, 1, ${length}), ${name})`,
  storageOrder({ kind, withoutRowid, columns }) {
    const isFree = (alias: string): boolean => columns.every(({ name }) => foldName(name) !== alias);
    return kind === "view" || withoutRowid ? [] : ["rowid", "_rowid_", "oid"].filter(isFree).slice(0, 1);
  },
  fillsItself: isRowidAlias,
  binaryTypes: /^(bytea|\w*blob|(var)?binary)$/,
  boolean: (value) => ({ number: value ? "1" : "0" }),
  isTypeless: ({ type }) => type === "" || type === "any",
  checksValues: false,
  binaryJson: {
    read: (name) => `iif(typeof(${name}) = 'blob', json(${name}), ${name})`,
    write: (placeholder) => `jsonb(${placeholder})`,
  },
  epochText: (name) =>
    `coalesce(iif(typeof(${name}) = 'integer', strftime('%Y-%m-%d %H:%M:%f', ${name} / 1000.0, 'unixepoch'), NULL), ${name})`,
  // A transaction that has read cannot write if another did meanwhile.
  lock: "",
  noValues: "DEFAULT VALUES",
  hasReturning: true,
};
