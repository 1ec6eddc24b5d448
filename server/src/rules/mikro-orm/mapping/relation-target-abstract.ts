import { relationsOf } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { allEntities, isCertain } from "../../../orm/entities";
import { findDecorator, optionsOf } from "../../../orm/mikro-orm/read/decorators";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { setTarget } from "../../../orm/mikro-orm/spelling/relations";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { isTable, throwsAtStart } from "./questions";

const pets = (target: string): string =>
  example(
    entity("Pet", [], "@Entity({ abstract: true })"),
    "@Entity()\nexport class Dog extends Pet {}",
    entity("Toy", [`@ManyToOne(() => ${target})\npet!: ${target};`]),
  );

export const relationTargetAbstract: Rule = {
  id: "relation-target-abstract",
  orm: "mikro-orm",
  summary: "A relation points at an abstract entity, which has no table.",
  page: {
    explanation:
      "MikroORM throws at start. An abstract entity that heads single-table or table-per-type inheritance has a " +
      "table, and is exempt.\n\nThe fixes point at an entity that extends it, or make it the root of single-table " +
      "inheritance, which moves all of its heirs into one table.",
    wrong: pets("Pet"),
    right: pets("Dog"),
  },
  check: (owner, { unit }) =>
    (isTable(owner) ? relationsOf(owner) : []).flatMap((relation): RuleFinding[] => {
      const target = isCertain(relation, owner) ? ifKnown(unit.targetOf(relation)) : undefined;
      if (target?.kind !== "plain-class") return [];
      const { fact } = target;
      const decorator = findDecorator(fact, "Entity");
      const options = decorator && optionsOf(decorator);
      if (!options || options.rest || flagOption(options, "abstract") !== true) return [];
      // A base that is an entity may head a tree, whose table this one shares.
      if (fact.base?.kind === "unknown" || (fact.base?.kind === "class" && unit.entity(fact.base.ref))) return [];
      const heirs = allEntities(unit).filter(({ ancestors }) => ancestors.some((base) => sameRef(base, fact.ref)));
      return [
        {
          severity: "error",
          message: `${label(relation)} points at \`${fact.name}\`, which is abstract and has no table. ${throwsAtStart}`,
          at: relation.target.at,
          related: [{ at: fact.nameAt, message: `\`${fact.name}\` is declared here.` }],
          fixes: [
            ...heirs
              .slice(0, 3)
              .flatMap((heir) => offer(`Point at ${heir.name}`, setTarget(contextOf(unit), relation, heir))),
            ...offer(
              `Keep every ${fact.name} in one table`,
              heirs.length > 0 ? setOptions({ decorator, options }, { discriminatorColumn: "discr" }) : undefined,
            ),
          ],
        },
      ];
    }),
};
