import { relationsOf, type Embedding, type Entity, type RelationProperty } from "../../../model/entity";
import type { ClassFact } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { allEntities, basesOf, isCertain } from "../../../orm/entities";
import { findDecorator, optionsOf } from "../../../orm/mikro-orm/read/decorators";
import { targetOf } from "../../../orm/mikro-orm/read/relations";
import { decoratorFor } from "../../../orm/mikro-orm/spelling/imports";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { addDecorator } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { nearest } from "../../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { throwsAtStart } from "./questions";

const owned = (owner: string): string => example(owner, entity("Dog", ["@ManyToOne(() => Owner)\nowner!: Owner;"]));

export const entityNotRegistered: Rule = {
  id: "entity-not-registered",
  orm: "mikro-orm",
  summary: "A relation's target or a queried class is not an entity, or an embedded class is not an embeddable.",
  page: {
    explanation:
      "The class lacks `@Entity` or `@Embeddable`, or in version 6 a string names no entity of the configuration. " +
      "MikroORM throws at start. A target that is given as a class need not be listed, since MikroORM discovers " +
      "it. A query for a class that is no entity of the configuration throws too.\n\nThe fixes add the decorator, or correct the name.",
    wrong: owned(entity("Owner", [], "").trim()),
    right: owned(entity("Owner")),
  },
  check: (owner, { unit }) => [
    ...relationsOf(owner).flatMap((relation) => (isCertain(relation, owner) ? ofRelation(relation, unit) : [])),
    ...embeddingsOf(owner).flatMap((embedding) => ofEmbedding(embedding, unit)),
  ],
};

/** A class that extends a schema's own class is given to that schema by `setClass`. */
function isUndecorated(fact: ClassFact, unit: UnitModel): boolean {
  const { base } = fact;
  if (base?.kind === "unknown" || (base?.kind === "class" && !contextOf(unit).plainClass(base.ref))) return false;
  return !findDecorator(fact, "Entity") && !findDecorator(fact, "Embeddable");
}

function ofRelation(relation: RelationProperty, unit: UnitModel): RuleFinding[] {
  const target = ifKnown(unit.targetOf(relation));
  const base = { severity: "error", at: relation.target.at } as const;
  if (target?.kind === "plain-class" && isUndecorated(target.fact, unit)) {
    const { fact } = target;
    const bases = fact.abstract ? undefined : basesOf(fact, unit);
    return [
      {
        message: `${label(relation)} points at \`${fact.name}\`, which is not an entity. ${throwsAtStart}`,
        ...base,
        related: [{ at: fact.nameAt, message: `\`${fact.name}\` has no entity decorator.` }],
        fixes: offer(`Make ${fact.name} an entity`, bases && unit.spelling.makeEntity(fact, bases, relation)),
      },
    ];
  }
  // Version 7 takes no names at all, which is another rule's finding.
  if (target?.kind !== "no-such-name" || contextOf(unit).isV7 || !/^[\w$]+$/.test(target.name)) return [];
  const names = nearest(target.name, allEntities(unit), ({ name }) => name).map(({ name }) => name);
  return [
    {
      message: `${label(relation)} points at \`${target.name}\`, but no entity of the configuration has that name. ${throwsAtStart}${didYouMean(names[0])}`,
      ...base,
      fixes: names.flatMap((name) => offer(`Change to ${name}`, unit.spelling.setTargetName(relation, name))),
    },
  ];
}

/** An embedded class with nothing mapped in it leads to no property, so the members are asked too. */
function embeddingsOf({ members, properties }: Entity): Embedding[] {
  const own = members.flatMap((member) => {
    const decorator = findDecorator(member, "Embedded");
    return decorator ? [{ name: member.name, member, decorator, options: optionsOf(decorator) }] : [];
  });
  return [...own, ...new Set(properties.flatMap(({ embeddedIn }) => embeddedIn.slice(1)))];
}

function ofEmbedding(embedding: Embedding, unit: UnitModel): RuleFinding[] {
  const written = targetOf(embedding, embedding);
  const target = typeof written.value === "string" ? undefined : ifKnown(unit.targetOf({ target: written }));
  if (embedding.decorator.condition || target?.kind !== "plain-class" || !isUndecorated(target.fact, unit)) return [];
  const { name, nameAt } = target.fact;
  const decorator = decoratorFor(contextOf(unit), nameAt.file, "Embeddable");
  return [
    {
      severity: "error",
      message: `\`${embedding.name}\` embeds \`${name}\`, which is not an embeddable. ${throwsAtStart}`,
      at: written.at,
      related: [{ at: nameAt, message: `\`${name}\` has no \`@Embeddable\`.` }],
      fixes: offer(`Make ${name} an embeddable`, addDecorator(target.fact, decorator)),
    },
  ];
}
