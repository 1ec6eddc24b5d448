/** The columns that TypeORM must be given a value for. */
import { columnsOf, type ColumnProperty, type Entity } from "../../../model/entity";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { membersOf } from "../../enum-members";
import type { NeededValue } from "../../scaffolds/rows";
import { loadedAs } from "../columns/loaded-values";
import { declaredColumns } from "../schema/declared-columns";
import type { ScaffoldContext } from "./context";

function isUnique({ name }: ImpliedColumn, table: ImpliedTable): boolean {
  const keys = [table.primaryKey, ...table.uniques, ...table.indexes.filter(({ unique }) => unique)];
  return keys.some((key) => ifKnown(key?.columns)?.includes(name as string));
}

function isFilledUnasked({ role, generation, options }: ColumnProperty): boolean {
  const isInserted = flagOption(options, "insert", true) !== false && !options.entries.has("asExpression");
  // TypeORM declares the level of a tree, but never sets it.
  return (role !== "regular" && role !== "tree-level") || generation !== undefined || !isInserted;
}

export function neededValues(entity: Entity, table: ImpliedTable, context: ScaffoldContext): NeededValue[] {
  const { columns, discriminator } = declaredColumns(context, context.rootOf(entity));
  return columnsOf(entity).flatMap((property): NeededValue[] => {
    const { path, options } = property;
    if (isFilledUnasked(property) || path === discriminator?.path) return [];
    const column = table.columns.find(({ origin }) => origin?.role === "column" && origin.property?.path === path);
    const type = ifKnown(columns.find((each) => each.path === path)?.type);
    const unique = !!column && isUnique(column, table);
    if (flagOption(options, "nullable") === true || (column?.default !== undefined && !unique)) return [];
    if (!column || !type) return [{ path }];
    const slot = {
      property,
      column,
      type,
      loaded: loadedAs(type, context.info.dialect ?? "sqlite"),
      isArray: options.entries.has("array") || /^(simple-array|set)$/.test(type),
      members: options.entries.has("enum") ? (membersOf(options.entries.get("enum")) ?? []) : undefined,
      isConverted: options.entries.has("transformer"),
      isSelected: flagOption(options, "select", true) === true,
      isUnique: unique,
    };
    return [{ path, slot }];
  });
}
