/** PostgreSQL's enum types, and the tables that use each. */
import type { ColumnProperty, Entity } from "../../../model/entity";
import { groupBy } from "../../../model/groups";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { defaultEnumName } from "../../../orm/typeorm/naming/strings";
import type { UnitModel } from "../../../orm/unit-model";
import { allEntities, mainTable } from "../../../orm/entities";
import type { RuleContext } from "../../rule";
import { acceptedType, givenOption, impliedColumnOf, isManaged, storedColumns } from "./column-facts";

export interface EnumUse {
  /** The type's schema and name. */
  key: string;
  name: string;
  values: string[];
  table: string;
  column: string;
  hasDefaultName: boolean;
}

function useOf(table: ImpliedTable, column: ImpliedColumn): EnumUse | undefined {
  const type = ifKnown(column.enum);
  const [tableName, columnName] = [ifKnown(table.name), ifKnown(column.name)];
  // A join column takes its enum from the key that it refers to.
  if (!type?.name || !tableName || !columnName || column.origin?.role !== "column") return undefined;
  return {
    key: `${type.schema ?? ""}.${type.name}`,
    name: type.name,
    values: type.values,
    table: tableName,
    column: columnName,
    hasDefaultName: type.name === defaultEnumName(tableName, columnName),
  };
}

/** The entity's columns that name their enum type. */
export function namedEnums(entity: Entity, unit: UnitModel): { column: ColumnProperty; use: EnumUse }[] {
  if (unit.info.dialect !== "postgres") return [];
  return storedColumns(entity).flatMap((column) => {
    if (!givenOption(column, "enumName") || !acceptedType(column, unit.info) || !isManaged(entity, unit)) return [];
    const table = mainTable(entity, unit);
    const implied = impliedColumnOf(column, entity, unit);
    const use = table && implied && useOf(table, implied);
    return use ? [{ column, use }] : [];
  });
}

/** For `context.shared`. The use that has the type's name by default comes first, and the others by table. */
export function enumUses({ unit }: RuleContext): Map<string, EnumUse[]> {
  const uses = allEntities(unit)
    .flatMap((entity) => unit.tablesOf(entity).filter(({ managed }) => managed === true))
    .flatMap((table) => table.columns.flatMap((column) => useOf(table, column) ?? []))
    .sort((a, b) => Number(b.hasDefaultName) - Number(a.hasDefaultName) || (a.table < b.table ? -1 : 1));
  return groupBy(uses, ({ key }) => key);
}
