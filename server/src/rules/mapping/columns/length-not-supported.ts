import { textOption, placeOfOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { setColumnType } from "../../../orm/typeorm/columns/changes";
import { normalizedType, typesWithLength } from "../../../orm/typeorm/columns/supported-types";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { acceptedType, databaseName, givenOption, mayTakeTypeFromRelation, storedColumns } from "./column-facts";
import { dogWith } from "./example";

export const lengthNotSupported: Rule = {
  id: "length-not-supported",
  summary: "A column has a `length`, but its type takes none.",
  orm: "typeorm",
  page: {
    explanation:
      "Each driver lists the types that take a `length`, and the data source throws for any other when it starts. " +
      "`text` takes one on SQLite only, and no number does.\n\nThe fixes remove the length, or keep the limit by " +
      "making a text column `varchar`.",
    wrong: dogWith('@Column({ type: "text", length: 200 })\nnotes!: string;'),
    right: dogWith('@Column({ type: "varchar", length: 200 })\nnotes!: string;'),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    const { info, environment } = unit;
    const { dialect } = info;
    if (!dialect) return [];
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const length = givenOption(column, "length");
      const type = length?.kind === "literal" && length.value ? acceptedType(column, info) : undefined;
      if (!type) return [];
      const name = normalizedType(type, info, textOption(environment.options(), "type"));
      if (typesWithLength(dialect).includes(name) || mayTakeTypeFromRelation(column, entity, unit)) return [];
      if (environment.mentions("withLengthColumnTypes")) return [];
      return [
        {
          severity: "error",
          message: `${label(column)} has a \`length\`, which \`${name}\` does not take on ${databaseName(dialect)}. The data source throws when it starts.`,
          at: placeOfOption(column, "length"),
          fixes: [
            ...(/^(tiny)?text$/.test(type)
              ? offer("Set the column type to varchar", setColumnType(column, "varchar"))
              : []),
            ...offer("Remove `length`", alterOptions(column, { length: undefined })),
          ],
        },
      ];
    });
  },
};
