import { textOption, placeOfOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { storedColumns } from "./column-facts";
import { dogWith } from "./example";

export const computedColumnNotStored: Rule = {
  id: "computed-column-not-stored",
  summary: "A computed column on PostgreSQL is not `STORED`.",
  orm: "typeorm",
  page: {
    explanation:
      "A column with `asExpression` is `VIRTUAL` unless it says otherwise. TypeORM supports only `STORED` ones on " +
      "PostgreSQL, and the data source throws when it starts. The fix sets `generatedType`.",
    wrong: dogWith('@Column({ asExpression: "id + 1000" })\ntag!: number;'),
    right: dogWith('@Column({ asExpression: "id + 1000", generatedType: "STORED" })\ntag!: number;'),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    if (unit.info.dialect !== "postgres") return [];
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const kind = textOption(column.options, "generatedType");
      if (typeof textOption(column.options, "asExpression") !== "string" || (kind && kind !== "VIRTUAL")) return [];
      return [
        {
          severity: "error",
          message: `${label(column)} is computed but not \`STORED\`, the only kind that TypeORM supports on PostgreSQL. The data source throws when it starts.`,
          at: placeOfOption(column, kind ? "generatedType" : "asExpression"),
          fixes: offer("Make the column STORED", alterOptions(column, { generatedType: "STORED" })),
        },
      ];
    });
  },
};
