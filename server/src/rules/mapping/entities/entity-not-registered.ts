import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import type { RelationTarget, UnitModel } from "../../../orm/unit-model";
import { allEntities, basesOf, isCertain } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../../rule";

export const entityNotRegistered: Rule = {
  id: "entity-not-registered",
  orm: "typeorm",
  summary: "A relation's target, or a class that is queried, is not an entity of the data source.",
  page: {
    explanation: `A relation's target has no \`@Entity\`, is left out of the data source's \`entities\`, or is a string that names no entity.
The data source throws at start. A query for such a class throws \`EntityMetadataNotFoundError\`, and is marked once a file.

Fixes: make the class an entity, correct the name, or add the entity to the list that holds the relation's owner.`,
    wrong: `import { Entity, ManyToOne, PrimaryGeneratedColumn } from "typeorm";

export class Owner {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Owner) owner!: Owner | null;
}`,
    right: `import { Entity, ManyToOne, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Owner {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Owner) owner!: Owner | null;
}`,
  },
  check: (entity, { unit }) =>
    relationsOf(entity).flatMap((relation) => {
      const target = isCertain(relation, entity) ? ifKnown(unit.targetOf(relation)) : undefined;
      return target ? findings(entity, relation, target, unit) : [];
    }),
};

function findings(owner: Entity, relation: RelationProperty, target: RelationTarget, unit: UnitModel): RuleFinding[] {
  const base = { severity: "error", at: relation.target.at } as const;
  const say = (name: string, problem: string): string =>
    `${label(relation)} points at \`${name}\`, ${problem}. The data source throws when it starts.`;
  switch (target.kind) {
    case "entity":
      return [];
    case "plain-class": {
      const { fact } = target;
      const bases = fact.abstract ? undefined : basesOf(fact, unit);
      const fixes = offer(`Make ${fact.name} an entity`, bases && unit.spelling.makeEntity(fact, bases, relation));
      const related = [{ at: fact.nameAt, message: `\`${fact.name}\` has no entity decorator.` }];
      return [{ ...base, message: say(fact.name, "which is not an entity"), related, fixes }];
    }
    case "unlisted": {
      const { name, nameAt } = target.entity;
      const related = [{ at: nameAt, message: `\`${name}\` is declared here.` }];
      const fixes = offer(`Add ${name} to the data source's entities`, unit.register(target.entity, owner));
      return [{ ...base, message: say(name, "which the data source's `entities` leaves out"), related, fixes }];
    }
    case "no-such-name": {
      const names = nearest(target.name, allEntities(unit), ({ name }) => name).map(({ name }) => name);
      const fixes = names.flatMap((name) => offer(`Change to ${name}`, unit.spelling.setTargetName(relation, name)));
      return [{ ...base, message: say(target.name, "but no entity has that name") + didYouMean(names[0]), fixes }];
    }
  }
}
