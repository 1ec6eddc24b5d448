import { letters } from "../../../diff/names";
import type { Constraint, Entity, Property, Written } from "../../../model/entity";
import { spanKey } from "../../../model/span";
import { ifKnown, isUnknown } from "../../../model/unknown";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, mainTable, mayHide, withChildren } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, offer, type Rule, type RuleFinding } from "../../rule";

export const indexUnknownProperty: Rule = {
  id: "index-unknown-property",
  orm: "typeorm",
  summary: "An index or unique constraint lists something that is not a column or an owning relation.",
  page: {
    explanation: `\`@Index\` or \`@Unique\` lists a typo, a database column name, or a relation with no column in the table. The data source
throws at start. An index with \`synchronize: false\` is exempt.

Fixes: change to the property that was meant. When there is none, remove the decorator.`,
    wrong: `import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";

@Entity()
@Index(["born_on"])
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ name: "born_on" }) bornOn!: Date;
}`,
    right: `import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";

@Entity()
@Index(["bornOn"])
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ name: "born_on" }) bornOn!: Date;
}`,
  },
  check: (entity, { unit }) =>
    entity.constraints
      .filter((constraint) => isBuilt(constraint) && !isCheckedOnRoot(constraint, entity, unit))
      .flatMap((constraint) =>
        (ifKnown(constraint.properties) ?? []).flatMap((item) => {
          const path = ifKnown(item.value)?.trim();
          return path === undefined || mayResolve(path, entity, unit)
            ? []
            : [finding(constraint, item, path, entity, unit)];
        }),
      ),
};

function isBuilt({ kind, doubt, decorator, options }: Constraint): boolean {
  if (doubt || decorator.condition) return false;
  if (kind !== "index") return kind === "unique";
  const synchronize = options.entries.get("synchronize");
  return synchronize ? synchronize.kind === "literal" && synchronize.value !== false : !options.rest;
}

function isCheckedOnRoot({ decorator }: Constraint, entity: Entity, unit: UnitModel): boolean {
  if (entity.kind !== "child") return false;
  return unit.rootOf(entity).constraints.some((other) => spanKey(other.decorator.at) === spanKey(decorator.at));
}

function resolvesTo(path: string, property: Property): boolean {
  if (property.kind === "column") return property.path === path;
  // A relation is looked up by its bare name, even in an embedded; a join column by the path to what it refers to.
  const named = property.name === path || path.startsWith(`${property.path}.`);
  return named && (hasJoinColumns(property) || property.doubt !== undefined);
}

function mayResolve(path: string, entity: Entity, unit: UnitModel): boolean {
  const has = (owner: Entity): boolean =>
    owner.properties.some((property) => resolvesTo(path, property)) || mayHide(owner, path);
  if (has(entity) || withChildren(entity, unit).some(has)) return true;
  // Trees and inheritance add columns of their own.
  const table = mainTable(entity, unit);
  const implicit = table?.columns.filter(({ origin }) => origin?.role === "implicit") ?? [];
  if (entity.classDecorators.some(({ name }) => name === "Tree") && /^(mpath|nsleft|nsright)$/.test(path)) return true;
  return implicit.some(({ name }) => isUnknown(name) || letters(name) === letters(path));
}

function diagnose(path: string, entity: Entity, byColumn: Property | undefined): string {
  const named = entity.properties.find((property) => property.path === path);
  if (named?.kind === "relation")
    return hasJoinColumns(named)
      ? "a relation in an embedded, which TypeORM cannot index"
      : "a relation with no column in this table";
  if (byColumn) return "which is the name of a column, not of a property";
  if (entity.properties.some((property) => property.path.startsWith(`${path}.`))) return "which is a whole embedded";
  return entity.members.some(({ name }) => name === path)
    ? "which is not mapped"
    : `which is not a property of \`${entity.name}\``;
}

function finding(
  constraint: Constraint,
  item: Written<string>,
  path: string,
  entity: Entity,
  unit: UnitModel,
): RuleFinding {
  const listed = ifKnown(constraint.properties)?.map(({ value }) => value) ?? [];
  const usable = entity.properties.filter(
    (property) => resolvesTo(property.path, property) && !listed.includes(property.path),
  );
  const column = mainTable(entity, unit)?.columns.find(({ name }) => name === path);
  const byColumn = usable.find((property) => property.path === column?.origin?.property?.path);
  const meant = constraint.onProperty ? [] : byColumn ? [byColumn] : nearest(path, usable, (property) => property.path);
  const what = constraint.kind === "index" ? "index" : "unique constraint";
  return {
    severity: "error",
    message:
      `The ${what} lists \`${path}\`, ${diagnose(path, entity, byColumn)}. The data source throws when it starts.` +
      didYouMean(meant[0]?.path),
    at: item.at,
    fixes: [
      ...meant.flatMap(({ path }) =>
        offer(`Change to ${path}`, unit.spelling.setConstraintProperty(constraint, item, path)),
      ),
      ...(meant.length === 0 ? offer(`Remove the ${what}`, unit.spelling.removeConstraint(constraint)) : []),
    ],
  };
}
