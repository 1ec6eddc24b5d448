/** A live column in TypeORM's terms: its options, its strategy of generation, and the decorator that takes them. */

import { emptyTable, type Column } from "../../../model/schema";
import type { Unknown } from "../../../model/unknown";
import { noOptions } from "../../../model/values";
import type { Site } from "../../adopter";
import { defaultEnumName } from "../naming/strings";
import { columnOptions } from "../print/column-options";
import { columnTypesOf, type ColumnType, type ColumnTypes } from "../print/column-types";
import { impliedColumn } from "../schema/columns";
import type { SchemaContext } from "../schema/context";
import { implicitColumn } from "../schema/declared-columns";
import { isAtLeast } from "../../versions";
import { type Options } from "../../options";
import { unlessDefault } from "./options";

export type Strategy = "increment" | "identity" | "uuid" | "rowid";

export interface ColumnForm {
  type: ColumnType;
  strategy?: Strategy;
  options: Options;
}

export function typesOf({ info }: SchemaContext): ColumnTypes {
  return columnTypesOf(info.dialect ?? "sqlite");
}

export function formOf(context: SchemaContext, site: Site, column: Column): ColumnForm {
  const types = typesOf(context);
  const type = types.typeOf(column);
  const options: Options = columnOptions(column, type, types);
  options.enumName = unlessDefault(column.enum?.name, defaultEnumName(site.live.name, column.name));
  options.generatedIdentity = column.generation === "identity-always" ? "ALWAYS" : undefined;
  if (!isAtLeast(context.info, 1)) Object.assign(options, { width: column.width, zerofill: column.zerofill });
  if (column.generation)
    return { type, options, strategy: column.generation === "increment" ? "increment" : "identity" };
  if (!types.generatesUuids?.(column)) return { type, options };
  if (column.default === uuidDefault(context, site)) options.default = undefined;
  return { type, options, strategy: "uuid" };
}

function uuidDefault(context: SchemaContext, { entity }: Site): unknown {
  const details = { type: "uuid", options: noOptions(entity.nameAt), generation: "uuid" } as const;
  return impliedColumn(context, implicitColumn(context, entity, "id", details), emptyTable<Unknown>("table", ""))
    .default;
}

const generatedKeyOptions: Record<Strategy, string[]> = {
  increment: ["unsigned"],
  identity: ["generatedIdentity"],
  uuid: [],
  rowid: [],
};

/** Whether `@PrimaryGeneratedColumn` takes all of these options. */
export function fitsGeneratedKey(strategy: Strategy, typeName: string, keys: string[]): boolean {
  const accepted = [
    "type",
    "name",
    "comment",
    "primaryKeyConstraintName",
    "generated",
    ...generatedKeyOptions[strategy],
  ];
  const takesType = strategy === "uuid" || /^(\w*int|integer|decimal|numeric)$/.test(typeName);
  return takesType && keys.every((key) => accepted.includes(key));
}

/** Whether `@PrimaryGeneratedColumn` has this type without being told. */
export function isUsualKeyType({ driver }: SchemaContext, strategy: Strategy, typeName: string): boolean {
  return strategy === "uuid" || (driver.typeNames[typeName] ?? typeName) === driver.typeNames.Number;
}

export function primaryKeyName({ driver, naming }: SchemaContext, { live }: Site): string | undefined {
  const key = driver.namesPrimaryKeys ? live.primaryKey : undefined;
  return key && unlessDefault(key.name, naming("primaryKeyName", live.name, key.columns));
}
