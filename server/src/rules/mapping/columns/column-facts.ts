/** Questions that the column rules share. */
import { dialectById } from "../../../db/dialects";
import { columnsOf, type ColumnProperty, type Entity } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { DialectId, ImpliedColumn } from "../../../model/schema";
import type { UnitInfo } from "../../../model/unit";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { flagOption, present } from "../../../model/values";
import { isSupported } from "../../../orm/typeorm/columns/supported-types";
import { driverFor } from "../../../orm/typeorm/drivers/drivers";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain, mainTable } from "../../../orm/entities";
import { joinsSharing } from "../../shared/shared-columns";

export function databaseName(dialect: DialectId): string {
  return dialectById(dialect)!.label;
}

export function isMysqlFamily({ dialect }: UnitInfo): boolean {
  return dialect === "mysql" || dialect === "mariadb";
}

/** The columns that surely are in a table. A view has none, and nor has a MongoDB document. */
export function storedColumns(entity: Entity): ColumnProperty[] {
  const columns = entity.kind === "view" ? [] : columnsOf(entity);
  if (columns.some(({ decorator }) => decorator.name === "ObjectIdColumn")) return [];
  return columns.filter((column) => column.role !== "virtual" && isCertain(column, entity));
}

/** The type as TypeORM's metadata has it: a name, or a constructor's name. Undefined where it is not known. */
export function declaredType(column: ColumnProperty, info: UnitInfo): string | undefined {
  const { role, generation, columnType, typeIsReflected, member, options } = column;
  if (isUnknown(generation)) return undefined;
  if (generation === "uuid") return "uuid";
  if (generation === "rowid" || role === "version" || role === "tree-level") return "Number";
  if (columnType) return ifKnown(columnType.value);
  if (options.rest) return undefined;
  if (role.endsWith("-date")) return driverFor(info.dialect).timestamp.type;
  if (column.decorator.name === "PrimaryGeneratedColumn") return "Number";
  return typeIsReflected === true ? ifKnown(member.reflected) : undefined;
}

/** The type, unless TypeORM refuses it: that is one finding already. */
export function acceptedType(column: ColumnProperty, info: UnitInfo): string | undefined {
  const type = declaredType(column, info);
  if (type === undefined) return undefined;
  if (info.dialect) return isSupported(type, info.dialect, info) ? type : undefined;
  return column.columnType || /^(String|Number|Boolean|Date|Buffer|uuid|datetime)$/.test(type) ? type : undefined;
}

/** A column that is also a relation's join column gets the type of the key that it refers to. */
export function mayTakeTypeFromRelation(column: ColumnProperty, entity: Entity, unit: UnitModel): boolean {
  const joins = joinsSharing(column, entity, unit);
  // A relation that could not be read may be the one that shares the column.
  return isUnknown(joins) || joins.length > 0 || (entity.gaps.length > 0 && /.id$/i.test(column.name));
}

/** Whether sync and generated migrations write the entity's table. */
export function isManaged(entity: Entity, unit: UnitModel): boolean {
  return flagOption(unit.rootOf(entity).options, "synchronize", true) === true;
}

export function impliedColumnOf(column: ColumnProperty, entity: Entity, unit: UnitModel): ImpliedColumn | undefined {
  return mainTable(entity, unit)?.columns.find(({ origin }) => origin?.property?.path === column.path);
}

/** An option that is surely given. */
export function givenOption({ options }: ColumnProperty, key: string): Value | undefined {
  return present(options.entries.get(key));
}
