import type { ColumnProperty, Entity } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { DialectId } from "../../../model/schema";
import type { UnitInfo } from "../../../model/unit";
import type { Options } from "../../../orm/options";
import { converting, embed, setColumnType } from "../../../orm/typeorm/columns/changes";
import { isDecimal } from "../../../model/schema";
import {
  isSupported,
  normalizedType,
  standInFor,
  supportedSince,
  supportedTypes,
  typesWithLength,
} from "../../../orm/typeorm/columns/supported-types";
import { columnRoles } from "../../../orm/typeorm/read/decorators";
import { mayBeSet } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { valueTypes } from "../../../model/type-facts";
import { acceptedType, databaseName, declaredType, mayTakeTypeFromRelation, storedColumns } from "./column-facts";
import { dogWith } from "./example";

export const columnTypeNotSupported: Rule = {
  id: "column-type-not-supported",
  summary: "A column has a type that TypeORM's driver for the database does not know.",
  orm: "typeorm",
  page: {
    explanation:
      "Each driver has a list of types, and the data source throws `DataTypeNotSupportedError` for any other when " +
      "it starts. Names are in lower case and have no size in them. A type that is taken from the property counts " +
      "too: no driver knows `bigint` properties or classes, and PostgreSQL's does not know `Buffer`.\n\n" +
      "The lists follow the installed version. Views, join columns and projects that add to `supportedDataTypes` " +
      "are exempt. The fix writes this database's nearest type.",
    wrong: dogWith('@Column("datetime")\nborn!: Date;'),
    right: dogWith('@Column("timestamp")\nborn!: Date;'),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    return storedColumns(entity).flatMap((column) => {
      const type = declaredType(column, unit.info);
      if (type === undefined || acceptedType(column, unit.info) || isExempt(column, type, entity, unit)) return [];
      return column.columnType ? written(column, type, unit) : reflected(column, type, unit);
    });
  },
};

function isExempt(column: ColumnProperty, type: string, entity: Entity, unit: UnitModel): boolean {
  // These have rules of their own.
  if (!column.columnType && /^(Object|Array|Promise)$/.test(type)) return true;
  const classes = valueTypes(column.member.annotation?.type).filter((each) => each.kind === "class");
  if (!column.columnType && classes.some(({ ref }) => unit.entity(ref))) return true;
  const { dialect } = unit.info;
  if (dialect && isSupported(type, dialect, newestAllowed(unit))) return true;
  return mayTakeTypeFromRelation(column, entity, unit) || unit.environment.mentions("supportedDataTypes");
}

function newestAllowed({ info, environment }: UnitModel): UnitInfo {
  const { ormVersion } = info;
  if (!ormVersion || environment.knowsExactVersion()) return info;
  return { ...info, ormVersion: [ormVersion[0], ormVersion[0] === 0 ? ormVersion[1] : Infinity, Infinity] };
}

function written(column: ColumnProperty, type: string, { info }: UnitModel): RuleFinding {
  const dialect = info.dialect!;
  const since = supportedSince(type, dialect);
  return {
    severity: "error",
    message:
      `${label(column)} has the type \`${type}\`, which TypeORM does not support on ${databaseName(dialect)}` +
      `${since ? ` before version ${since}` : ""}. The data source throws when it starts.`,
    at: column.columnType!.at,
    fixes: replacement(column, type, dialect, info),
  };
}

/** Also reads the SQL spelling of a type: `VARCHAR(40)`, `decimal(8, 2)`, `text[]`. */
function replacement(column: ColumnProperty, type: string, dialect: DialectId, info: UnitInfo): Fix[] {
  const [, base = type, size, scale, brackets] = /^(.+?)\s*(?:\((\d+)(?:,\s*(\d+))?\))?(\[\])?$/.exec(type) ?? [];
  const lower = base.toLowerCase();
  const isKnown = supportedTypes(dialect, info).includes(lower) || isSupported(lower, dialect, info);
  const name = isKnown ? lower : (standInFor(base, dialect) ?? standInFor(lower, dialect));
  const isArray = brackets !== undefined || mayBeSet(column, "array");
  if (!name || (isArray && dialect !== "postgres")) return [];
  if (name.endsWith("enum") && !mayBeSet(column, "enum")) return [];
  if (column.decorator.name === "PrimaryGeneratedColumn" && !/int/.test(name)) return [];
  const options: Options = brackets ? { array: true } : {};
  if (!typesWithLength(dialect).includes(normalizedType(name, info))) options.length = undefined;
  else if (size) options.length = Number(size);
  if (size && (isDecimal(name) || /time/.test(name)))
    Object.assign(options, { precision: Number(size) }, scale && { scale: Number(scale) });
  return offer(`Set the column type to ${name}${brackets ?? ""}`, setColumnType(column, name, options));
}

function reflected(column: ColumnProperty, type: string, unit: UnitModel): RuleFinding {
  const { dialect } = unit.info;
  return {
    severity: "error",
    message:
      `${label(column)} has no column type, and TypeORM has none for \`${type}\`` +
      `${dialect ? ` on ${databaseName(dialect)}` : ""}. The data source throws when it starts.`,
    at: column.member.annotation?.at ?? column.member.nameAt,
    fixes: mayBeSet(column, "transformer") ? [] : typesFor(column, type, unit),
  };
}

function typesFor(column: ColumnProperty, type: string, unit: UnitModel): Fix[] {
  if (type === "BigInt") {
    const changes = setColumnType(column, "bigint", { transformer: converting("BigInt") });
    return offer("Set the column type to bigint, with a transformer", changes);
  }
  // JSON would lose what these hold.
  if (/^(Map|Set|RegExp|Function|Symbol)$/.test(type)) return [];
  const choices = unit.spelling
    .columnTypeChoices(column, unit.info)
    .flatMap((choice) => offer(`Set the column type to ${choice.label}`, choice.changes));
  const [held] = valueTypes(column.member.annotation?.type);
  const members = held?.kind === "class" ? unit.classFact(held.ref)?.members : undefined;
  const hasColumns = members?.some(({ decorators }) => decorators.some(({ name }) => columnRoles.has(name)));
  if (held?.kind !== "class" || !hasColumns) return choices;
  return [...offer(`Embed the columns of \`${held.ref.name}\``, embed(column, held.ref)), ...choices];
}
