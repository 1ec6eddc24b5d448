import { columnsOf } from "../../../model/entity";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { placeOfOption } from "../../../model/values";
import { nearest } from "../../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../../rule";
import { licensed } from "./examples";
import { throwsAtStart } from "./questions";
import { targetKeysOf } from "./target-keys";

export const referencedColumnNotProperty: Rule = {
  id: "referenced-column-not-property",
  orm: "mikro-orm",
  summary: "`targetKey` names no property of the target.",
  page: {
    explanation:
      "`targetKey` takes a property's name, not a column's. MikroORM throws at start.\n\nThe fixes change to the " +
      "property that was meant, or refer to the primary key.",
    wrong: licensed(", unique: true", "licence_number"),
    right: licensed(", unique: true", "licenceNumber"),
  },
  check: (entity, { unit }) =>
    targetKeysOf(entity, unit).flatMap(({ relation, target, key, referenced }): RuleFinding[] => {
      if (referenced) return [];
      const meant = nearest(key, columnsOf(target), ({ path }) => path).map(({ path }) => path);
      return [
        {
          severity: "error",
          message: `${label(relation)} refers to \`${key}\`, which is not a property of \`${target.name}\`. ${throwsAtStart}${didYouMean(meant[0])}`,
          at: placeOfOption(relation, "targetKey"),
          fixes: [
            ...meant.flatMap((path) => offer(`Change to ${path}`, setOptions(relation, { targetKey: path }))),
            ...offer("Refer to the primary key", setOptions(relation, { targetKey: undefined })),
          ],
        },
      ];
    }),
};
