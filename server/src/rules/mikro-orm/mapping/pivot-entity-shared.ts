import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { refKey, sameRef, type DeclarationRef } from "../../../model/facts";
import { groupBy } from "../../../model/groups";
import { ifKnown } from "../../../model/unknown";
import { placeOfOption } from "../../../model/values";
import { isCertain, targetEntity } from "../../../orm/entities";
import { pivotEntityIn } from "../../../orm/mikro-orm/read/relations";
import { makeInverse } from "../../../orm/mikro-orm/spelling/relations";
import { label, offer, type Rule, type RuleContext, type RuleFinding } from "../../rule";
import { example } from "../example";
import { entity, keylessEntity } from "./examples";
import { throwsAtStart } from "./questions";

const toys = (options: string): string =>
  example(
    entity("Dog", ["@ManyToMany({ entity: () => Toy, pivotEntity: () => Loan })\ntoys = new Collection<Toy>(this);"]),
    entity("Toy", [`@ManyToMany({ entity: () => Dog, ${options} })\ndogs = new Collection<Dog>(this);`]),
    keylessEntity("Loan", [
      "@ManyToOne(() => Dog, { primary: true })\ndog!: Dog;",
      "@ManyToOne(() => Toy, { primary: true })\ntoy!: Toy;",
    ]),
  );

export const pivotEntityShared: Rule = {
  id: "pivot-entity-shared",
  orm: "mikro-orm",
  summary: "Two many-to-many relations have one pivot entity, and neither names the other.",
  page: {
    explanation:
      "Relations that share a `pivotEntity` must be linked by `mappedBy` or `inversedBy`. Otherwise MikroORM throws " +
      "at start.\n\nWhere they point at each other, the fix makes the second the inverse side.",
    wrong: toys("pivotEntity: () => Loan"),
    right: toys('mappedBy: "toys"'),
  },
  check: (checked, { unit, sharedEntry }) =>
    pivotUsers(checked).flatMap(({ relation, pivot }): RuleFinding[] => {
      const [first] = sharedEntry(unlinkedByPivot, pivot) ?? [];
      if (!first || (sameRef(first.owner, checked.ref) && first.path === relation.path)) return [];
      const owner = unit.entity(first.owner)!;
      const other = relationsOf(owner).find(({ path }) => path === first.path)!;
      const leadsTo = (from: RelationProperty, to: Entity): boolean => targetEntity(from, unit)?.name === to.name;
      const changes =
        leadsTo(relation, owner) && leadsTo(other, checked) ? makeInverse(relation, other.path) : undefined;
      return [
        {
          severity: "error",
          message: `${label(relation)} has the same pivot entity as ${label(other)}, but neither names the other. ${throwsAtStart}`,
          at: placeOfOption(relation, "pivotEntity"),
          related: [{ at: other.member.nameAt, message: `${label(other)} is declared here.` }],
          fixes: offer(`Make it the inverse side of ${owner.name}.${other.name}`, changes),
        },
      ];
    }),
};

interface Use {
  pivot: string;
  owner: DeclarationRef;
  path: string;
  mayBeLinked: boolean;
}

/** MikroORM compares them before it copies properties to heirs. */
function pivotUsers(owner: Entity): { relation: RelationProperty; pivot: string }[] {
  return relationsOf(owner).flatMap((relation) => {
    const pivot = sameRef(relation.declaredIn, owner.ref) ? ifKnown(pivotEntityIn(relation)?.value) : undefined;
    return pivot ? [{ relation, pivot: typeof pivot === "string" ? pivot : refKey(pivot) }] : [];
  });
}

function usesOf(owner: Entity): Use[] {
  return pivotUsers(owner).map(({ relation, pivot }) => ({
    pivot,
    owner: owner.ref,
    path: relation.path,
    mayBeLinked: relation.inverse !== undefined || !isCertain(relation, owner),
  }));
}

function unlinkedByPivot({ survey }: RuleContext): Map<string, Use[]> {
  const byPivot = groupBy(survey(usesOf), ({ pivot }) => pivot);
  return new Map([...byPivot].filter(([, uses]) => uses.length > 1 && !uses.some((use) => use.mayBeLinked)));
}
