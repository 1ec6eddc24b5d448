import type { RelationProperty } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { isUnknown } from "../../../model/unknown";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { removeDecorator } from "../../../orm/options";
import { isOwner } from "../../../orm/entities";
import { label, offer, plainName, type Rule, type RuleContext, type RuleFinding } from "../../rule";
import type { End } from "../../shared/relation-ends";
import { ownerAndDog } from "./examples";
import { comesFrom, keyColumns } from "../../shared/key-columns";
import { isConstrained } from "./key-options";
import { endsWhere, otherSideNote, partnerOf, speaksFor } from "./pairs";

const example = (second: string): string =>
  ownerAndDog(
    ["@ManyToMany(() => Dog, (dog) => dog.owners)\n@JoinTable()\ndogs!: Dog[];"],
    [`@ManyToMany(() => Owner, (owner) => owner.dogs)\n${second}owners!: Owner[];`],
  );

export const ownerOnBothSides: Rule = {
  id: "owner-on-both-sides",
  summary: "Both sides of a relation have `@JoinTable`, or both sides of a one-to-one have `@JoinColumn`.",
  orm: "typeorm",
  page: {
    explanation:
      "With `@JoinTable` on both sides, TypeORM uses one side's link table for both, and saving through the other side " +
      "writes the two ids swapped. That is so even when both name the same table.\n\n" +
      "With `@JoinColumn` on both sides of a one-to-one there are two keys, and what is saved through one side cannot " +
      "be loaded through the other. It is exempt when a side has no foreign key or joins on its own primary key.\n\n" +
      "The fixes keep one owner. With a connection, the side whose table or column the database lacks is given up first.",
    wrong: example("@JoinTable()\n"),
    right: example(""),
  },
  check: (entity, context) =>
    endsWhere(entity, context.unit, (relation) => relation.cardinality !== "many-to-one" && isOwner(relation)).flatMap(
      (end) => check(end, context),
    ),
};

function owningDecorator({ cardinality, linkTable, join }: RelationProperty): DecoratorFact {
  return (cardinality === "many-to-many" ? linkTable : join)!.decorator;
}

function check(end: End, context: RuleContext): RuleFinding[] {
  const { unit } = context;
  const { relation } = end;
  const other = partnerOf(end, unit);
  if (!other || other.names !== relation.path || !isOwner(other.relation) || !speaksFor(end, other)) return [];
  const ends = [end, other];
  if (ends.some(({ entity }) => entity.kind === "view")) return [];
  const isLinked = relation.cardinality === "many-to-many";
  if (!isLinked && !ends.every((each) => hasKeyOfItsOwn(each, context))) return [];

  const decorator = owningDecorator(relation);
  const effect = isLinked
    ? "so saving through one of them writes the two ids swapped"
    : "so there are two keys, and what is saved through one side is not seen from the other";
  return [
    {
      severity: "warning",
      message: `Both ${label(relation)} and ${label(other.relation)} have \`@${decorator.name}\`, ${effect}.`,
      at: decorator.nameAt,
      related: otherSideNote(other),
      fixes: [other, end]
        .toSorted((a, b) => Number(isAbsent(b, context)) - Number(isAbsent(a, context)))
        .flatMap(disown),
    },
  ];
}

function hasKeyOfItsOwn({ entity, relation }: End, { unit }: RuleContext): boolean {
  const columns = keyColumns(entity, relation, unit);
  const isIdentity = columns.some(({ origin }) => origin?.property?.kind === "column" && origin.property.primary);
  return isConstrained(relation) && columns.length > 0 && !isIdentity;
}

function isAbsent({ entity, relation }: End, { unit, differencesOf }: RuleContext): boolean {
  return differencesOf(unit.rootOf(entity)).some(
    (each) =>
      (each.kind === "table-missing" && comesFrom(each.implied, relation)) ||
      (each.kind === "column-missing" && comesFrom(each.column, relation)),
  );
}

function disown({ entity, relation }: End): Fix[] {
  const decorator = owningDecorator(relation);
  const isIndexed = entity.constraints.some(
    ({ properties }) => isUnknown(properties) || properties.some(({ value }) => value === relation.path),
  );
  if (isIndexed) return [];
  // The options of a key mean nothing on the side that has none.
  const keyOptions = { nullable: undefined, onDelete: undefined, onUpdate: undefined, deferrable: undefined };
  return offer(
    `Remove @${decorator.name} from ${plainName(relation)}`,
    removeDecorator(decorator),
    relation.cardinality === "one-to-one" ? alterOptions(relation, keyOptions) : [],
  );
}
