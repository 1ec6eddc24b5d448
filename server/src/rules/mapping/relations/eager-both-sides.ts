import type { RelationProperty } from "../../../model/entity";
import { flagOption, placeOfOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { label, offer, plainName, type Rule } from "../../rule";
import { ownerAndDog } from "./examples";
import { bothSides, endsWhere, namedEnd, otherSideNote, speaksFor } from "./pairs";

const example = (options: string): string =>
  ownerAndDog(
    ["@OneToMany(() => Dog, (dog) => dog.owner, { eager: true })\ndogs!: Dog[];"],
    [`@ManyToOne(() => Owner, (owner) => owner.dogs${options})\nowner!: Owner | null;`],
  );

function isEager({ options }: RelationProperty): boolean {
  return flagOption(options, "eager") === true;
}

export const eagerBothSides: Rule = {
  id: "eager-both-sides",
  summary: "Both sides of a relation are eager.",
  orm: "typeorm",
  page: {
    explanation:
      "Each side would load the other without end, so TypeORM throws at start-up when an eager relation names an eager " +
      "one as its other side.\n\nThe fixes remove `eager` from one side.",
    wrong: example(", { eager: true }"),
    right: example(""),
  },
  check: (entity, { unit }) =>
    endsWhere(entity, unit, isEager).flatMap((end) => {
      const other = namedEnd(end, unit);
      if (entity.kind === "view" || !other || !isEager(other.relation) || !speaksFor(end, other)) return [];
      return {
        severity: "error",
        message: `${label(end.relation)} and its other side ${label(other.relation)} are both eager. The data source throws when it starts.`,
        at: placeOfOption(end.relation, "eager"),
        related: otherSideNote(other),
        fixes: bothSides(end, other).flatMap((relation) =>
          offer(`Remove eager from ${plainName(relation)}`, alterOptions(relation, { eager: undefined })),
        ),
      };
    }),
};
