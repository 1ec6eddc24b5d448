import type { RowsSql } from "../rows-sql";

const WITHOUT_ORDER = /^(json|jsonpath|xml|point|line|lseg|box|path|polygon|circle|xid|cid|aclitem|\w+_snapshot)$/;

export const rows: RowsSql = {
  comparable: ({ type }, name) => (WITHOUT_ORDER.test(type) ? `${name}::text` : name),
  comparand: (_, placeholder) => placeholder,
  like: (name) => `${name}::text ILIKE`,
  start: ({ type, array }, name, length) =>
    `substr(${name}${type === "bytea" && !array ? "" : "::text"}, 1, ${length})`,
  storageOrder: ({ kind, materialized, partitionBy }) =>
    kind === "view" && !materialized ? [] : partitionBy ? ["tableoid", "ctid"] : ["ctid"],
  fillsItself: () => false,
  binaryTypes: /^bytea$/,
  boolean: String,
  isTypeless: () => false,
  checksValues: true,
  lock: " FOR UPDATE",
  noValues: "DEFAULT VALUES",
  hasReturning: true,
  snapshot: "REPEATABLE READ",
};
