import type { Rule } from "../../rule";
import { ownerAndDog } from "./examples";
import { nullabilityFindings } from "./nullability";
import { certainProperties } from "./questions";

export const relationNullabilityMismatch: Rule = {
  id: "relation-nullability-mismatch",
  orm: "mikro-orm",
  summary: "A relation's key column and its type disagree about `null`.",
  page: {
    explanation:
      "The owning side of a to-one relation is required unless it says `nullable: true`. Only ts-morph takes that " +
      "from `?` or `| null`. Saving without it fails, and a nullable key loads `null` into a type that hides it.\n\n" +
      "Nothing is reported without `strictNullChecks`. The fixes change the option or the type.",
    wrong: ownerAndDog([], ["@ManyToOne(() => Owner)\nowner?: Owner;"]),
    right: ownerAndDog([], ["@ManyToOne(() => Owner, { nullable: true })\nowner?: Owner;"]),
  },
  check: (entity, { unit }) =>
    certainProperties(entity)
      .filter((property) => property.kind === "relation" && property.join)
      .flatMap((relation) => nullabilityFindings(relation, entity, unit)),
};
