import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { placeOfOption } from "../../../model/values";
import { enumUses, namedEnums } from "./enum-types";
import { dogWith } from "./example";

export const enumNameEqualsDefault: Rule = {
  id: "enum-name-equals-default",
  summary: "`enumName` repeats the name that TypeORM would choose, so the migration never settles.",
  orm: "typeorm",
  page: {
    explanation:
      "When a PostgreSQL enum type is called `<table>_<column>_enum`, TypeORM reads it back as having no name. A " +
      "column that gives this very name in `enumName` then always seems changed, and every generated migration " +
      "creates the type anew.\n\nThe fix removes `enumName`. It is safe unless another table uses the type.",
    wrong: dogWith('@Column({ type: "enum", enum: ["small", "large"], enumName: "dog_size_enum" })\nsize!: string;'),
    right: dogWith('@Column({ type: "enum", enum: ["small", "large"] })\nsize!: string;'),
    given: { dialect: "postgres" },
  },
  check(entity, { unit, shared }) {
    return namedEnums(entity, unit)
      .filter(({ use }) => use.hasDefaultName)
      .map(({ column, use }): RuleFinding => {
        // Another table may have the name from this very decorator.
        const safe = shared(enumUses).get(use.key)?.length === 1;
        const changes = use.values.length > 0 ? alterOptions(column, { enumName: undefined }) : undefined;
        return {
          severity: "warning",
          message: `${label(column)} names its enum type \`${use.name}\`, which is the default name. TypeORM reads that back as no name, so the migration never settles.`,
          at: placeOfOption(column, "enumName"),
          fixes: offer("Remove `enumName`", changes).map((fix) => ({ ...fix, safe })),
        };
      });
  },
};
