import { flagOption, placeOfOption } from "../../../model/values";
import { isToMany } from "../../../model/entity";
import { primaryProperties } from "../../../orm/mikro-orm/schema/columns";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { endsOf } from "../../shared/relation-ends";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { kennelAndDog } from "./examples";
import { isChecked, isTable, throwsAtStart } from "./questions";

export const compositeRelationNotPersisted: Rule = {
  id: "composite-relation-not-persisted",
  orm: "mikro-orm",
  summary: "A to-one relation has `persist: false`, but its target's key is composite.",
  page: {
    explanation:
      "MikroORM throws at start, unless `discovery.checkNonPersistentCompositeProps` is off. Such a relation may " +
      "share its columns with other properties anyway.\n\nThe fix removes the option.",
    wrong: kennelAndDog(", { persist: false }"),
    right: kennelAndDog(""),
  },
  check: (entity, { unit }) =>
    (isTable(entity) ? endsOf(entity, unit) : []).flatMap(({ relation, target }): RuleFinding[] => {
      if (isToMany(relation) || flagOption(relation.options, "persist", true) !== false) return [];
      if (primaryProperties(target).length < 2 || !isChecked(unit, "checkNonPersistentCompositeProps")) return [];
      return [
        {
          severity: "error",
          message: `${label(relation)} has \`persist: false\`, but the key of \`${target.name}\` is composite. ${throwsAtStart}`,
          at: placeOfOption(relation, "persist"),
          fixes: offer("Remove persist", setOptions(relation, { persist: undefined })),
        },
      ];
    }),
};
