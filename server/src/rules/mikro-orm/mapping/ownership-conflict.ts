import type { Fix } from "../../../model/finding";
import { isOwner } from "../../../orm/entities";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { inverseOption, makeInverse, makeOwner } from "../../../orm/mikro-orm/spelling/relations";
import { comesFirst, isSameRelation, type End } from "../../shared/relation-ends";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { has, throwsAtStart } from "./questions";
import { checkedEnds, kindsPair, namedEnd, pointsBack } from "./sides";

const toys = (options: string): string =>
  example(
    entity("Dog", [`@ManyToMany(() => Toy, (toy) => toy.dogs${options})\ntoys = new Collection<Toy>(this);`]),
    entity("Toy", ["@ManyToMany(() => Dog, (dog) => dog.toys)\ndogs = new Collection<Dog>(this);"]),
  );

export const ownershipConflict: Rule = {
  id: "ownership-conflict",
  orm: "mikro-orm",
  summary: "Both sides of a relation own it, or neither does.",
  page: {
    explanation:
      "One side of a one-to-one or a many-to-many has the key column or the pivot table, and the other names it " +
      "with `mappedBy`. MikroORM throws at start if both are owners, if neither is, or if a property names itself. " +
      "A decorator's second argument is `mappedBy`, unless the side says `owner: true`.\n\n" +
      "The fixes choose the owner. A side that already describes the key or the table comes first.",
    wrong: toys(""),
    right: toys(", { owner: true }"),
  },
  check: (owner, { unit }) =>
    checkedEnds(owner, unit).flatMap((end) => {
      const other = namedEnd(end, unit);
      if (!other || !kindsPair(end.relation, other.relation) || !pointsBack(end, other, unit)) return [];
      if (isSameRelation(end.relation, other.relation)) return [namesItself(end)];
      const isLeftToOther = other.names === end.relation.path && !comesFirst(end, other);
      return isOwner(end.relation) !== isOwner(other.relation) || isLeftToOther ? [] : [conflict(end, other)];
    }),
};

function namesItself({ relation }: End): RuleFinding {
  const key = inverseOption(relation);
  return {
    severity: "error",
    message: `${label(relation)} names itself as its other side. ${throwsAtStart}`,
    at: relation.inverse!.at,
    fixes: offer(`Remove ${key}`, setOptions(relation, { [key]: undefined })),
  };
}

function describesStorage({ relation }: End): boolean {
  return has(relation, "pivotTable", "pivotEntity", "joinColumn", "joinColumns", "fieldName", "deleteRule", "primary");
}

function choose(owner: End, inverse: End): Fix[] {
  // Either may be paired with a third relation, which would lose its other side.
  const isFree = (end: End, other: End): boolean => (end.names ?? other.relation.path) === other.relation.path;
  if (!isFree(owner, inverse) || !isFree(inverse, owner) || has(inverse.relation, "primary")) return [];
  return offer(
    `Make ${owner.entity.name}.${owner.relation.name} the owner`,
    isOwner(owner.relation) ? makeInverse(inverse.relation, owner.relation.path) : makeOwner(owner.relation),
  );
}

function conflict(end: End, other: End): RuleFinding {
  const [first, second] = describesStorage(other) && !describesStorage(end) ? [other, end] : [end, other];
  const [a, b] = [end, other].map(({ relation }) => label(relation));
  const says = isOwner(end.relation)
    ? `${a} and ${b} both own their relation`
    : `${a} and ${b} both have \`mappedBy\`, so neither owns their relation`;
  const fixes = [...choose(first, second), ...choose(second, first)];
  const key = inverseOption(end.relation);
  return {
    severity: "error",
    message: `${says}. ${throwsAtStart}`,
    at: end.relation.inverse!.at,
    related: [{ at: other.relation.member.nameAt, message: `${b} is the other side.` }],
    fixes: fixes.length > 0 ? fixes : offer(`Remove ${key}`, setOptions(end.relation, { [key]: undefined })),
  };
}
