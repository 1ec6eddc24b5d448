import type { Column, Table } from "../../../../model/schema";
import { defaultEnumName } from "../../naming/strings";
import { columnOptions, type ColumnOptions } from "../column-options";
import { quotedText } from "../../../print/sql-text";
import { unlessUsual } from "../../../print/drafts";
import {
  defaultObstacle,
  hasTypeOf,
  plainReading,
  typeObstacle,
  type ColumnReading,
  type Generation,
  type Reader,
  type ReadingScope,
} from "./reading";

const clock = /CURRENT_TIME|LOCALTIME/i;
const onlyClock = /^(CURRENT_(TIMESTAMP|DATE|TIME)|LOCALTIME(STAMP)?)(\(\d+\))?$/i;

export const postgresReader: Reader = (scope) => {
  const { tables } = scope.live;
  const keys = tables.flatMap((table) => table.foreignKeys);
  const constraints = tables.flatMap((table) => [table.primaryKey, ...table.uniques, ...table.checks]);
  // TypeORM takes an index for part of any constraint that has its name, in whatever table.
  const hiddenIndexes = new Set([...keys, ...constraints].map((constraint) => constraint?.name));
  const placeOf = (schema: string | undefined, table: string, column: string): string => `${schema}.${table}.${column}`;
  const referenced = new Set(
    keys.flatMap(({ target }) => target.columns.map((column) => placeOf(target.schema, target.name, column))),
  );
  return (table) => {
    const plain = plainReading(table, scope);
    const composites = [...table.uniques, ...table.indexes].filter(
      (key) => key.columns.length + ("unique" in key ? (key.include?.length ?? 0) : 0) > 1,
    );
    const isInKey = ({ name }: Column): boolean =>
      referenced.has(placeOf(table.schema, table.name, name)) ||
      [...table.foreignKeys, ...composites].some(({ columns }) => columns.includes(name));
    return {
      ...plain,
      obstacles: [
        ...plain.obstacles,
        ...table.columns.flatMap((column) => [
          ...typeObstacles(column, table, scope),
          ...defaultObstacles(column, table, isInKey, scope),
        ]),
      ],
      column: (column) => readColumn(column, table, scope),
      index: (index) => (hiddenIndexes.has(index.name) ? "named" : plain.index(index)),
    };
  };
};

function reportedDefault(column: Column): string | undefined {
  return column.reportedDefault ?? column.default;
}

/** TypeORM goes by the default alone: a sequence with the name that it would choose, or a function that makes a UUID. */
function generationOf(column: Column, table: Table): Generation | undefined {
  const sql = reportedDefault(column);
  if (column.generation && column.generation !== "increment") return "identity";
  if (sql === undefined) return column.generation;
  if (column.type === "uuid" && /^(gen_random_uuid\(\)$|uuid_generate_v\d\(\))/.test(sql)) return "uuid";
  const whole = `${table.name}_${column.name}_seq`;
  const cut = `${table.name.slice(0, 29)}_${column.name.slice(0, Math.max(29, 58 - table.name.length))}_seq`;
  const sequence = /^nextval\('(.*)'::regclass\)$/s.exec(sql.replaceAll('"', ""))?.[1];
  const usual = whole.length > 63 ? cut : whole;
  return sequence === usual || sequence === `${table.schema}.${usual}` ? "increment" : undefined;
}

function readColumn(column: Column, table: Table, { types, target }: ReadingScope): ColumnReading {
  const generation = generationOf(column, table);
  const sql = reportedDefault(column);
  const options: ColumnOptions = {
    enumName: unlessUsual(column.enum?.name, defaultEnumName(table.name, column.name)),
    generatedIdentity: column.generation === "identity-always" ? "ALWAYS" : undefined,
  };
  if (generation === "increment" || (generation && sql === target.uuidCall)) options.default = undefined;
  else if (sql !== column.default)
    options.default = columnOptions({ ...column, default: sql }, types.typeOf(column), types).default;
  // TypeORM 0.3 puts quotes around any default of an enum, so an apostrophe in one comes escaped.
  const label = column.enum && sql !== undefined ? quotedText(types.sqlOfDefault!(sql)) : undefined;
  if (label?.includes("'")) options.default = label.replaceAll("'", "''");
  // TypeORM does not start with a virtual column here.
  if (column.computed?.stored === false) options.asExpression = options.generatedType = undefined;
  return { generation, options };
}

function typeObstacles(column: Column, table: Table, scope: ReadingScope): string[] {
  const { array, domain, enum: type, precision } = column;
  if (!hasTypeOf(column, scope)) return [typeObstacle(column, column.type)];
  if (domain && !isPlainDomain(column, scope)) return [typeObstacle(column, domain.name + (array ? "[]" : ""))];
  if (array && precision !== undefined && column.type !== "numeric")
    return [typeObstacle(column, `${column.type}(${precision})[]`)];
  if ((array ?? type) && column.name.includes("'"))
    return [`TypeORM's schema diff does not escape the name ${column.name}`];
  if (!type) return [];
  if (type.schema !== table.schema) return [`TypeORM looks for the enum ${type.name} only in the table's schema`];
  return type.values.length === 0 || /^_|['"]/.test(type.name ?? "") ? [typeObstacle(column, type.name ?? "")] : [];
}

/** TypeORM sees through one domain, but not through a second, nor through an array of one. */
function isPlainDomain({ domain, array }: Column, { live }: ReadingScope): boolean {
  const { domains = [] } = live;
  const base = domains.find(({ schema, name }) => schema === domain?.schema && name === domain.name)?.base ?? "";
  const bare = base.replaceAll('"', "").replace(/\[\]$/, "");
  const isNested = domains.some(({ schema, name }) => bare === name || bare === `${schema}.${name}`);
  return !isNested && base.endsWith("[]") === (array ?? false);
}

function defaultObstacles(
  column: Column,
  table: Table,
  isInKey: (column: Column) => boolean,
  { types, target }: ReadingScope,
): string[] {
  const sql = reportedDefault(column);
  if (sql === undefined || generationOf(column, table)) return [];
  const read = sql.includes("'now'::text")
    ? sql
    : sql.replace(/::[\w\s.[\]\-"]+/g, "").replace(/^-?\d+$/, (number) => `'${number}'`);
  const given = columnOptions({ ...column, default: sql }, types.typeOf(column), types).default;
  const isSql = typeof given === "object" && given.kind === "lazy-text";
  const written = isSql ? given.text : given === undefined ? undefined : types.sqlOfDefault!(sql);
  const isRespelt = isSql && (onlyClock.test(read) || (!target.isAtLeast(1, 1) && clock.test(read)));
  const isQuoted = isSql && column.enum !== undefined && quotedText(read) === undefined && !target.isAtLeast(1, 1);
  // TypeORM compares in lower case. It then finds nothing to alter, but has dropped the column's keys on the way.
  const hasCapitals = read.split("'").some((part, index) => index % 2 === 0 && part !== part.toLowerCase());
  // What is left of a cast with a size is no SQL.
  const isMangled = /::[\w ]+\(\d/.test(sql) && read !== sql;
  const settles = written === read && !isRespelt && !isQuoted && !isMangled && !(hasCapitals && isInKey(column));
  return settles ? [] : [defaultObstacle(column, sql)];
}
