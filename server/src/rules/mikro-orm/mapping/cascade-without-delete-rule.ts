import { ifKnown } from "../../../model/unknown";
import { mainTable } from "../../../orm/entities";
import { cascadesOf } from "../../../orm/mikro-orm/read/options";
import { setting } from "../../../orm/mikro-orm/schema/context";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { placeOfOption } from "../../../model/values";
import { comesFrom } from "../../shared/key-columns";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { certainProperties, has } from "./questions";

const owned = (options: string): string =>
  ownerAndDog([], [`@ManyToOne(() => Owner, { cascade: [Cascade.ALL]${options} })\nowner!: Owner;`]);

export const cascadeWithoutDeleteRule: Rule = {
  id: "cascade-without-delete-rule",
  orm: "mikro-orm",
  summary: "A relation cascades removal, which in version 7 no longer gives its foreign key a rule.",
  page: {
    explanation:
      "Version 6 made `ON DELETE CASCADE` of `Cascade.REMOVE` or `Cascade.ALL` on an owning side. In version 7 " +
      "`cascade` is only about the entity manager, so the first migration after an upgrade drops that rule.\n\n" +
      "It is a hint, and quiet once the relation has a `deleteRule` or the configuration a `defaultDeleteRule`. The " +
      "fixes state the old rule or the present one.",
    wrong: owned(""),
    right: owned(', deleteRule: "cascade"'),
  },
  check(entity, { unit }) {
    const context = contextOf(unit);
    if (!context.isV7 || setting(context, "schemaGenerator", "defaultDeleteRule")) return [];
    return certainProperties(entity).flatMap((relation): RuleFinding[] => {
      if (relation.kind !== "relation" || !relation.join || has(relation, "deleteRule")) return [];
      if (!ifKnown(cascadesOf(relation.options))?.some((each) => each === "remove" || each === "all")) return [];
      const rule = ifKnown(mainTable(entity, unit)?.foreignKeys.find((key) => comesFrom(key, relation))?.onDelete);
      if (rule === undefined || rule === "CASCADE") return [];
      return [
        {
          severity: "hint",
          message: `${label(relation)} cascades removal but has no \`deleteRule\`. Its foreign key is ON DELETE ${rule}, where version 6 made it CASCADE.`,
          at: placeOfOption(relation, "cascade"),
          fixes: ["cascade", rule.toLowerCase()].flatMap((deleteRule) =>
            offer(`Set deleteRule to ${deleteRule}`, setOptions(relation, { deleteRule })),
          ),
        },
      ];
    });
  },
};
