import { label, type Rule } from "../../rule";
import { ownerAndDog } from "./examples";
import { describe, ignoredOptions, moveOrRemove } from "./ignored-options";
import { placeOfOption } from "../../../model/values";
import { otherSideNote } from "./pairs";

const example = (inverse: string, owner: string): string =>
  ownerAndDog(
    [`@OneToMany(() => Dog, (dog) => dog.owner${inverse})\ndogs!: Dog[];`],
    [`@ManyToOne(() => Owner, (owner) => owner.dogs${owner})\nowner!: Owner | null;`],
  );

export const orphanActionOnWrongSide: Rule = {
  id: "orphan-action-on-wrong-side",
  summary: "`orphanedRowAction` is on the one-to-many, but TypeORM reads it from the many-to-one.",
  orm: "typeorm",
  page: {
    explanation:
      "`orphanedRowAction` says what becomes of a child that is taken out of its parent's array. TypeORM reads it from " +
      "the child's many-to-one, and by default sets the key to NULL. An option that both sides have is accepted.\n\n" +
      "The fixes move the option, or remove it.",
    wrong: example(', { orphanedRowAction: "delete" }', ""),
    right: example("", ', { orphanedRowAction: "delete" }'),
  },
  check: (entity, { unit }) =>
    ignoredOptions(entity, unit, { orphanedRowAction: "nullify" })
      .filter(({ end }) => end.relation.cardinality === "one-to-many")
      .map((ignored) => {
        const { end, owner, options } = ignored;
        const [{ value, owners }] = options;
        const canSoftDelete = owner.entity.properties.some(
          (each) => each.kind === "column" && each.role === "delete-date",
        );
        return {
          severity: "warning",
          message:
            `TypeORM ignores ${describe(ignored)} on ${label(end.relation)}. ` +
            `It asks ${label(owner.relation)}, and so uses \`"${String(owners ?? "nullify")}"\`.`,
          at: placeOfOption(end.relation, "orphanedRowAction"),
          related: otherSideNote(owner),
          fixes: moveOrRemove(ignored, value !== "soft-delete" || canSoftDelete),
        };
      }),
};
