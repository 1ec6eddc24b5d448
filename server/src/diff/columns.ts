/** How a column differs from the live one that it maps. */
import type { TypeShape } from "../db/equivalence";
import { relationsOf } from "../model/entity";
import type { Check, Column, ColumnAspect, Domain, ImpliedColumn, ImpliedTable, Table } from "../model/schema";
import { ifKnown, isUnknown } from "../model/unknown";
import { sameDefault } from "./defaults";
import { compareSql, listedValues, type SqlScope } from "./expressions";
import type { LiveDatabase } from "./live";
import { sameList, sameSet } from "../model/names";
import { letters } from "./names";

export interface TablePair {
  implied: ImpliedTable;
  live: Table;
  database: LiveDatabase;
}

export function columnAspects(wanted: ImpliedColumn, actual: Column, pair: TablePair, scope: SqlScope): ColumnAspect[] {
  const { live, database } = pair;
  const { equivalence } = database.dialect;
  const { nullable, onUpdate, charset, collation, comment } = wanted;
  const isTypeSettled = mayTakeTypeFromRelation(wanted, actual, pair) || isTakenForSame(wanted, actual, pair);
  const aspects = isTypeSettled ? [] : typeAspects(wanted, actual, database);
  const isOtherType = aspects.includes("type");
  const note = (aspect: ColumnAspect, differs: boolean): unknown => differs && aspects.push(aspect);

  // Whatever it is told, a database keeps NULL out of a key or a counter.
  const isForced = actual.generation !== undefined || (live.primaryKey?.columns.includes(actual.name) ?? false);
  note("nullable", !isUnknown(nullable) && nullable !== actual.nullable && !(nullable && isForced));
  aspects.push(...fillingAspects(wanted, actual, database));
  note("computed", computedDiffers(wanted, actual, scope));
  note("onUpdate", !isUnknown(onUpdate) && !sameDefault(onUpdate, actual.onUpdate, actual, equivalence));
  if (!isOtherType && !isUnknown(wanted.type)) aspects.push(...enumAspects(wanted, actual, pair));
  note("charset", !isUnknown(charset) && !equivalence.sameCollation(charset, actual.charset));
  note("collation", !isUnknown(collation) && !actual.domain && !equivalence.sameCollation(collation, actual.collation));
  note("comment", !isUnknown(comment) && !sameComment(comment, actual.comment));
  return wanted.leeway ? aspects.filter((aspect) => !wanted.leeway!.includes(aspect)) : aspects;
}

function isTakenForSame({ type }: ImpliedColumn, actual: Column, { implied }: TablePair): boolean {
  return (
    implied.leeway?.sameTypes?.some((types) => types.includes(type as string) && types.includes(actual.type)) ?? false
  );
}

/** Whether the ORM is told to leave a column of this name alone. */
export function isSkipped(name: string, { leeway }: ImpliedTable): boolean {
  return leeway?.columns?.some(({ source, flags }) => new RegExp(source, flags).test(name)) ?? false;
}

export function sameComment(wanted = "", actual = ""): boolean {
  // MySQL keeps comments in a charset that has a question mark for most emoji.
  const stored = (text: string): string => text.replaceAll("\0", "").replace(/[\u{10000}-\u{10ffff}]/gu, "?");
  return stored(wanted) === stored(actual);
}

/** Sizes compare only within one type. */
export function typeAspects(wanted: ImpliedColumn, actual: Column, { dialect }: LiveDatabase): ColumnAspect[] {
  const { equivalence } = dialect;
  const { type, length, precision, scale, unsigned, array } = wanted;
  // A name such as `Object` is a constructor that the ORM has no type for, which is a mistake of its own.
  if (isUnknown(type) || isUnknown(array) || /^[A-Z]/.test(type)) return [];
  const ours = equivalence.shapeOf({
    type,
    array,
    length: ifKnown(length),
    precision: ifKnown(precision),
    scale: ifKnown(scale),
    unsigned: ifKnown(unsigned),
  });
  const theirs = equivalence.shapeOf(actual);
  const differs = (key: keyof TypeShape): boolean => (ours[key] ?? false) !== (theirs[key] ?? false);
  if (equivalence.standsFor(theirs, ours) && !differs("array")) return [];
  const aspects: ColumnAspect[] = [];
  if (differs("type") || differs("array")) aspects.push("type");
  else if (![length, precision, scale].some(isUnknown)) {
    if (differs("length")) aspects.push("length");
    if (differs("precision") || differs("scale")) aspects.push("precision");
  }
  if (!isUnknown(unsigned) && differs("unsigned")) aspects.push("unsigned");
  return aspects;
}

/** A declared column that doubles as a join column has the type of the key, which a relation out of sight decides. */
function mayTakeTypeFromRelation({ origin }: ImpliedColumn, actual: Column, { implied, live }: TablePair): boolean {
  if (!implied.gaps?.length || origin?.role !== "column") return false;
  if (live.foreignKeys.some(({ columns }) => columns.includes(actual.name))) return true;
  return relationsOf(origin.entity).some(({ name, join }) => {
    const written = join?.columns ?? [];
    if (isUnknown(written)) return true;
    const names = [name, ...written.flatMap((column) => column.name?.value ?? [])];
    return names.some((each) => isUnknown(each) || letters(actual.name).includes(letters(each)));
  });
}

function fillingAspects(wanted: ImpliedColumn, actual: Column, database: LiveDatabase): ColumnAspect[] {
  const { generation, default: written } = wanted;
  if (isUnknown(generation)) return [];
  const drawsOnSequence = (sql: unknown): boolean => typeof sql === "string" && /^nextval\(/i.test(sql);
  // A serial is a column whose default draws on a sequence, whichever way that is said.
  if (generation === "increment" && drawsOnSequence(actual.default)) return [];
  if (actual.generation === "increment" && !generation && (isUnknown(written) || drawsOnSequence(written))) return [];
  const aspects: ColumnAspect[] = generation === actual.generation ? [] : ["generation"];
  if (isUnknown(written) || (generation && generation === actual.generation)) return aspects;
  const { equivalence } = database.dialect;
  const fills = (sql: string | undefined): boolean =>
    sameDefault(written, sql, equivalence.shapeOf(actual), equivalence);
  const inherited = actual.default === undefined ? domainOf(actual, database)?.default : undefined;
  return fills(actual.default) || (inherited !== undefined && fills(inherited)) ? aspects : ["default", ...aspects];
}

function domainOf({ domain }: Column, { schema }: LiveDatabase): Domain | undefined {
  return domain && schema.domains?.find((each) => each.schema === domain.schema && each.name === domain.name);
}

/** Whether the database gives the column a value when an insert does not. */
export function fillsItself(column: Column, table: Table, database: LiveDatabase): boolean {
  const filler = column.default ?? column.generation ?? column.computed ?? domainOf(column, database)?.default;
  return filler !== undefined || (database.dialect.equivalence.fillsUnasked?.(column, table) ?? false);
}

function computedDiffers({ computed: ours }: ImpliedColumn, { computed: theirs }: Column, scope: SqlScope): boolean {
  if (isUnknown(ours)) return false;
  if (!ours || !theirs) return ours !== theirs;
  return ours.stored !== theirs.stored || compareSql(ours.expression, theirs.expression, scope) === "differs";
}

function enumAspects({ enum: ours }: ImpliedColumn, actual: Column, pair: TablePair): ColumnAspect[] {
  const { implied, live, database } = pair;
  if (!ours || isUnknown(ours)) return [];
  const aspects: ColumnAspect[] = [];
  // Without values, the entity only names a type that something else creates.
  const same = implied.leeway?.ordersEnums ? sameList : sameSet;
  if (ours.values.length > 0 && !same(ours.values, enumValuesOf(actual, live, database) ?? []))
    aspects.push("enumValues");
  const fold = (name: string): string => database.dialect.foldName(name, "table", database.schema);
  const { name, schema } = actual.enum ?? {};
  if (ours.name !== undefined && name !== undefined && !actual.domain) {
    if (fold(ours.name) !== name || (ours.schema !== undefined && fold(ours.schema) !== schema))
      aspects.push("enumName");
  }
  return aspects;
}

/** The check that makes a column an enum, where the database has no such type. */
export function enumCheckOf(column: Column, table: Table, { dialect }: LiveDatabase): Check | undefined {
  if (!dialect.equivalence.enumsAreChecks) return undefined;
  const lists = table.checks.filter(({ expression }) => listedValues(expression, column.name, dialect.equivalence));
  return lists.find(({ name }) => name === undefined) ?? lists[0];
}

/** The values that a live column is limited to, by its type or by a check. */
export function enumValuesOf(column: Column, table: Table, database: LiveDatabase): string[] | undefined {
  const check = enumCheckOf(column, table, database);
  return check ? listedValues(check.expression, column.name, database.dialect.equivalence) : column.enum?.values;
}
