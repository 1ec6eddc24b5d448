import { columnsOf, relationsOf, type Constraint, type Entity, type Written } from "../../../model/entity";
import { allKnown, ifKnown, isUnknown } from "../../../model/unknown";
import type { RelationTarget, UnitModel } from "../../../orm/unit-model";
import { allEntities, hasJoinColumns, mainTable, mayHide } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, offer, type Rule, type RuleFinding } from "../../rule";
import { rewrite } from "../../shared/rewrite";

const example = (name: string): string =>
  `import { Column, Entity, ForeignKey, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
@ForeignKey(() => Dog, ["${name}"], ["id"])
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @Column() dogId!: number;
}
`;

const throws = "The data source throws when it starts.";

export const foreignKeyUnresolved: Rule = {
  id: "foreign-key-unresolved",
  summary: "`@ForeignKey` names an entity or a column that does not exist.",
  orm: "typeorm",
  page: {
    explanation:
      "The target of a `@ForeignKey` must be an entity of the data source, and the columns on both sides must " +
      "exist, by their property or their column name. Otherwise the data source throws when it starts.\n\n" +
      "The fixes write a name that is spelt alike, list the entity, or remove the foreign key.",
    wrong: example("dog_id"),
    right: example("dogId"),
  },
  check: (entity, { unit }) =>
    entity.constraints.flatMap((key) => {
      if (!key.references || key.doubt) return [];
      const target = ifKnown(unit.targetOf(key.references));
      if (target && target.kind !== "entity") return [targetFinding(key, target, entity, unit)];
      return [
        ...columnFindings(key, ifKnown(key.properties), entity, unit),
        ...(target ? columnFindings(key, ifKnown(key.references.properties), target.entity, unit) : []),
      ];
    }),
};

function targetFinding(key: Constraint, target: RelationTarget, owner: Entity, unit: UnitModel): RuleFinding {
  const written = key.references!.target;
  const report = (name: string, problem: string, fixes: RuleFinding["fixes"]): RuleFinding => ({
    severity: "error",
    message: `The foreign key points at \`${name}\`, ${problem}. ${throws}`,
    at: written.at,
    fixes: fixes.length > 0 ? fixes : offer("Remove the foreign key", unit.spelling.removeConstraint(key)),
  });
  if (target.kind === "plain-class") return report(target.fact.name, "which is not an entity", []);
  if (target.kind === "no-such-name") {
    const meant = nearest(target.name, allEntities(unit), ({ name }) => name);
    const fixes = meant.flatMap(({ name }) => offer(`Change to ${name}`, rewrite(key.decorator, written, name)));
    return report(target.name, "but no entity has that name", fixes);
  }
  const { name } = target.entity;
  const fixes = offer(`Add ${name} to the data source's entities`, unit.register(target.entity, owner));
  return report(name, "which the data source's `entities` leaves out", fixes);
}

/** A join column goes by its relation's name. */
function propertyNames(entity: Entity): string[] {
  return [...columnsOf(entity), ...relationsOf(entity).filter(hasJoinColumns)].map(({ name }) => name);
}

function columnFindings(
  key: Constraint,
  items: Written<string>[] | undefined,
  holder: Entity,
  unit: UnitModel,
): RuleFinding[] {
  const table = items?.length ? mainTable(holder, unit) : undefined;
  if (!items || !table || table.gaps?.length) return [];
  const columns = allKnown(table.columns.map(({ name }) => name));
  if (isUnknown(columns)) return [];
  const properties = propertyNames(holder);
  const known = [...properties, ...columns, ...table.columns.map(({ origin }) => origin?.property?.name)];
  return items.flatMap((item): RuleFinding[] => {
    const name = ifKnown(item.value);
    if (!name || known.includes(name) || mayHide(holder, name)) return [];
    const isOwnProperty = key.onProperty && items === key.properties;
    const unused = properties.filter((property) => !items.some(({ value }) => value === property));
    const meant = isOwnProperty ? [] : nearest(name, unused, String);
    return [
      {
        severity: "error",
        message: `The foreign key names \`${name}\`, which is no column of \`${holder.name}\`. ${throws}${didYouMean(meant[0])}`,
        at: item.at,
        subject: name,
        fixes:
          meant.length > 0
            ? meant.flatMap((each) => offer(`Change to ${each}`, rewrite(key.decorator, item, each)))
            : offer("Remove the foreign key", unit.spelling.removeConstraint(key)),
      },
    ];
  });
}
