import type { Constraint, Entity } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { ImpliedTable, Index, Key, Origin } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { asOptions, numberOption, option, present, textOf, textOption, whyUnknown } from "../../../model/values";
import { declaresProperty } from "../read/decorators";
import type { SchemaContext } from "./context";
import { deferrableOf } from "./joins";
import { constraintName } from "./names";
import { sqlOf } from "./sql-text";

/** The names of the columns that each property has in a table, by its path. */
export type ColumnsByPath = Map<string, Maybe<string>[]>;

type Wanted = Partial<Index<Unknown>> & Pick<Key<Unknown>, "columns" | "deferrable">;

export function addPrimaryKey(context: SchemaContext, table: ImpliedTable, columns: Maybe<string[]>): void {
  if (!isUnknown(columns) && columns.length === 0) return;
  const name = context.platform.namesPrimaryKeys ? constraintName(context, table.name, [], "primary") : undefined;
  table.primaryKey = { name, columns, origin: table.origin };
}

export function addIndex(context: SchemaContext, table: ImpliedTable, { deferrable, ...wanted }: Wanted): void {
  const { columns, origin, unique = false } = wanted;
  const name = wanted.name ?? constraintName(context, table.name, columns, unique ? "unique" : "index");
  if (typeof name === "string" && [...table.indexes, ...table.uniques].some((other) => other.name === name)) return;
  const isPlain = wanted.where === undefined && wanted.managed === undefined && !wanted.descending && !wanted.include;
  if (unique === true && isPlain && context.platform.hasUniqueConstraints)
    table.uniques.push({ name, columns, deferrable, origin });
  else table.indexes.push({ ...wanted, name, unique });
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
  if (kind === "check") {
    const given = declaresProperty(decorator)
      ? entity.properties.find((each) => each.decorator === decorator)?.options.entries.get("check")
      : option(options, "expression");
    const expression = doubt ?? (given && sqlOf(context, given, (path) => byPath.get(path)?.[0]));
    if (expression)
      table.checks.push({ name: name ?? constraintName(context, table.name, columns, "check"), expression, origin });
    return;
  }
  const unique = kind === "unique";
  const isOnJson = !isUnknown(columns) && columns.some((column) => column.includes("."));
  const type = mapKnown(textOf(options.entries.get("type")), (known) => known?.toLowerCase());
  if (present(options.entries.get("expression")) || isOnJson || (type === "fulltext" && context.platform.hasArrays)) {
    // MikroORM runs the statement as it is, and afterwards goes by the name alone.
    const made = name ?? constraintName(context, table.name, columns, kind as "index");
    const cause = unknown("the index is made by a statement of its own", decorator.nameAt);
    table.indexes.push({ name: made, columns: cause, unique: cause, where: cause, method: cause, origin });
    return;
  }
  if (!isUnknown(columns) && columns.length === 0) return;
  const where = context.isV7 ? present(options.entries.get("where")) : undefined;
  addIndex(context, table, {
    name,
    columns,
    unique,
    method: type === "btree" || !context.dialect.equivalence.enforcesTypes ? undefined : type,
    where: where && (where.kind === "literal" ? String(where.value) : whyUnknown(where)),
    deferrable: deferrableOf(options.entries.get("deferMode")),
    origin,
    ...(context.isV7 && partsOf(constraint, byPath)),
  });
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
  { options }: Constraint,
  byPath: ColumnsByPath,
): Pick<Index, "descending" | "prefixLengths" | "include"> {
  const listOf = (name: string): Value[] => {
    const given = present(options.entries.get(name));
    return given?.kind === "array" ? given.items : given ? [given] : [];
  };
  const details = listOf("columns").map((item) => asOptions(item, item.at));
  const descending = details.map((detail) => String(textOption(detail, "sort")).toLowerCase() === "desc");
  const lengths = details
    .map((detail) => numberOption(detail, "length"))
    .map((length) => (isUnknown(length) ? undefined : length));
  const include = listOf("include")
    .flatMap((item) => byPath.get(String(textOf(item))) ?? [])
    .filter((name) => typeof name === "string");
  return {
    descending: descending.includes(true) ? descending : undefined,
    prefixLengths: lengths.some(Boolean) ? lengths : undefined,
    include: include.length > 0 ? include : undefined,
  };
}
