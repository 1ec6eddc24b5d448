import { relationsOf, type Entity } from "../../../model/entity";
import { refKey } from "../../../model/facts";
import { flagOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { isAtLeast } from "../../../orm/versions";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, targetEntity } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import type { End } from "../../shared/relation-ends";
import { canRetype, declaredType } from "./declared-type";
import { ownerAndDog } from "./examples";
import { comesFrom, keyColumns } from "../../shared/key-columns";
import { nullingEvents } from "./key-options";
import { endsWhere } from "./pairs";

export const relationNullabilityMismatch: Rule = {
  id: "relation-nullability-mismatch",
  summary: "A relation's key accepts NULL, but its type does not allow `null`.",
  orm: "typeorm",
  page: {
    explanation:
      "Unlike a column, a relation is nullable unless it says `nullable: false`. A row with no key loads with `null` " +
      "in a property whose type rules that out. Where a column property shares the key, that column decides.\n\n" +
      "It is a hint, since many applications always fill the key. Optional properties and projects without " +
      "`strictNullChecks` are exempt.\n\n" +
      "Adding `| null` changes only the type. `nullable: false` changes the schema, and from TypeORM 1.0 also loads " +
      "the relation with an INNER JOIN.",
    wrong: ownerAndDog([], ["@ManyToOne(() => Owner)\nowner!: Owner;"]),
    right: ownerAndDog([], ["@ManyToOne(() => Owner, { nullable: false })\nowner!: Owner;"]),
  },
  check(entity, { unit }) {
    if (entity.kind === "view") return [];
    return endsWhere(entity, unit, (relation) => {
      const { member, options } = relation;
      const type = hasJoinColumns(relation) && !member.optional ? declaredType(member) : undefined;
      if (!type || type.many || type.mayBeEmpty || flagOption(options, "nullable", true) !== true) return false;
      return unit.environment.compilerOf(member.at.file).strictNullChecks === true;
    }).flatMap((end) => check(end, unit));
  },
};

const longestSearch = 50;

/** TypeORM refuses to start with a cycle of required relations. */
function mayCloseCycle({ entity, target, relation }: End, unit: UnitModel): boolean {
  const seen = new Map<string, Entity>([[refKey(target.ref), target]]);
  for (const each of seen.values()) {
    const family = [each.ref, ...each.ancestors].map(refKey);
    if (family.includes(refKey(entity.ref)) || family.includes(refKey(relation.declaredIn))) return true;
    if (seen.size > longestSearch) return true;
    for (const next of relationsOf(each)) {
      const reached = flagOption(next.options, "nullable", true) === true ? undefined : targetEntity(next, unit);
      if (reached) seen.set(refKey(reached.ref), reached);
    }
  }
  return false;
}

function check(end: End, unit: UnitModel): RuleFinding[] {
  const { entity, relation } = end;
  const { member } = relation;
  const columns = keyColumns(entity, relation, unit);
  const nullable = columns.find((column) => column.nullable === true);
  if (!nullable) return [];
  const setsNull = nullingEvents(relation).length > 0;
  const canRequire =
    !setsNull &&
    entity.kind !== "child" &&
    columns.every((column) => comesFrom(column, relation)) &&
    !mayCloseCycle(end, unit);
  const effects = isAtLeast(unit.info, 1) ? "the schema and the join" : "the schema";
  return [
    {
      severity: "hint",
      message: `${label(relation)} loads as \`null\` when its key is NULL, which its type does not allow.`,
      at: member.annotation!.at,
      fixes: [
        ...(canRetype(member, declaredType(member)!)
          ? offer("Add | null to the type", [{ kind: "retype", on: member.nameAt, nullable: true }])
          : []),
        ...(canRequire
          ? offer(`Set nullable: false, which changes ${effects}`, alterOptions(relation, { nullable: false }))
          : []),
      ],
    },
  ];
}
