/** Adds keys and indexes to a table, each under the name that TypeORM gives it. */
import type { ObjectValue } from "../../../model/facts";
import type { Deferrable, ImpliedTable, Origin, ReferentialAction } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { textOption } from "../../../model/values";
import type { SchemaContext } from "./context";
import type { MappedColumn } from "./mapped-column";
import type { TableName } from "./table-names";

export function namesOf(columns: Maybe<MappedColumn[]>): Maybe<string[]> {
  return mapKnown(columns, (known) => allKnown(known.map(({ name }) => name)));
}

export function deferrableOf(options: ObjectValue): Maybe<Deferrable | undefined> {
  return textOption(options, "deferrable") as Maybe<Deferrable | undefined>;
}

export function actionOf(
  options: ObjectValue | undefined,
  event: "onDelete" | "onUpdate",
  fallback: ReferentialAction,
): Maybe<ReferentialAction> {
  return ((options && textOption(options, event)) ?? fallback) as Maybe<ReferentialAction>;
}

export function addPrimaryKey({ driver, naming }: SchemaContext, table: ImpliedTable, all: MappedColumn[]): void {
  const key = all.filter(({ primary }) => primary);
  if (!key[0]) return;
  const columns = key.map(({ primary }) => primary).find(isUnknown) ?? namesOf(key);
  const given = textOption(key[0].options, "primaryKeyConstraintName");
  const name = driver.namesPrimaryKeys ? (given ?? naming("primaryKeyName", table.name, columns)) : undefined;
  table.primaryKey = { name, columns, origin: key[0].origin };
}

export interface KeyDetails {
  name?: Maybe<string | undefined>;
  columns: Maybe<string[]>;
  deferrable?: Maybe<Deferrable | undefined>;
  origin: Origin;
}

export function addIndex(
  context: SchemaContext,
  table: ImpliedTable,
  details: KeyDetails & Partial<ImpliedTable["indexes"][number]>,
): void {
  const name = details.name ?? context.naming("indexName", table.name, details.columns, details.where);
  addOnce(table.indexes, context.driver.finishIndex({ unique: false, ...details, name }, context));
}

export function addUnique(context: SchemaContext, table: ImpliedTable, details: KeyDetails): void {
  const { name, columns, origin } = details;
  if (context.driver.uniquesAreIndexes) addIndex(context, table, { name, columns, origin, unique: true });
  else
    addOnce(table.uniques, { ...details, name: name ?? context.naming("uniqueConstraintName", table.name, columns) });
}

export interface ForeignKeyDetails extends KeyDetails {
  target: Maybe<TableName>;
  referenced: Maybe<string[]>;
  onDelete: Maybe<ReferentialAction>;
  onUpdate: Maybe<ReferentialAction>;
  /** Whether the unit's naming strategy has no say. */
  isUnnamed?: boolean;
}

export function addForeignKey({ naming }: SchemaContext, table: ImpliedTable, details: ForeignKeyDetails): void {
  const { target, referenced, isUnnamed, ...key } = details;
  const name = mapKnown(target, (known) => known.name);
  const schema = mapKnown(target, (known) => known.schema);
  addOnce(table.foreignKeys, {
    ...key,
    name: key.name ?? (isUnnamed ? undefined : naming("foreignKeyName", table.name, key.columns, name, referenced)),
    target: isUnknown(name)
      ? name
      : isUnknown(schema)
        ? schema
        : mapKnown(referenced, (columns) => ({ schema, name, columns })),
  });
}

/** Two declarations of one name are one constraint. */
export function addOnce<T extends { name?: Maybe<string> }>(list: T[], item: T): void {
  if (typeof item.name !== "string" || !list.some(({ name }) => name === item.name)) list.push(item);
}
