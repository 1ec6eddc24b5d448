import { textOption, placeOfOption } from "../../../model/values";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./examples";
import { certainProperties, has, isTable } from "./questions";

const registered = (key: string): string =>
  dogWith(`@Property({ type: "datetime", ${key}: "current_timestamp" })\nregistered!: Date;`);

const sqlFunction = /^(current_(timestamp|date)(\(\d?\))?|now\(\d?\)|(uuid_generate_v[14]|gen_random_uuid|uuid)\(\))$/i;

export const defaultSqlAsString: Rule = {
  id: "default-sql-as-string",
  orm: "mikro-orm",
  summary: "A default is an SQL function in a plain string, and so is quoted as text.",
  page: {
    explanation:
      "MikroORM puts quotes around a string in `default`. The database refuses that, stores the text, or, for " +
      '`"now()"` on PostgreSQL, gives every row the moment at which the table was created.\n\n' +
      "The fix moves the SQL to `defaultRaw`.",
    wrong: registered("default"),
    right: registered("defaultRaw"),
  },
  check: (entity) =>
    (isTable(entity) ? certainProperties(entity) : []).flatMap((property): RuleFinding[] => {
      const sql = textOption(property.options, "default");
      if (typeof sql !== "string" || !sqlFunction.test(sql) || has(property, "defaultRaw", "items")) return [];
      return [
        {
          severity: "warning",
          message: `The default of ${label(property)} is a plain string, so MikroORM puts \`${sql}\` in quotes. The database does not call it for each row.`,
          at: placeOfOption(property, "default"),
          fixes: offer("Change to defaultRaw", setOptions(property, { default: undefined, defaultRaw: sql })),
        },
      ];
    }),
};
