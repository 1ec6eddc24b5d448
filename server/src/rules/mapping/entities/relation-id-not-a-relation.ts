import { relationsOf, type Entity } from "../../../model/entity";
import type { MemberFact } from "../../../model/facts";
import { findDecorator } from "../../../orm/typeorm/read/decorators";
import { readPath } from "../../../orm/typeorm/read/relations";
import type { UnitModel } from "../../../orm/unit-model";
import { mayHide, withChildren } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, offer, type Rule, type RuleFinding } from "../../rule";
import { rewrite } from "../../shared/rewrite";

const example = (name: string): string =>
  `import { Entity, ManyToOne, PrimaryGeneratedColumn, RelationId } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog) mother!: Dog | null;

  @RelationId((dog: Dog) => dog.${name})
  motherId!: number | null;
}
`;

export const relationIdNotARelation: Rule = {
  id: "relation-id-not-a-relation",
  summary: "`@RelationId` names something that is not a relation of the entity.",
  orm: "typeorm",
  page: {
    explanation:
      "`@RelationId` takes the relation whose key it loads. If it names a column, itself, a member of the relation " +
      "or nothing at all, the data source throws when it starts.\n\nThe fixes name a relation that is spelt alike.",
    wrong: example("motherId"),
    right: example("mother"),
  },
  check: (entity, { unit }) => entity.members.flatMap((member) => findings(member, entity, unit)),
};

function findings(member: MemberFact, entity: Entity, unit: UnitModel): RuleFinding[] {
  const decorator = findDecorator(member, "RelationId");
  const written = decorator && !decorator.condition ? readPath(decorator.args[0], decorator) : undefined;
  const path = written?.value;
  if (!decorator || !written || typeof path !== "string") return [];
  const mayHave = (owner: Entity): boolean =>
    relationsOf(owner).some((relation) => relation.path === path) || mayHide(owner, path);
  if (mayHave(entity) || withChildren(unit.rootOf(entity), unit).some(mayHave)) return [];
  const paths = relationsOf(entity).map((relation) => relation.path);
  const stems = [path, member.name].map((name) => name.replace(/[._]?ids?$/i, ""));
  const meant = [...new Set(stems.flatMap((stem) => nearest(stem, paths, String)))];
  return [
    {
      severity: "error",
      message:
        `The \`@RelationId\` of \`${member.name}\` names \`${path}\`, which is not a relation of \`${entity.name}\`. ` +
        `The data source throws when it starts.${didYouMean(meant[0])}`,
      at: written.at,
      fixes: meant.flatMap((name) => offer(`Change to ${name}`, rewrite(decorator, written, name))),
    },
  ];
}
