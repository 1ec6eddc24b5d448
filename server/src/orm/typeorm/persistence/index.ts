import type { Entity, Property } from "../../../model/entity";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { textOf } from "../../../model/values";
import { withChildren } from "../../entities";
import type { Persistence, Storage } from "../../persistence";
import { ownClassDecorator } from "../schema/declared-columns";
import { entityColumns } from "../schema/joins";
import type { MappedColumn } from "../schema/mapped-column";
import { associationsOf } from "./associations";
import { storedColumn } from "./columns";
import { discriminatorValueOf, variantsWith, type PersistenceContext } from "./family";

export function createPersistence(context: () => PersistenceContext): Persistence {
  return {
    storageOf: (entity) => storageOf(context(), entity),
    associationsOf: (entity) => associationsOf(context(), entity),
  };
}

function storageOf(context: PersistenceContext, entity: Entity): Storage {
  const root = context.rootOf(entity);
  const { columns, discriminator } = entityColumns(context, root);
  const family = withChildren(entity, context);
  const has = (member: Entity, { path }: Property): boolean => member.properties.some((each) => each.path === path);
  const isOwn = ({ origin: { property } }: MappedColumn): boolean =>
    !property || family.some((member) => has(member, property));
  const members = family.flatMap((member) => member.members.map(({ name }) => name));
  const place = ({ origin: { property } }: MappedColumn): number =>
    property ? members.indexOf(property.embeddedIn[0]?.name ?? property.name) : members.length;
  const stored = columns.filter(({ role }) => role !== "virtual");
  const tree = ownClassDecorator(root, "Tree");
  const keepsTree = tree !== undefined && textOf(tree.args[0]) !== "adjacency-list";
  const discriminatorName = ifKnown(discriminator?.name);
  const upkeep = `TypeORM keeps the tree of ${root.name} in step, which one statement cannot.`;
  return {
    description: context.source.docOf(entity),
    columns: stored
      .filter(isOwn)
      .toSorted((a, b) => Number(b.primary === true) - Number(a.primary === true) || place(a) - place(b))
      .flatMap((column) => {
        const { property, role } = column.origin;
        const shapesTree =
          role === "implicit" || column.role === "tree-level" || property?.decorator.name === "TreeParent";
        const known = storedColumn(context, column, keepsTree && shapesTree && column !== discriminator);
        return known ? { variants: property && variantsWith(family, (member) => has(member, property)), ...known } : [];
      }),
    foreign: stored.flatMap((column) => (isOwn(column) ? [] : (ifKnown(column.name) ?? []))),
    discriminator:
      discriminatorName === undefined
        ? undefined
        : {
            column: discriminatorName,
            variants: family.map((member) => {
              const value = discriminatorValueOf(member);
              if (isUnknown(value))
                throw new Error(`The rows of ${member.name} cannot be told apart: ${value.reason}.`);
              return { value, name: member.name };
            }),
            filters: entity.kind === "child",
          },
    now: "CURRENT_TIMESTAMP",
    refusals: keepsTree ? { create: upkeep, delete: upkeep } : undefined,
  };
}
