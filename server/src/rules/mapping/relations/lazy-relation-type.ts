import { relationsOf, type RelationProperty } from "../../../model/entity";
import { isUnknown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { isCertain } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { declaredType } from "./declared-type";
import { ownerAndDog } from "./examples";

export const lazyRelationType: Rule = {
  id: "lazy-relation-type",
  summary: "A lazy relation is not typed as a promise, or one that is typed so is not lazy.",
  orm: "typeorm",
  page: {
    explanation:
      "Reading a relation with `lazy: true` gives a promise, whatever its type says.\n\n" +
      "A `Promise` type makes a relation lazy by itself, but only if the compiler emits it as `Promise`. It does not " +
      "for `Relation<Promise<T>>`, for an alias, for `Promise<T> | null` under `strictNullChecks`, or without " +
      "`emitDecoratorMetadata`. Awaiting such a property loads nothing.\n\nThe fixes make the type and the option agree.",
    wrong: ownerAndDog([], ["@ManyToOne(() => Owner, { lazy: true })\nowner!: Owner | null;"]),
    right: ownerAndDog([], ["@ManyToOne(() => Owner, { lazy: true })\nowner!: Promise<Owner | null>;"]),
  },
  check: (entity) =>
    relationsOf(entity)
      .filter((relation) => relation.member.kind === "field" && isCertain(relation, entity))
      .flatMap(check),
};

function check(relation: RelationProperty): RuleFinding[] {
  const { member, options } = relation;
  const type = declaredType(member);
  const lazy = flagOption(options, "lazy");
  if (!type || isUnknown(lazy) || lazy === type.promise) return [];
  const { at, text } = member.annotation!;
  if (lazy) {
    return [
      {
        severity: "warning",
        message: `${label(relation)} is lazy, so reading it gives a promise, but its type is not one.`,
        at,
        fixes: [
          ...(member.initializer
            ? []
            : offer("Wrap the type in Promise", [{ kind: "replace", at, code: `Promise<${text}>` }])),
          ...offer("Remove lazy", alterOptions(relation, { lazy: undefined })),
        ],
      },
    ];
  }
  // `Relation` is known to be an alias, which the compiler emits as `Object`.
  const isHidden = isUnknown(member.reflected) ? text.startsWith("Relation<") : member.reflected !== "Promise";
  // A wrapper may write metadata of its own.
  if (!isHidden || !relation.decorator.direct) return [];
  return [
    {
      severity: "warning",
      message: `${label(relation)} is typed as a promise, but that does not reach TypeORM, so it is not lazy. Awaiting it loads nothing.`,
      at,
      fixes: offer("Set lazy: true", alterOptions(relation, { lazy: true })),
    },
  ];
}
