import pluralize from "pluralize";
import { sameRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { lowerFirst } from "../../../orm/code-names";
import { isOwner, mayHide, withChildren } from "../../../orm/entities";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { opposite } from "../../../orm/relations";
import { inverseOption } from "../../../orm/mikro-orm/spelling/relations";
import type { UnitModel } from "../../../orm/unit-model";
import { comesFirst, endsOf, isSameRelation, type End } from "../../shared/relation-ends";
import { nearest } from "../../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { throwsAtStart } from "./questions";
import { checkedEnds, kindsPair, namedEnd, pointsBack } from "./sides";

const dogs = (mappedBy: string): string =>
  ownerAndDog(
    [`@OneToMany(() => Dog, (dog) => dog.${mappedBy})\ndogs = new Collection<Dog>(this);`],
    ["@ManyToOne(() => Owner)\nowner!: Owner;"],
  );

export const mappedByInvalid: Rule = {
  id: "mapped-by-invalid",
  orm: "mikro-orm",
  summary: "`mappedBy` or `inversedBy` is missing, or names something other than the relation's other side.",
  page: {
    explanation:
      "A one-to-many must name the many-to-one that holds its key. Any `mappedBy` or `inversedBy` must name a " +
      "relation of the target that has the matching kind and points back. Otherwise MikroORM throws at start.\n\n" +
      "The fixes name the real other side, create it, or let an owner go without one.",
    wrong: dogs("id"),
    right: dogs("owner"),
  },
  check: (entity, { unit }) =>
    checkedEnds(entity, unit).flatMap((end) => {
      const mistake = mistakeOf(end, unit);
      return mistake ? [finding(end, mistake, unit)] : [];
    }),
};

interface Mistake {
  says: string;
  related?: RuleFinding["related"];
}

function mistakeOf(end: End, unit: UnitModel): Mistake | undefined {
  const { relation, target, names } = end;
  if (!names) {
    if (relation.inverse) return { says: `has a \`${inverseOption(relation)}\` that returns no property` };
    return relation.cardinality === "one-to-many" ? { says: "is a one-to-many with no `mappedBy`" } : undefined;
  }
  const holders = withChildren(target, unit);
  const properties = holders.flatMap((holder) => holder.properties);
  // A relation in an embeddable goes by a name that is made of its prefix.
  const mayBeEmbedded = properties.some(({ name, embeddedIn }) => embeddedIn.length > 0 && names.endsWith(`_${name}`));
  if (mayBeEmbedded || holders.some((holder) => mayHide(holder, names))) return undefined;
  const named = properties.find(({ path }) => path === names);
  const naming = `names \`${target.name}.${names}\` as its other side, but`;
  if (!named) {
    const isMember = target.members.some(({ name }) => name === names);
    return { says: `${naming} ${isMember ? "that is not a relation" : "there is no such property"}` };
  }
  const related = [{ at: named.member.nameAt, message: `${label(named)} is declared here.` }];
  if (named.kind === "column") return named.doubt ? undefined : { says: `${naming} that is not a relation`, related };
  const other = namedEnd(end, unit);
  if (!other) return undefined;
  if (!pointsBack(end, other, unit)) return { says: `${naming} that points at \`${other.target.name}\``, related };
  if (kindsPair(relation, other.relation) || isLeftToOther(end, other)) return undefined;
  return {
    says: `${naming} that is a ${other.relation.cardinality}, not a ${opposite[relation.cardinality]}`,
    related,
  };
}

/** MikroORM compares kinds from the inverse side. Two ends that name each other share one mistake. */
function isLeftToOther(end: End, other: End): boolean {
  if (isOwner(end.relation) !== isOwner(other.relation)) return isOwner(end.relation);
  return other.names === end.relation.path && !comesFirst(end, other);
}

/** The target's relations that could be the other side, and are not that of a third. */
function candidates(end: End, unit: UnitModel): string[] {
  const { relation, target, names } = end;
  const paths = endsOf(target, unit)
    .filter((other) => kindsPair(relation, other.relation) && isOwner(relation) !== isOwner(other.relation))
    .filter((other) => !isSameRelation(relation, other.relation) && pointsBack(end, other, unit))
    .filter((other) => other.relation.embeddedIn.length === 0 && (other.names ?? relation.path) === relation.path)
    .map((other) => other.relation.path);
  return [...new Set([...nearest(names ?? relation.name, paths, String), ...paths])];
}

function create(end: End, unit: UnitModel): Fix[] {
  const { relation, entity, target, names } = end;
  const named = target.properties.find(({ path }) => path === names);
  const holdsKey = !isOwner(relation) && relation.cardinality !== "many-to-many";
  const keyColumn = holdsKey && named?.kind === "column" && /.(Id|_id)$/.test(named.path) ? named : undefined;
  const usual = lowerFirst(entity.name);
  const name =
    keyColumn?.path.replace(/(Id|_id)$/, "") ??
    ((!named && names) || undefined) ??
    (relation.cardinality.startsWith("many") ? pluralize(usual) : usual);
  const isTaken = name.includes(".") || target.members.some((member) => member.name === name);
  // A relation that several entities inherit has no one class for its other side to point at.
  if (isTaken || target.kind === "view" || !sameRef(relation.declaredIn, entity.ref)) return [];
  return offer(
    `Create ${target.name}.${name}`,
    unit.spelling.addInverse({ of: relation, owner: entity, target, name, keyColumn }),
    name === names ? [] : unit.spelling.setInverse(relation, target, name),
  );
}

function finding(end: End, { says, related }: Mistake, unit: UnitModel): RuleFinding {
  const { relation, target } = end;
  const paths = candidates(end, unit);
  const key = inverseOption(relation);
  return {
    severity: "error",
    message: `${label(relation)} ${says}. ${throwsAtStart}${didYouMean(paths[0] && `${target.name}.${paths[0]}`)}`,
    at: relation.inverse?.at ?? relation.decorator.nameAt,
    related: related ?? [],
    fixes: [
      ...paths.flatMap((path) =>
        offer(`Point at ${target.name}.${path}`, unit.spelling.setInverse(relation, target, path)),
      ),
      ...(paths.length === 0 ? create(end, unit) : []),
      ...(isOwner(relation) ? offer(`Remove ${key}`, setOptions(relation, { [key]: undefined })) : []),
    ],
  };
}
