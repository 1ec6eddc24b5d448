import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { refKey, type DeclarationRef } from "../../../model/facts";
import { groupBy } from "../../../model/groups";
import { contains } from "../../../model/span";
import { hasJoinColumns, isCertain, targetEntity } from "../../../orm/entities";
import { label, offer, plainName, type Rule, type RuleContext, type RuleFinding } from "../../rule";

const example = (options: string, type: string): string =>
  `import { Entity, ManyToOne, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;

  @ManyToOne(() => Dog${options})
  mother!: ${type};
}
`;

/** A relation of `owner` that makes `from` need `to`. */
interface Need {
  from: string;
  to: string;
  owner: DeclarationRef;
  path: string;
}

export const requiredRelationCycle: Rule = {
  id: "required-relation-cycle",
  summary: "Relations with `nullable: false` lead in a circle.",
  orm: "typeorm",
  page: {
    explanation:
      "When relations that hold a key and have `nullable: false` lead back to where they start, no row could be " +
      "inserted first, and TypeORM throws `CircularRelationsError` when the data source starts. A relation from an " +
      "entity to itself counts, and so does one from a child entity to its parent.\n\n" +
      "Each fix makes one relation of the circle nullable.",
    wrong: example(", { nullable: false }", "Dog"),
    right: example("", "Dog | null"),
  },
  check: (entity, context) =>
    (context.sharedEntry(cycles, refKey(entity.ref)) ?? []).map((cycle) => finding(cycle, context)),
};

function isRequired(relation: RelationProperty): boolean {
  const nullable = relation.options.entries.get("nullable");
  return nullable?.kind === "literal" && nullable.value === false && hasJoinColumns(relation);
}

function needsOf(entity: Entity, { unit }: RuleContext): Need[] {
  if (entity.kind === "view" || entity.decorator.condition) return [];
  const root = unit.rootOf(entity);
  return relationsOf(entity).flatMap((relation) => {
    const target = isRequired(relation) && isCertain(relation, entity) ? targetEntity(relation, unit) : undefined;
    if (!target) return [];
    // A parent also has the relations that its child entities declare.
    const holders = root !== entity && contains(entity.at, relation.member.at) ? [entity, root] : [entity];
    return holders.map(({ ref }) => ({
      from: refKey(ref),
      to: refKey(target.ref),
      owner: entity.ref,
      path: relation.path,
    }));
  });
}

/** Each cycle starts with the relation that closes it, and is listed under that one's owner. Without those, none is left. */
function cycles({ survey }: RuleContext): Map<string, Need[][]> {
  const outgoing = groupBy(survey(needsOf), ({ from }) => from);
  const found = new Map<string, Need[][]>();
  const visited = new Set<string>();
  const trail: Need[] = [];
  const depths = new Map<string, number>();
  function visit(key: string): void {
    visited.add(key);
    depths.set(key, trail.length);
    for (const need of outgoing.get(key) ?? []) {
      const depth = depths.get(need.to);
      const owner = refKey(need.owner);
      if (depth !== undefined) found.set(owner, [...(found.get(owner) ?? []), [need, ...trail.slice(depth)]]);
      else if (!visited.has(need.to)) {
        trail.push(need);
        visit(need.to);
        trail.pop();
      }
    }
    depths.delete(key);
  }
  for (const key of outgoing.keys()) if (!visited.has(key)) visit(key);
  return found;
}

function finding(cycle: Need[], { unit }: RuleContext): RuleFinding {
  const links = cycle.map(({ owner, path }) => relationsOf(unit.entity(owner)!).find((each) => each.path === path)!);
  const [closing, ...others] = links as [RelationProperty, ...RelationProperty[]];
  const problem =
    others.length === 0
      ? `${label(closing)} is required and leads back to its own table`
      : `${links.map(label).join(", then ")} are all required and lead in a circle`;
  return {
    severity: "error",
    message: `${problem}, so no row could be the first. The data source throws when it starts.`,
    at: closing.member.nameAt,
    related: others.map((relation) => ({ at: relation.member.nameAt, message: `${label(relation)} is required.` })),
    fixes: links.flatMap((relation) =>
      offer(
        `Make ${plainName(relation)} nullable`,
        unit.adopter.setNullable(relation, targetEntity(relation, unit)!, true),
      ),
    ),
  };
}
