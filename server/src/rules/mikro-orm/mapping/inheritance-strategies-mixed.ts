import { hasTablePerType } from "../../../orm/mikro-orm/read/options";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { placeOfOption } from "../../../model/values";
import { offer, type Rule } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { has, throwsAtStart } from "./questions";

const pets = (options: string): string =>
  example(entity("Pet", [], `@Entity({ inheritance: "tpt"${options} })`), "@Entity()\nexport class Dog extends Pet {}");

export const inheritanceStrategiesMixed: Rule = {
  id: "inheritance-strategies-mixed",
  orm: "mikro-orm",
  summary: "An entity asks for both single-table and table-per-type inheritance.",
  page: {
    explanation:
      '`discriminatorColumn` keeps a tree in one table, and `inheritance: "tpt"` gives each type its own. With both ' +
      "on its root, MikroORM throws at start.\n\nThe fixes keep one of the two.",
    wrong: pets(', discriminatorColumn: "kind"'),
    right: pets(""),
  },
  check(root, { unit }) {
    const isMixed = root.kind === "table" && hasTablePerType(root.options) && has(root, "discriminatorColumn");
    if (!isMixed || !contextOf(unit).isV7) return [];
    const discriminator = {
      discriminatorColumn: undefined,
      discriminatorMap: undefined,
      discriminatorValue: undefined,
    };
    return [
      {
        severity: "error",
        message: `\`${root.name}\` has both a discriminator and a table for each type. ${throwsAtStart}`,
        at: placeOfOption(root, "inheritance"),
        fixes: [
          ...offer("Keep a table for each type", setOptions(root, discriminator)),
          ...offer("Keep a single table", setOptions(root, { inheritance: undefined })),
        ],
      },
    ];
  },
};
