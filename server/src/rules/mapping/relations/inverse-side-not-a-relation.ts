import type { ColumnProperty, Property } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import type { Fix, Severity } from "../../../model/finding";
import { mayBeSet } from "../../../orm/options";
import { inverseStopsCascade } from "../../../orm/typeorm/spelling/relations";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain, isOwner, mayHide, withChildren } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../../rule";
import {
  comesFirst,
  endOf,
  endsBack,
  endsOf,
  kindsFit,
  leadsBack,
  nameOtherSide,
  type End,
} from "../../shared/relation-ends";

export const inverseSideNotARelation: Rule = {
  id: "inverse-side-not-a-relation",
  orm: "typeorm",
  summary: "A relation's inverse side is not a relation back to it.",
  page: {
    explanation: `The second argument of a relation does not name a relation back.

| Case | Severity | At run time |
| --- | --- | --- |
| The side without the key names a column, nothing, or the wrong kind of relation | error | Loading it throws |
| The side with \`@JoinTable\` does not name the side that names it | error | Loading the other side throws |
| A callback reads through a property that is not there (\`dog.box.toys\`) | error | The data source throws at start |
| The side without the key names a relation to another entity | warning | It joins on the wrong key |
| Any other wrong name on the owning side | hint | It still loads |

A path into an embedded with no mapped properties is accepted, since frameworks fill those at run time.

Fixes: name the matching relation, or create it on the target.`,
    wrong: `import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @OneToMany(() => Toy, (toy) => toy.dogId) toys!: Toy[];
}

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @Column() dogId!: number;
  @ManyToOne(() => Dog, (dog) => dog.toys, { nullable: false }) dog!: Dog;
}`,
    right: `import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @OneToMany(() => Toy, (toy) => toy.dog) toys!: Toy[];
}

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @Column() dogId!: number;
  @ManyToOne(() => Dog, (dog) => dog.toys, { nullable: false }) dog!: Dog;
}`,
  },
  check: (entity, { unit }) =>
    endsOf(entity, unit).flatMap((end) => {
      const mistake = mistakeIn(end, unit);
      return mistake ? [finding(end, mistake, unit)] : [];
    }),
};

interface Mistake {
  /** Follows the relation's name. */
  clause: string;
  /** What was named instead. */
  named?: Property;
  /** Set when the ORM can join through what was named. */
  joins?: boolean;
  /** The other side of a many-to-many, which finds its link table only if the owner names it. */
  stranded?: End;
}

function mistakeIn(end: End, unit: UnitModel): Mistake | undefined {
  const { relation, target, names } = end;
  const stranded = strandedBy(end, unit);
  if (!relation.inverse) {
    const claimed =
      !isOwner(relation) &&
      relation.cardinality !== "one-to-many" &&
      endsBack(end, unit).some(
        (other) =>
          other.names === relation.path &&
          isOwner(other.relation) &&
          other.relation.cardinality === relation.cardinality,
      );
    return claimed || stranded ? { clause: "does not name its other side", stranded } : undefined;
  }
  if (names === undefined) return { clause: "has a callback for its other side that returns nothing", stranded };

  const clause = (problem: string): string => `names \`${target.name}.${names}\` as its other side, but ${problem}`;
  const named = target.properties.find(({ path }) => path === names);
  if (!named) {
    const family = withChildren(target, unit);
    if (family.some((entity) => mayHide(entity, names) || entity.properties.some(({ path }) => path === names)))
      return undefined;
    const exists = target.members.some(({ name }) => name === names);
    return { clause: clause(exists ? "that is not a relation" : "there is no such relation"), stranded };
  }
  if (!isCertain(named, target)) return undefined;
  if (named.kind === "column") return { clause: clause("that is a column"), named, stranded };

  // A relation whose own target is broken or unknown cannot be judged.
  const other = endOf(target, named, unit);
  if (!other) return undefined;
  if (!kindsFit(relation, named))
    return isReportedBy(other, end) ? undefined : { clause: clause(`that is a ${named.cardinality}`), named, stranded };
  if (end.entity.kind !== "view" && !leadsBack(end, other, unit)) {
    const joins = isOwner(named) && named.cardinality !== "many-to-many";
    return { clause: clause(`that leads to \`${other.target.name}\``), named, joins, stranded };
  }
  if (stranded) return { clause: clause(`${label(stranded.relation)} is`), named, stranded };
  const rival =
    named.linkTable && !isOwner(relation) && other.names !== relation.path ? pairedWith(other, unit) : undefined;
  return rival && { clause: clause(`that is paired with ${label(rival.relation)}`), named };
}

/** The ends that name this one and have no key or link table of their own. */
function dependents(owner: End, unit: UnitModel): End[] {
  return endsBack(owner, unit).filter((other) => other.names === owner.relation.path && !isOwner(other.relation));
}

function pairedWith(owner: End, unit: UnitModel): End | undefined {
  return dependents(owner, unit).find(({ relation }) => relation.path === owner.names);
}

function strandedBy(end: End, unit: UnitModel): End | undefined {
  if (end.relation.cardinality !== "many-to-many" || !isOwner(end.relation) || pairedWith(end, unit)) return undefined;
  return dependents(end, unit)[0];
}

/** Two ends of clashing kinds that name each other are one mistake, reported where loading fails. */
function isReportedBy(other: End, end: End): boolean {
  if (other.names !== end.relation.path || !sameRef(other.target.ref, end.entity.ref)) return false;
  return isOwner(end.relation) === isOwner(other.relation) ? !comesFirst(end, other) : isOwner(end.relation);
}

/** A callback runs at start-up, and throws if it reads a member of something that is not there. */
function throwsAtStart({ relation, target, names = "" }: End): boolean {
  const [first, second] = names.split(".");
  const isMapped = target.properties.some(({ path }) => path.split(".")[0] === first);
  return second !== undefined && !isMapped && relation.decorator.args[1]?.kind === "function";
}

function outcome(end: End, { joins, stranded }: Mistake): [Severity, string] {
  const { relation } = end;
  if (throwsAtStart(end)) return ["error", "The data source throws when it starts."];
  if (stranded) return ["error", `Loading ${label(stranded.relation)} throws.`];
  if (isOwner(relation)) return ["hint", `\`${relation.name}\` still loads, as it does not need its other side.`];
  if (joins) return ["warning", `Loading \`${relation.name}\` joins on the wrong key.`];
  return ["error", `Loading \`${relation.name}\` throws.`];
}

/** Relations back that are not spoken for, the likeliest first. */
function candidates(end: End, unit: UnitModel): End[] {
  const back = endsBack(end, unit).filter(
    (other) => other.relation.path !== end.names && !(isOwner(other.relation) && isOwner(end.relation)),
  );
  const claiming = back.filter((other) => other.names === end.relation.path);
  if (claiming.length > 0) return claiming;
  const free = back.filter(
    (other) => !end.entity.properties.some(({ kind, path }) => kind === "relation" && path === other.names),
  );
  return [...new Set([...nearest(end.names ?? "", free, (other) => other.relation.path), ...free])];
}

function pointAt(end: End, other: End, unit: UnitModel): Fix[] {
  const hasOwner = isOwner(end.relation) || isOwner(other.relation);
  // Both sides of a many-to-many must name each other; and a pair with no owner would only fail in another way.
  const rest = [
    ...(end.relation.cardinality === "many-to-many" || !hasOwner ? [nameOtherSide(other, end, unit)] : []),
    ...(hasOwner ? [] : [unit.spelling.makeOwner(end.relation)]),
  ];
  const title = `${end.relation.inverse ? "Change" : "Set the other side"} to ${end.target.name}.${other.relation.path}`;
  const fixes = offer(
    hasOwner ? title : `${title}, and make this side the owner`,
    nameOtherSide(end, other, unit),
    ...rest,
  );
  const safe = hasOwner && other.names === end.relation.path && !mayChangeLinkKey(end, other, unit);
  return fixes.map((fix) => ({ ...fix, safe }));
}

/** A link table's second key follows the other side once its owner names that. */
function mayChangeLinkKey(owner: End, { relation }: End, { info }: UnitModel): boolean {
  if (!owner.relation.linkTable) return false;
  const hasRules = ["onDelete", "onUpdate", "deferrable"].some((key) => mayBeSet(relation, key));
  return hasRules || mayBeSet(owner.relation, "deferrable") || inverseStopsCascade(info);
}

function create(end: End, { named }: Mistake, unit: UnitModel): Fix[] {
  const { relation, entity, target, names } = end;
  const holdsKey = !isOwner(relation) && relation.cardinality !== "many-to-many";
  const keyColumn: ColumnProperty | undefined =
    holdsKey && named?.kind === "column" && /.(Id|_id)$/.test(named.path) ? named : undefined;
  const name = keyColumn ? keyColumn.path.replace(/(Id|_id)$/, "") : names;
  if (!name || name.includes(".") || target.kind === "view" || target.members.some((member) => member.name === name))
    return [];
  // A relation that several entities inherit has no one class for its other side to point at.
  if (!sameRef(relation.declaredIn, entity.ref)) return [];
  return offer(
    `Create ${target.name}.${name}`,
    unit.spelling.addInverse({ of: relation, owner: entity, target, name, keyColumn }),
    name === names ? [] : unit.spelling.setInverse(relation, target, name),
  );
}

function finding(end: End, mistake: Mistake, unit: UnitModel): RuleFinding {
  const { relation, target } = end;
  const [severity, effect] = outcome(end, mistake);
  const meant = candidates(end, unit);
  const shown = mistake.named ?? mistake.stranded?.relation ?? meant[0]?.relation;
  const claimed = meant.some((other) => other.names === relation.path);
  return {
    severity,
    message: `${label(relation)} ${mistake.clause}. ${effect}${didYouMean(meant[0] && `${target.name}.${meant[0].relation.path}`)}`,
    at: relation.inverse?.at ?? relation.decorator.nameAt,
    related: shown ? [{ at: shown.member.nameAt, message: `${label(shown)} is declared here.` }] : [],
    fixes: [...meant.flatMap((other) => pointAt(end, other, unit)), ...(claimed ? [] : create(end, mistake, unit))],
  };
}
