import { isAtLeast } from "../../../orm/versions";
import { label, type Rule, type RuleFinding } from "../../rule";
import { kindOfCall } from "../../shared/changing-calls";
import { placeOfOption } from "../../../model/values";
import { acceptedType, givenOption, isManaged, isMysqlFamily, storedColumns } from "./column-facts";
import { dogWith } from "./example";
import { defaultForEachRow } from "./row-defaults";

export const defaultEvaluatedOnce: Rule = {
  id: "default-evaluated-once",
  summary: "A default such as `new Date()` or `randomUUID()` is worked out once, not for each row.",
  orm: "typeorm",
  page: {
    explanation:
      "A default goes into the table's definition. `new Date()`, `Date.now()` or `randomUUID()` there is called as " +
      "the file loads, so all rows get one value, and the next migration changes it. On MySQL, and on SQLite before " +
      "TypeORM 1.0, a `Date` is not even valid SQL. A function does not help: what it returns is taken as SQL, " +
      "once.\n\nA fixed date such as `new Date(0)` is not reported. The fix uses the database's clock, or has a " +
      "UUID generated for each row.",
    wrong: dogWith("@Column({ default: new Date() })\nregistered!: Date;"),
    right: dogWith('@Column({ default: () => "CURRENT_TIMESTAMP" })\nregistered!: Date;'),
  },
  check(entity, { unit }) {
    const { info } = unit;
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const given = givenOption(column, "default");
      const call = given?.kind === "function" ? given.returns : given;
      const kind = kindOfCall(call);
      if (!kind || !isManaged(entity, unit)) return [];
      const type = acceptedType(column, info);
      const isDate = given?.kind === "call" && given.callee.name === "Date";
      const isRefused = isDate && (isMysqlFamily(info) || (info.dialect === "sqlite" && !isAtLeast(info, 1)));
      const effect = isRefused
        ? "TypeORM writes the date into SQL without quotes, and the database refuses to create the table."
        : given === call
          ? "All rows get the same value, and every generated migration changes it."
          : "What the function returns is written into the table's definition as SQL.";
      return [
        {
          severity: isRefused ? "error" : "warning",
          message: `The default of ${label(column)} is worked out once, not for each row. ${effect}`,
          at: placeOfOption(column, "default"),
          fixes: type && kind !== "random" ? defaultForEachRow(column, type, kind, info) : [],
        },
      ];
    });
  },
};
