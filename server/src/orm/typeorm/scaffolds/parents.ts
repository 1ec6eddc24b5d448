/** The rows that must exist before one of an entity can be saved. */
import { columnsOf, type Entity, type Property } from "../../../model/entity";
import { allKnown, ifKnown, isUnknown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import type { Parent } from "../../scaffolds/rows";
import { entityColumns } from "../schema/joins";
import type { MappedColumn } from "../schema/mapped-column";
import type { ScaffoldContext } from "./context";

function isLazy({ options, member }: Property): boolean {
  return flagOption(options, "lazy") === true || member.reflected === "Promise";
}

function keyPaths(entity: Entity): string[] {
  return columnsOf(entity).flatMap(({ primary, path }) => (primary === true ? path : []));
}

function byRelations(entity: Entity, context: ScaffoldContext): Parent[] {
  const { joins, columns: all } = entityColumns(context, context.rootOf(entity));
  const isDeclared = ({ origin }: MappedColumn): boolean => origin.role === "column";
  return joins.flatMap(({ relation, resolved }): Parent[] => {
    if (!entity.properties.some(({ path }) => path === relation.path)) return [];
    const { target, columns = [], referenced = [] } = ifKnown(resolved) ?? {};
    // A key is not checked while any of its columns is null.
    const isRequired =
      flagOption(relation.options, "nullable", true) === false ||
      (columns.length > 0 && columns.every(({ nullable }) => nullable === false));
    if (!isRequired) return [];
    const copies = columns.flatMap((column, index): Parent["copies"] =>
      isDeclared(column) ? [[column.path, referenced[index]!.path]] : [],
    );
    const fillsKey = all.every(
      (column) => !column.primary || joins.some((join) => ifKnown(join.resolved)?.columns.includes(column)),
    );
    const isExclusive = relation.cardinality === "one-to-one" || fillsKey;
    // `create` takes a lazy relation's entity, and would make an empty one of a promise.
    return [{ relation, target, copies, isExclusive, needsCast: isLazy(relation) }];
  });
}

function byForeignKeys(entity: Entity, context: ScaffoldContext): Parent[] {
  return entity.constraints.flatMap(({ references, properties }): Parent[] => {
    const target = references && ifKnown(context.resolve(references.target));
    if (!target || isUnknown(properties) || isUnknown(references.properties)) return [];
    const own = ifKnown(allKnown(properties.map(({ value }) => value))) ?? [];
    const referenced = references.properties?.map(({ value }) => ifKnown(value)) ?? keyPaths(target);
    const isRequired = (path: string): boolean =>
      columnsOf(entity).some((column) => column.path === path && flagOption(column.options, "nullable") === false);
    if (!own.every(isRequired) || own.some((_, index) => referenced[index] === undefined)) return [];
    return [{ target, copies: own.map((path, index) => [path, referenced[index]!]), isExclusive: false }];
  });
}

export function parentsOf(entity: Entity, context: ScaffoldContext): Parent[] {
  return [...byRelations(entity, context), ...byForeignKeys(entity, context)];
}
