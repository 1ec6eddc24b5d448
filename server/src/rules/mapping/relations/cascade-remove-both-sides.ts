import type { RelationProperty } from "../../../model/entity";
import { allKnown, ifKnown } from "../../../model/unknown";
import { textOf, placeOfOption } from "../../../model/values";
import type { Changes } from "../../../orm/spelling";
import { list } from "../../../orm/options";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { label, offer, plainName, type Rule } from "../../rule";
import { ownerAndDog } from "./examples";
import { bothSides, endsWhere, namedEnd, otherSideNote, speaksFor } from "./pairs";

const example = (cascade: string): string =>
  ownerAndDog(
    ["@OneToMany(() => Dog, (dog) => dog.owner, { cascade: true })\ndogs!: Dog[];"],
    [`@ManyToOne(() => Owner, (owner) => owner.dogs, { cascade: ${cascade} })\nowner!: Owner | null;`],
  );

export const cascadeRemoveBothSides: Rule = {
  id: "cascade-remove-both-sides",
  summary: "Both sides of a relation cascade removal.",
  orm: "typeorm",
  page: {
    explanation:
      'TypeORM throws at start-up when a relation and its other side both cascade `"remove"`, which `cascade: true` ' +
      "includes.\n\nThe fixes take removal out of one side. The side with the key comes first, since removing a child " +
      "should seldom remove its parent.",
    wrong: example("true"),
    right: example('["insert", "update"]'),
  },
  check: (entity, { unit }) =>
    endsWhere(entity, unit, cascadesRemoval).flatMap((end) => {
      const other = namedEnd(end, unit);
      if (entity.kind === "view" || !other || !cascadesRemoval(other.relation) || !speaksFor(end, other)) return [];
      return {
        severity: "error",
        message: `${label(end.relation)} and its other side ${label(other.relation)} both cascade removal. The data source throws when it starts.`,
        at: placeOfOption(end.relation, "cascade"),
        related: otherSideNote(other),
        fixes: bothSides(end, other).flatMap((relation) =>
          offer(`Stop ${plainName(relation)} from cascading removal`, narrow(relation)),
        ),
      };
    }),
};

function cascadesRemoval({ options }: RelationProperty): boolean {
  const cascade = options.entries.get("cascade");
  if (cascade?.kind === "array") return cascade.items.some((item) => textOf(item) === "remove");
  return cascade?.kind === "literal" && cascade.value === true;
}

function narrow(relation: RelationProperty): Changes {
  const cascade = relation.options.entries.get("cascade");
  if (cascade?.kind !== "array") return alterOptions(relation, { cascade: list(["insert", "update"]) });
  const operations = ifKnown(cascade.rest ?? allKnown(cascade.items.map(textOf)));
  const kept = operations?.flatMap((operation) => (operation && operation !== "remove" ? operation : []));
  return kept && alterOptions(relation, { cascade: kept.length > 0 ? list(kept) : undefined });
}
