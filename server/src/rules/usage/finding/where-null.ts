import { wholeOf } from "../../../flow/tree";
import { missingValuesIn } from "../../../orm/typeorm/usage/finds/missing-values";
import { offer, type UsageRule } from "../../rule";
import { matchNull, outcomeOf, subjectOf } from "./conditions";
import { dogWith, using } from "../dog-examples";

const example = (value: string): string =>
  using(
    dogWith('@Column("text", { nullable: true })\nchip!: string | null;'),
    "unchipped(dogs: Repository<Dog>)",
    `return dogs.findBy({ chip: ${value} });`,
  );

export const whereNull: UsageRule = {
  id: "where-null",
  summary: "A condition is `null`, which does not match NULL.",
  orm: "typeorm",
  page: {
    explanation:
      "| TypeORM | In a find | In `update`, `delete` and the like |\n| --- | --- | --- |\n" +
      "| 0.3 | The condition is left out | No row matches |\n" +
      "| 1.0 | Throws | No row matches |\n" +
      "| From 1.1 | Throws | Throws |\n\n" +
      '`invalidWhereValuesBehavior` is honoured: with `null: "sql-null"` nothing is reported, and with `"ignore"` ' +
      "only a value that is always `null`. One that may be `null` is a warning, and is found as in `where-undefined`." +
      "\n\nThe fix writes `IsNull()`.",
    wrong: example("null as any"),
    right: example("IsNull()"),
  },
  check: (context) =>
    missingValuesIn(context, "null")
      .filter(({ always, treatment }) => always || treatment !== "skips")
      .map((missing) => ({
        severity: missing.always && missing.treatment === "throws" ? "error" : "warning",
        message: `${subjectOf(missing, "null")} ${outcomeOf(missing, "rows match whether or not they have NULL there")}`,
        at: missing.entry.value.kind === "literal" ? missing.entry.value.at : wholeOf(missing.entry.value),
        fixes: offer("Match NULL with IsNull()", matchNull(context.code, missing, "null")),
      })),
};
