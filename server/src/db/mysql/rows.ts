import type { RowsSql } from "../rows-sql";

const [MOST_DIGITS, MOST_DECIMALS] = [65, 30];

export const rows: RowsSql = {
  comparable: ({ type }, name) => (type === "json" ? `CAST(${name} AS CHAR)` : name),
  // Left as text, both sides would be compared as doubles.
  comparand({ type, precision = 10, scale = 0 }, placeholder) {
    if (type === "bit") return `CAST(CONV(HEX(${placeholder}), 16, 10) AS UNSIGNED)`;
    if (type === "float") return `CAST(${placeholder} AS FLOAT)`;
    if (type !== "decimal") return placeholder;
    const decimals = Math.max(scale, Math.min(MOST_DECIMALS, MOST_DIGITS - precision + scale));
    return `CAST(${placeholder} AS DECIMAL(${MOST_DIGITS}, ${decimals}))`;
  },
  like: (name) => `CAST(${name} AS CHAR) LIKE`,
  start: ({ type }, name, length) => (type === "bit" ? name : `LEFT(${name}, ${length})`),
  storageOrder: () => [],
  fillsItself: () => false,
  binaryTypes: /^(\w*blob|(var)?binary|bit)$/,
  boolean: (value) => (value ? "1" : "0"),
  isTypeless: () => false,
  checksValues: true,
  lock: " FOR UPDATE",
  noValues: "() VALUES ()",
  hasReturning: false,
  snapshot: "REPEATABLE READ",
};
