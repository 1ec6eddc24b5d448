import { isOwner } from "../../../orm/entities";
import { isPrimary, primaryProperties } from "../../../orm/mikro-orm/schema/columns";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { makeInverse, makeOwner } from "../../../orm/mikro-orm/spelling/relations";
import { placeOfOption } from "../../../model/values";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { example } from "../example";
import { entity, keylessEntity } from "./examples";
import { throwsAtStart } from "./questions";
import { checkedEnds, namedEnd } from "./sides";

const passport = (ofDog: string, ofPassport: string): string =>
  example(
    entity("Dog", [`@OneToOne(() => Passport${ofDog})\npassport!: Rel<Passport>;`]),
    keylessEntity("Passport", [`@OneToOne(() => Dog, ${ofPassport}{ primary: true })\ndog!: Dog;`]),
  );

export const inverseSidePrimary: Rule = {
  id: "inverse-side-primary",
  orm: "mikro-orm",
  summary: "The inverse side of a relation is a primary key, although it has no column.",
  page: {
    explanation:
      "Only the owning side of a relation can be a key, and MikroORM throws at start.\n\nThe fixes move the " +
      "ownership of a one-to-one to this side, or take `primary` off where the entity has another key.",
    wrong: passport("", '"passport", '),
    right: passport(', "dog"', ""),
  },
  check: (checked, { unit }) =>
    checkedEnds(checked, unit).flatMap((end): RuleFinding[] => {
      const { relation } = end;
      const other = !isOwner(relation) && isPrimary(relation) === true ? namedEnd(end, unit)?.relation : undefined;
      if (!other || !isOwner(other)) return [];
      const canSwap = relation.cardinality === "one-to-one" && isPrimary(other) === false;
      const hasOtherKey = primaryProperties(checked).length > 1;
      return [
        {
          severity: "error",
          message: `${label(relation)} is a primary key, but ${label(other)} owns the relation and has its column. ${throwsAtStart}`,
          at: placeOfOption(relation, "primary"),
          related: [{ at: other.member.nameAt, message: `${label(other)} is the owner.` }],
          fixes: [
            ...(canSwap
              ? offer(
                  `Make ${checked.name}.${relation.name} the owner`,
                  makeOwner(relation),
                  makeInverse(other, relation.path),
                )
              : []),
            ...(hasOtherKey ? offer("Remove primary", setOptions(relation, { primary: undefined })) : []),
          ],
        },
      ];
    }),
};
