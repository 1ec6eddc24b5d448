import type { UnitInfo } from "../../../model/unit";
import { isTimestamp } from "../../../orm/typeorm/columns/loaded-values";
import { sqlFunctionIn } from "../../../orm/typeorm/columns/sql-defaults";
import { label, type Rule, type RuleFinding } from "../../rule";
import { placeOfOption } from "../../../model/values";
import { acceptedType, givenOption, isManaged, storedColumns } from "./column-facts";
import { dogWith } from "./example";
import { defaultForEachRow } from "./row-defaults";

export const defaultSqlAsString: Rule = {
  id: "default-sql-as-string",
  summary: "A default is an SQL function in a plain string, and so is quoted as text.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM puts quotes around a string default. SQL must be returned from a function. Where the quoted text is " +
      "no valid value, the database refuses to create the table. Otherwise rows get the text itself, or, for " +
      '`"now()"` on PostgreSQL, the moment at which the table was created.\n\nEnum columns and entities with ' +
      "`synchronize: false` are exempt. The fix writes a default that is worked out for each row.",
    wrong: dogWith('@Column({ default: "CURRENT_TIMESTAMP" })\nregistered!: Date;'),
    right: dogWith('@Column({ default: () => "CURRENT_TIMESTAMP" })\nregistered!: Date;'),
  },
  check(entity, { unit }) {
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const given = givenOption(column, "default");
      if (given?.kind !== "literal" || typeof given.value !== "string" || givenOption(column, "enum")) return [];
      const kind = sqlFunctionIn(given.value);
      const type = kind && acceptedType(column, unit.info);
      if (!kind || !type || !isManaged(entity, unit)) return [];
      // In a text column, a bare word such as `localtime` may be just that.
      if (!isTyped(type) && !/\(|^CURRENT_TIMESTAMP$/.test(given.value)) return [];
      const { severity, effect } = outcome(given.value, type, unit.info);
      return [
        {
          severity,
          message: `The default of ${label(column)} is a plain string, so TypeORM puts \`${given.value}\` in quotes. ${effect}`,
          at: placeOfOption(column, "default"),
          fixes: defaultForEachRow(column, type, kind, unit.info),
        },
      ];
    });
  },
};

function isTyped(type: string): boolean {
  return isTimestamp(type) || /^(date|time|timetz|uuid)$/.test(type);
}

function outcome(text: string, type: string, { dialect }: UnitInfo): { severity: "error" | "warning"; effect: string } {
  const refused = { severity: "error", effect: "The database refuses to create the table." } as const;
  if (text.includes("'")) return refused;
  if (!dialect) return { severity: "warning", effect: "The database does not call it." };
  const isChecked = dialect !== "sqlite" && isTyped(type) && (type !== "uuid" || dialect === "postgres");
  if (!isChecked) return { severity: "warning", effect: "Rows get that text as their value." };
  const isFrozen = dialect === "postgres" && type !== "uuid" && /^now\(\)$/i.test(text);
  return isFrozen ? { severity: "warning", effect: "Every row gets the moment when the table was created." } : refused;
}
