import type { SourceChange } from "../../../model/change";
import { isToMany, relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { flagOption } from "../../../model/values";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { maySkipConstructors } from "../entities/data-sources";
import { ownerAndDog } from "./examples";

const example = (field: string): string =>
  ownerAndDog(
    [`@OneToMany(() => Dog, (dog) => dog.owner)\n${field}`],
    ["@ManyToOne(() => Owner, (owner) => owner.dogs)\nowner!: Owner | null;"],
  );

export const toManyInitializer: Rule = {
  id: "to-many-initializer",
  summary: "A to-many relation starts as an array.",
  orm: "typeorm",
  page: {
    explanation:
      "An entity loaded without the relation would hold `[]`, and saving it would detach every related row. So TypeORM " +
      "makes one instance at start-up, and throws if a to-many relation holds an array, whether a field initializer " +
      "or the constructor put it there.\n\n" +
      "Relations with `persistence: false` are exempt, and so are data sources with `entitySkipConstructor`.\n\n" +
      "The fix removes the assignment. Code that pushes to the array of a new entity must then create it first.",
    wrong: example("dogs: Dog[] = [];"),
    right: example("dogs!: Dog[];"),
  },
  check: (entity, { unit }) =>
    relationsOf(entity)
      .filter((relation) => entity.kind !== "view" && isValidated(relation) && isCertain(relation, entity))
      .flatMap((relation) => check(relation, entity, unit)),
};

/** A lazy relation keeps its value elsewhere, and an embedded may not exist in a new instance. */
function isValidated(relation: RelationProperty): boolean {
  const { options, member, embeddedIn } = relation;
  const isPlain = flagOption(options, "lazy") === false && member.reflected !== "Promise" && member.kind === "field";
  return isToMany(relation) && isPlain && embeddedIn.length === 0 && flagOption(options, "persistence", true) === true;
}

function check(relation: RelationProperty, entity: Entity, unit: UnitModel): RuleFinding[] {
  const assignments = [entity.ref, ...entity.ancestors]
    .flatMap((ref) => unit.classFact(ref)?.construction.arrays ?? [])
    .filter(({ member }) => member === relation.name);
  if (!assignments[0]) return [];
  if (maySkipConstructors(unit)) return [];
  const { member } = relation;
  const changes = assignments.map(({ at }): SourceChange => ({ kind: "remove-assignment", at }));
  // Without an initializer the field needs `!`, and so a type to go with it.
  if (member.annotation) changes.push({ kind: "mark-definite", on: member.nameAt });
  return [
    {
      severity: "error",
      message: `${label(relation)} is a to-many relation that starts as an array. The data source throws when it starts.`,
      at: assignments[0].at,
      fixes: member.annotation ? offer(`Remove the initial value of ${relation.name}`, changes) : [],
    },
  ];
}
