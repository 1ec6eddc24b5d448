import type { Constraint, Entity } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { Check, ImpliedTable, Index, Key, Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { asOptions, numberOption, option, present, textOf, textOption, whyUnknown } from "../../../model/values";
import { pathWithin } from "../../placement";
import { declaresProperty } from "../read/decorators";
import type { SchemaContext } from "./context";
import { deferrableOf } from "./foreign-keys";
import { fullTextStatement, indexMadeBy, jsonIndexStatement } from "./index-statements";
import { constraintName } from "./names";
import { sqlOf, type ColumnNamer } from "./sql-text";

/** The names of the columns that each property has in a table, by its path. */
export type ColumnsByPath = Map<string, Maybe<string>[]>;

type Wanted = Partial<Index<Unknown>> & Pick<Key<Unknown>, "columns" | "deferrable">;

export function addPrimaryKey(context: SchemaContext, table: ImpliedTable, columns: Maybe<string[]>): void {
  if (!isUnknown(columns) && columns.length === 0) return;
  const name = context.platform.namesPrimaryKeys ? constraintName(context, table.name, [], "primary") : undefined;
  table.primaryKey = { name, columns: mapKnown(columns, (all) => [...new Set(all)]), origin: table.origin };
}

function hasNamesake({ indexes, uniques }: ImpliedTable, name: Maybe<string>): boolean {
  return typeof name === "string" && [...indexes, ...uniques].some((other) => other.name === name);
}

function addOnce(table: ImpliedTable, index: Index<Unknown>): void {
  if (!hasNamesake(table, index.name)) table.indexes.push(index);
}

export function addIndex(context: SchemaContext, table: ImpliedTable, { deferrable, ...wanted }: Wanted): void {
  const { columns, origin, unique = false } = wanted;
  const name = wanted.name ?? constraintName(context, table.name, columns, unique ? "unique" : "index");
  if (hasNamesake(table, name)) return;
  const isPlain = wanted.where === undefined && wanted.managed === undefined && !wanted.descending && !wanted.include;
  if (unique === true && isPlain && context.platform.hasUniqueConstraints)
    table.uniques.push({ name, columns, deferrable, origin });
  else table.indexes.push({ ...wanted, name, unique });
}

/** MikroORM turns such an index or unique key into an option of its property, and keeps only its name. */
export function isSimple({ kind, options: { entries }, onProperty }: Constraint): boolean {
  const isOfOne = onProperty || entries.get("properties")?.kind === "literal";
  return (
    kind !== "check" &&
    isOfOne &&
    !["options", "type", "expression", "where"].some((name) => present(entries.get(name)))
  );
}

export function addConstraint(
  context: SchemaContext,
  table: ImpliedTable,
  byPath: ColumnsByPath,
  entity: Entity,
  constraint: Constraint,
): void {
  const { options, decorator, kind, doubt } = constraint;
  const origin: Origin = { role: "constraint", entity, constraint, at: constraint.name?.at ?? decorator.nameAt };
  const columns = doubt ?? columnsOf(constraint, byPath);
  const name = constraint.name?.value;
  const { embeddedIn } = constraint;
  const columnOf: ColumnNamer = (path) => (byPath.get(pathWithin(embeddedIn, path)) ?? byPath.get(path))?.[0];
  if (kind === "check") {
    const isOption = declaresProperty(decorator);
    // MikroORM does not take an embeddable's checks over.
    if (embeddedIn.length > 0) return;
    const given = isOption
      ? entity.properties.find((each) => each.decorator === decorator)?.options.entries.get("check")
      : option(options, "expression");
    const expression = doubt ?? (given && sqlOf(context, given, columnOf, table));
    if (expression) addCheck(context, table, { name, expression, origin }, columns);
    return;
  }
  const unique = kind === "unique";
  const made = name ?? constraintName(context, table.name, columns, kind as "index");
  const type = mapKnown(textOf(options.entries.get("type")), (known) => known?.toLowerCase());
  const condition = context.isV7 ? present(options.entries.get("where")) : undefined;
  const where = condition && (condition.kind === "literal" ? String(condition.value) : whyUnknown(condition));
  const addMade = (statement: Maybe<string>): void =>
    addOnce(table, { ...indexMadeBy(table, made, doubt ?? statement), origin });
  const expression = present(options.entries.get("expression"));
  if (expression) return addMade(sqlOf(context, expression, columnOf, { ...table, index: made }));
  if (!isUnknown(columns) && columns.length === 0) return;

  const isOnJson = !isUnknown(columns) && columns.some((column) => column.includes("."));
  if (isOnJson || (type === "fulltext" && context.platform.id === "postgres")) {
    const returning = textOption(asOptions(options.entries.get("options"), options.at), "returning");
    const wanted = { name: made, columns, unique, where, returning };
    const cause = Object.values(wanted).find(isUnknown);
    const statementOf = isOnJson ? jsonIndexStatement : fullTextStatement;
    return addMade(cause ?? statementOf(context, table, wanted as Parameters<typeof statementOf>[2]));
  }
  const path = isSimple(constraint) ? ifKnown(constraint.properties)?.[0]?.value : undefined;
  const owner = entity.properties.find((each) => each.path === path);
  const hasMethod =
    context.platform.id === "postgres" ? type !== "btree" : context.platform.id === "mysql" && type === "fulltext";
  addIndex(context, table, {
    name,
    columns,
    unique,
    method: hasMethod || isUnknown(type) ? type : undefined,
    where,
    deferrable: deferrableOf((owner?.options ?? options).entries.get("deferMode")),
    origin,
    ...(context.isV7 && !owner && !isUnknown(columns) && partsOf(context, constraint, columns, columnOf)),
  });
}

/** On SQLite, version 7 writes a column's first check into its definition, without a name. */
function addCheck(context: SchemaContext, table: ImpliedTable, check: Check<Unknown>, columns: Maybe<string[]>): void {
  // Version 7 declares an exclusion as a check whose expression starts with the keyword.
  const excluded = context.isV7 ? /^\s*exclude\s+(.*)/is.exec(ifKnown(check.expression) ?? "")?.[1] : undefined;
  if (excluded !== undefined) return void table.exclusions.push({ ...check, expression: excluded });
  const column = context.isV7 && context.platform.enums === "column-check" ? ifKnown(columns)?.[0] : undefined;
  if (column !== undefined && !table.checks.some((other) => other.column === column))
    return void table.checks.push({ ...check, name: undefined, column });
  const name = mapKnown(check.name ?? constraintName(context, table.name, columns, "check"), (known) =>
    known.slice(0, context.platform.longestName),
  );
  table.checks.push({ ...check, name });
}

function columnsOf({ properties }: Constraint, byPath: ColumnsByPath): Maybe<string[]> {
  return mapKnown(properties, (items) => {
    const names = items.flatMap(({ value, at }): Maybe<string>[] => {
      if (isUnknown(value)) return [value];
      // A path into a JSON column keeps its dots.
      const [root = "", ...rest] = value.split(".");
      const inJson = byPath.get(root)?.map((name) => mapKnown(name, (known) => [known, ...rest].join(".")));
      return byPath.get(value) ?? inJson ?? [unknown(`\`${value}\` has no column`, at)];
    });
    return mapKnown(allKnown(names), (known) => [...new Set(known)]);
  });
}

/** The order and length of each column, and the columns that are only stored along. */
function partsOf(
  { platform }: SchemaContext,
  { options }: Constraint,
  columns: string[],
  columnOf: ColumnNamer,
): Pick<Index, "descending" | "prefixLengths" | "include"> {
  const listOf = (name: string): Value[] => {
    const given = present(options.entries.get(name));
    return given?.kind === "array" ? given.items : given ? [given] : [];
  };
  const nameOf = (item: Value | undefined): string => {
    const written = ifKnown(textOf(item)) ?? "";
    return ifKnown(columnOf(written)) ?? written;
  };
  const listed = listOf("columns").map((item) => asOptions(item, item.at));
  const details = columns.map((name) => listed.find((detail) => nameOf(option(detail, "name")) === name));
  const descending = details.map((detail) => ifKnown(detail && textOption(detail, "sort"))?.toLowerCase() === "desc");
  const lengths = details.map((detail) => ifKnown(detail && numberOption(detail, "length")));
  const include = listOf("include").map(nameOf);
  return {
    descending: descending.includes(true) ? descending : undefined,
    prefixLengths: platform.id === "mysql" && lengths.some(Boolean) ? lengths : undefined,
    include: platform.id === "postgres" && include.length > 0 ? include : undefined,
  };
}
