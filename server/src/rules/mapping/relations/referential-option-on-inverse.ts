import type { UnitModel } from "../../../orm/unit-model";
import { label, type Rule } from "../../rule";
import { ownerAndDog } from "./examples";
import { describe, ignoredOptions, moveOrRemove, type Ignored } from "./ignored-options";
import { placeOfOption } from "../../../model/values";
import { keyColumns } from "../../shared/key-columns";
import { isConstrained } from "./key-options";
import { otherSideNote } from "./pairs";

const example = (inverse: string, owner: string): string =>
  ownerAndDog(
    [`@OneToMany(() => Dog, (dog) => dog.owner${inverse})\ndogs!: Dog[];`],
    [`@ManyToOne(() => Owner, (owner) => owner.dogs${owner})\nowner!: Owner | null;`],
  );

const defaults = { onDelete: "NO ACTION", onUpdate: "NO ACTION", deferrable: undefined, nullable: true };

export const referentialOptionOnInverse: Rule = {
  id: "referential-option-on-inverse",
  summary: "`onDelete`, `onUpdate`, `deferrable` or `nullable` is on the side that has no key.",
  orm: "typeorm",
  page: {
    explanation:
      "These options describe the foreign key, so TypeORM reads them only on a many-to-one, or on the side of a " +
      "one-to-one that has `@JoinColumn`.\n\n" +
      "An `onDelete` that the owner lacks is a warning, since deleting a parent then violates the key. The rest are " +
      "hints. An option that the owner repeats is accepted, and so is the inverse side of a many-to-many, where it " +
      "does count.\n\nThe fixes move the option to the owner, or remove it.",
    wrong: example(', { onDelete: "CASCADE" }', ""),
    right: example("", ', { onDelete: "CASCADE" }'),
  },
  check: (entity, { unit }) =>
    ignoredOptions(entity, unit, defaults).map((ignored) => {
      const { end, owner, options } = ignored;
      const [{ key, value, owners }] = options;
      const blocks = key === "onDelete" && value !== "RESTRICT" && !owners && isConstrained(owner.relation);
      return {
        severity: blocks ? "warning" : "hint",
        message:
          `TypeORM ignores ${describe(ignored)} on ${label(end.relation)}, since ${label(owner.relation)} has the key.` +
          (blocks ? " Deleting a row that is referred to fails." : ""),
        at: placeOfOption(end.relation, key),
        related: otherSideNote(owner),
        fixes: moveOrRemove(ignored, canMove(ignored, unit)),
      };
    }),
};

/** `nullable` on this side speaks of another thing: whether a parent may be without children. */
function canMove({ owner: { entity, relation }, options }: Ignored, unit: UnitModel): boolean {
  const columns = keyColumns(entity, relation, unit);
  const acceptsNull = columns.length > 0 && columns.every(({ nullable }) => nullable === true);
  const fits = options.every(({ key, value }) => key !== "nullable" && (value !== "SET NULL" || acceptsNull));
  return fits && isConstrained(relation);
}
