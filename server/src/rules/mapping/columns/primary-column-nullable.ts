import { columnsOf } from "../../../model/entity";
import { flagOption, placeOfOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { isCertain } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { isManaged } from "./column-facts";

const dogKeyedBy = (options: string): string => `import { Entity, PrimaryColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryColumn(${options})
  chip!: string;
}
`;

export const primaryColumnNullable: Rule = {
  id: "primary-column-nullable",
  summary: "A primary column is nullable.",
  orm: "typeorm",
  page: {
    explanation:
      "`@PrimaryColumn` throws `PrimaryColumnCannotBeNullableError` as the file loads. `@Column({ primary: true })` " +
      "is not checked, but PostgreSQL and MariaDB make a key NOT NULL all the same, so there it is a warning: the " +
      "schema never matches. The fix removes `nullable`.",
    wrong: dogKeyedBy("{ nullable: true }"),
    right: dogKeyedBy(""),
  },
  check(entity, { unit }) {
    const { dialect } = unit.info;
    return columnsOf(entity).flatMap((column): RuleFinding[] => {
      if (column.primary !== true || flagOption(column.options, "nullable") !== true) return [];
      const throws = column.decorator.name === "PrimaryColumn";
      const isOverruled = dialect && dialect !== "sqlite" && entity.kind !== "view" && isManaged(entity, unit);
      if (!isCertain(column, entity) || (!throws && !isOverruled)) return [];
      const effect = throws ? "Loading the file throws." : "The database allows no such key, so sync never settles.";
      return [
        {
          severity: throws ? "error" : "warning",
          message: `${label(column)} is part of the primary key, and cannot be nullable. ${effect}`,
          at: placeOfOption(column, "nullable"),
          fixes: offer("Remove `nullable`", alterOptions(column, { nullable: undefined })),
        },
      ];
    });
  },
};
