import type { ImpliedColumn } from "../../../model/schema";
import { ifKnown, isUnknown, mapKnown } from "../../../model/unknown";
import { flagOption, numberOption, textOption } from "../../../model/values";
import type { MappedColumn } from "../schema/mapped-column";
import { isAtLeast } from "../../versions";
import { clockCallIn, quotedAsWritten } from "./defaults";
import type { Driver, DriverContext } from "./driver";

export const mysql = driverOf("mysql");
export const mariadb = driverOf("mariadb");

function driverOf(optionType: "mysql" | "mariadb"): Driver {
  /** TypeORM asks the server for its version. Every MariaDB that is still maintained has the type, new in 10.7. */
  const hasUuidType = ({ info }: DriverContext): boolean => optionType === "mariadb" && isAtLeast(info, 0, 3, 16);
  return {
    optionTypes: [optionType],
    typeNames: {
      Number: "int",
      String: "varchar",
      Date: "datetime",
      Boolean: "tinyint",
      Buffer: "blob",
      integer: "int",
      real: "double",
      "double precision": "double",
      dec: "decimal",
      numeric: "decimal",
      fixed: "decimal",
      bool: "tinyint",
      boolean: "tinyint",
      nvarchar: "varchar",
      "national varchar": "varchar",
      nchar: "char",
      "national char": "char",
      "simple-array": "text",
      "simple-json": "text",
      "simple-enum": "enum",
    },
    timestamp: { type: "datetime", now: "CURRENT_TIMESTAMP(6)", precision: 6 },
    dataDefault(data, { type, scale }) {
      if (type === "enum" || type === "set" || typeof data === "string") return quotedAsWritten(String(data), true);
      if (typeof data === "number") return mapKnown(scale, (digits) => `'${data.toFixed(digits)}'`);
      return typeof data === "boolean" ? (data ? "1" : "0") : String(data);
    },
    sqlDefault(sql, { info }) {
      const call = clockCallIn(sql, ["CURRENT_TIMESTAMP", "NOW"], !isAtLeast(info, 1, 1));
      return call ? `CURRENT_TIMESTAMP${call.precision || (optionType === "mariadb" ? "()" : "")}` : sql;
    },
    finishColumn(column, mapped, _table, unit) {
      const type = column.type === "uuid" && !hasUuidType(unit) ? "varchar" : column.type;
      const length = column.length ?? defaultLength(type, mapped);
      const hasDisplayOptions = !isAtLeast(unit.info, 1);
      const zerofill = (hasDisplayOptions && flagOption(mapped.options, "zerofill")) || undefined;
      return {
        ...column,
        type,
        length,
        width: (hasDisplayOptions && length === undefined && numberOption(mapped.options, "width")) || undefined,
        zerofill,
        unsigned: zerofill ?? column.unsigned,
        // MariaDB takes no NOT NULL on a computed column.
        nullable: optionType === "mariadb" && column.computed ? true : column.nullable,
        generation: column.generation === "increment" || isUnknown(column.generation) ? column.generation : undefined,
        enum: type === "enum" || type === "set" ? column.enum : undefined,
        array: undefined,
      };
    },
    finishIndex: (index) => ({
      ...index,
      method: isUnknown(index.method) || /^(fulltext|spatial)$/.test(index.method ?? "") ? index.method : undefined,
      parser: index.method === undefined || index.method === "spatial" ? undefined : index.parser,
      where: undefined,
    }),
    finishTable(table, { info }) {
      for (const key of table.foreignKeys) key.deferrable = undefined;
      if (table.kind === "view") Object.assign(table, { indexes: [], materialized: undefined });
      else table.engine ??= "InnoDB";
      if (!isAtLeast(info, 0, 3, 18)) table.comment = undefined;
      table.withoutRowid = undefined;
    },
    metadataRow({ schema, name }, column, { literal }, { info, options }) {
      const path = schema === undefined ? name : `${schema}.${name}`;
      if (!column) return { schema: "DATABASE()", name: literal(path) };
      const isHome = schema === undefined || schema === textOption(options, "database");
      return isHome || isAtLeast(info, 1, 1, 1)
        ? { schema: isHome ? "DATABASE()" : literal(schema), table: literal(name), name: literal(column.name) }
        : { schema: "DATABASE()", table: literal(path), name: literal(column.name) };
    },
    metadataTextType: { type: "varchar", length: 255 },
    schemaOption: "database",
    longestName: 63,
    uniquesAreIndexes: true,
    namesPrimaryKeys: false,
    hasChecks: false,
    hasExclusions: false,
    transactions: {
      hasPool: true,
      abortsOnFailure: false,
      defaultLevel: "REPEATABLE READ",
      lockModes: ["pessimistic_read", "pessimistic_write", "pessimistic_partial_write", "pessimistic_write_or_fail"],
    },
    sync: {
      overlooks: (aspect, { precision, scale }) =>
        aspect === "charset" ||
        aspect === "collation" ||
        (aspect === "precision" && (precision ?? scale) === undefined),
      recreates(aspect, wanted, actual, { info }) {
        // MariaDB calls it `longtext`, so whatever else changes, TypeORM sees a change of type.
        if (wanted.type === "json" && (optionType === "mariadb" || info.dialect === "mariadb")) return true;
        if (aspect === "length") return actual.type !== "bit";
        if (aspect !== "computed") return aspect === "type" || aspect === "generation";
        return (ifKnown(wanted.computed)?.stored === false) !== (actual.computed?.stored === false);
      },
      insertsDefaults: false,
    },
  };
}

/** A uuid that is kept as text gets 36 characters only where TypeORM generates it or makes the column for a relation. */
function defaultLength(type: ImpliedColumn["type"], mapped: MappedColumn): ImpliedColumn["length"] {
  if (type !== "varchar" && type !== "varbinary") return undefined;
  const { role } = mapped.origin;
  const fitted = mapped.generation === "uuid" || role === "join-column" || role === "link-column";
  return mapped.type === "uuid" && fitted ? 36 : 255;
}
