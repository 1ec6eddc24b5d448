/** The types of MySQL and MariaDB, and what `mysql2` and TypeORM make of their values. */
import type { Column } from "../../../model/schema";
import type { ColumnType, ColumnTypes } from "./column-types";
import { plainNumber, quotedText } from "../../print/sql-text";

const typesByValue: Record<string, string> = {
  number: "tinyint smallint mediumint int float double year",
  Date: "datetime timestamp",
  Buffer: "bit binary varbinary tinyblob blob mediumblob longblob",
  "string[]": "set",
  unknown: "json vector",
  string: `bigint decimal date time char varchar tinytext text mediumtext longtext enum uuid inet4 inet6 geometry point
    linestring polygon multipoint multilinestring multipolygon geometrycollection`,
};

const valueOfType = new Map(
  Object.entries(typesByValue).flatMap(([holds, names]) => names.split(/\s+/).map((name) => [name, holds] as const)),
);

/** What TypeORM or the server gives a column that names no length. */
const usualLengths: Record<string, number | undefined> = { varchar: 255, varbinary: 255, char: 1, binary: 1, bit: 1 };

function typeOf({ type, length, precision, scale, width, unsigned }: Column): ColumnType {
  if (type === "tinyint" && width === 1 && !unsigned)
    return { name: "boolean", holds: ["boolean"], holdsInView: ["number"] };
  const value = valueOfType.get(type);
  if (value === undefined) return { name: "text", approximate: true, holds: ["string"], holdsInView: ["string"] };
  const isDecimal = type === "decimal";
  return {
    name: type,
    length: length === usualLengths[type] ? undefined : length,
    precision: isDecimal && precision === 10 && !scale ? undefined : precision,
    scale: isDecimal ? scale || undefined : scale,
    holds: [value],
    holdsInView: [{ date: "Date", set: "string" }[type] ?? value],
  };
}

export const mysqlColumnTypes: ColumnTypes = {
  typeOf,
  sqlOfDefault: (expression) => expression.replace(/^current_timestamp(?:\(\))?/i, "CURRENT_TIMESTAMP"),
  quoteMark: "`",
  booleanLiterals: ["0", "1"],
  // TypeORM rounds a number to the column's scale.
  numberOfDefault: (expression) => (expression.includes(".") ? undefined : plainNumber(expression)),
  textOfDefault: (expression) => (expression.includes("\\") ? undefined : quotedText(expression)),
};
