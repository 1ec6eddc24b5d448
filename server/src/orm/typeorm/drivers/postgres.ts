import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { dataOf, flagOption, numberOption, option, present, textOption } from "../../../model/values";
import { defaultEnumName } from "../naming/strings";
import type { MappedColumn } from "../schema/mapped-column";
import { isAtLeast } from "../../versions";
import { clockCallIn, quotedAsWritten } from "./defaults";
import type { Driver, DriverContext } from "./driver";

const clockTypes: Record<string, (precision: string) => string> = {
  CURRENT_TIMESTAMP: (precision) => `timestamp${precision} with time zone`,
  CURRENT_DATE: () => "date",
  CURRENT_TIME: (precision) => `time${precision} with time zone`,
  LOCALTIMESTAMP: (precision) => `timestamp${precision} without time zone`,
  LOCALTIME: (precision) => `time${precision} without time zone`,
};

const extensionOfType = new Map([
  ["citext", "citext"],
  ["hstore", "hstore"],
  ["geometry", "postgis"],
  ["geography", "postgis"],
  ["cube", "cube"],
  ["ltree", "ltree"],
  ["vector", "vector"],
  ["halfvec", "vector"],
]);

export const postgres: Driver = {
  optionTypes: ["postgres"],
  typeNames: {
    Number: "integer",
    String: "character varying",
    Date: "timestamp without time zone",
    Boolean: "boolean",
    int: "integer",
    int2: "smallint",
    int4: "integer",
    int8: "bigint",
    decimal: "numeric",
    float: "double precision",
    float4: "real",
    float8: "double precision",
    bool: "boolean",
    char: "character",
    varchar: "character varying",
    varbit: "bit varying",
    time: "time without time zone",
    timetz: "time with time zone",
    timestamp: "timestamp without time zone",
    timestamptz: "timestamp with time zone",
    "simple-array": "text",
    "simple-json": "text",
    "simple-enum": "enum",
  },
  timestamp: { type: "timestamp", now: "now()" },
  dataDefault(data, { array, type }) {
    if (Array.isArray(data) && array) return isUnknown(array) ? array : quotedAsWritten(`{${data.join(",")}}`);
    if (type === "enum" || typeof data === "string" || typeof data === "number") return quotedAsWritten(String(data));
    return typeof data === "object" ? `'${JSON.stringify(data).replaceAll("'", "''")}'` : String(data);
  },
  sqlDefault(sql, { info }) {
    const anywhere = !isAtLeast(info, 1, 1);
    const names = Object.keys(clockTypes).filter((name) => name !== "CURRENT_DATE" || sql.toUpperCase() === name);
    const call = clockCallIn(sql, names, anywhere);
    if (!call) return sql;
    if (call.name === "CURRENT_TIMESTAMP" && !call.precision) return "now()";
    return `('now'::text)::${clockTypes[call.name]!(call.precision)}`;
  },
  finishColumn(column, mapped, table, unit) {
    const { type, computed } = column;
    return {
      ...column,
      default: column.default ?? mapKnown(mapped.generation, (kind) => (kind === "uuid" ? uuidCall(unit) : undefined)),
      generation: mapped.generation === "rowid" ? "increment" : column.generation,
      computed: isUnknown(computed) || computed?.stored ? computed : undefined,
      enum: type === "enum" ? enumTypeOf(column, mapped, table) : undefined,
      spatial: type === "geometry" || type === "geography" ? spatialOf(mapped) : undefined,
      unsigned: undefined,
      onUpdate: undefined,
      charset: undefined,
    };
  },
  finishIndex: (index, { info }) => ({
    ...index,
    method: mapKnown(index.method, (method) =>
      method === "spatial" ? "gist" : method === "fulltext" || !isAtLeast(info, 1) ? undefined : method,
    ),
    parser: undefined,
  }),
  finishTable(table, { info }) {
    if (!isAtLeast(info, 1)) for (const exclusion of table.exclusions) exclusion.deferrable = undefined;
    if (table.kind === "view" && !table.materialized) table.indexes = [];
    if (!isAtLeast(info, 0, 3, 20)) table.comment = undefined;
    table.engine = table.withoutRowid = undefined;
  },
  extensionsFor(tables, { options, info }) {
    const installs = flagOption(options, "installExtensions", true);
    if (installs !== true) return installs ? [installs] : [];
    const columns = tables.flatMap((table) => table.columns);
    const hasUuids = columns.some(
      ({ origin }) => origin?.property?.kind === "column" && origin.property.generation === "uuid",
    );
    const given = isAtLeast(info, 1) ? present(option(options, "extensions")) : undefined;
    const listed = given ? mapKnown(dataOf(given), ({ data }) => [data].flat().map(String)) : [];
    return [
      ...(hasUuids ? [textOption(options, "uuidExtension") ?? "uuid-ossp"] : []),
      ...columns.flatMap(({ type }) => extensionOfType.get(type) ?? []),
      ...(tables.some(({ exclusions }) => exclusions.length > 0) ? ["btree_gist"] : []),
      ...(isUnknown(listed) ? [listed] : listed),
    ];
  },
  metadataRow: (table, column, { literal }) => ({
    database: column && "current_database()",
    schema: table.schema === undefined ? "current_schema()" : literal(table.schema),
    table: column && literal(table.name),
    name: literal((column ?? table).name),
  }),
  metadataTextType: { type: "character varying" },
  schemaOption: "schema",
  longestName: 63,
  uniquesAreIndexes: false,
  namesPrimaryKeys: true,
  hasChecks: true,
  hasExclusions: true,
  transactions: { hasPool: true, abortsOnFailure: true, defaultLevel: "READ COMMITTED" },
  sync: {
    overlooks: () => false,
    recreates: (aspect, { computed }) =>
      aspect === "type" || aspect === "length" || (aspect === "computed" && !!computed),
    insertsDefaults: false,
  },
};

function uuidCall({ options }: DriverContext): Maybe<string> {
  return mapKnown(textOption(options, "uuidExtension"), (extension) =>
    extension === "pgcrypto" ? "gen_random_uuid()" : "uuid_generate_v4()",
  );
}

/** Without values, `enumName` names a type that something else creates. */
function enumTypeOf(column: ImpliedColumn, { options }: MappedColumn, table: ImpliedTable): ImpliedColumn["enum"] {
  const { schema } = table;
  const name =
    textOption(options, "enumName") ??
    mapKnown(allKnown([table.name, column.name]), ([owner, own]) => defaultEnumName(owner!, own!));
  if (isUnknown(name)) return name;
  if (isUnknown(schema)) return schema;
  return mapKnown(column.enum, (known) => ({ values: known?.values ?? [], name, schema }));
}

/** Without a feature type, TypeORM does not write the SRID. */
function spatialOf({ options }: MappedColumn): ImpliedColumn["spatial"] {
  return mapKnown(textOption(options, "spatialFeatureType"), (feature) =>
    feature === undefined ? undefined : mapKnown(numberOption(options, "srid"), (srid) => ({ feature, srid })),
  );
}
