import type { ColumnProperty } from "../../../model/entity";
import { asOptions, flagOption, option } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { converting } from "../../../orm/typeorm/columns/changes";
import { isDecimal } from "../../../model/schema";
import { isExactNumber } from "../../../orm/typeorm/columns/loaded-values";
import { mayBeSet } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { valueTypes } from "../../../model/type-facts";
import { acceptedType, databaseName, mayTakeTypeFromRelation, storedColumns } from "./column-facts";
import { dogWith } from "./example";
import { isLoadedAsIs, kindOf, mayConvertOnLoad, retypeTo } from "./loaded-types";

export const numericReadAsString: Rule = {
  id: "numeric-read-as-string",
  summary: "A `bigint` or `decimal` column is typed as a number, but loads as a string.",
  orm: "typeorm",
  page: {
    explanation:
      "The PostgreSQL and MySQL drivers give `bigint`, `decimal` and `numeric` values as strings, so that no digit " +
      "is lost. In a property typed `number`, `+` then concatenates and `===` fails. SQLite gives numbers.\n\n" +
      "Nothing is reported where values may be converted: by a transformer, an `@AfterLoad` listener, " +
      "`setTypeParser`, `typeCast`, or the options `parseInt8`, `bigNumberStrings`, `supportBigNumbers` and " +
      "`decimalNumbers`. The fixes type the property as `string`, or add a transformer.",
    wrong: dogWith('@Column("decimal", { precision: 8, scale: 2 })\nprice!: number;'),
    right: dogWith('@Column("decimal", { precision: 8, scale: 2 })\nprice!: string;'),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    const { dialect } = unit.info;
    if (!dialect || dialect === "sqlite") return [];
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const type = acceptedType(column, unit.info);
      if (!type || !isExactNumber(type) || !isLoadedAsIs(column) || mayBeSet(column, "array")) return [];
      const kinds = valueTypes(column.member.annotation?.type).map(kindOf);
      if (kinds.length === 0 || !kinds.every((kind) => kind === "number" || kind === "bigint")) return [];
      if (mayParse(type, unit) || mayConvertOnLoad(entity, unit)) return [];
      // Where it refers to a key, that key's type counts.
      if (mayTakeTypeFromRelation(column, entity, unit)) return [];
      return [
        {
          severity: "warning",
          message: `${label(column)} is typed ${typeText(column)}, but the ${databaseName(dialect)} driver loads \`${type}\` as a string, so \`+\` concatenates.`,
          at: column.member.annotation!.at,
          fixes: [...retypeTo(column, "string"), ...conversion(column, type, kinds.includes("number"))],
        },
      ];
    });
  },
};

function mayParse(type: string, { info, environment }: UnitModel): boolean {
  const options = environment.options();
  const extra = asOptions(option(options, "extra"), options.at);
  const isSet = (key: string, usual: boolean): boolean =>
    [options, extra].some((each) => flagOption(each, key, usual) !== usual);
  if (info.dialect === "postgres") return extra.entries.has("types") || (!isDecimal(type) && isSet("parseInt8", false));
  if (isDecimal(type)) return isSet("decimalNumbers", false);
  return isSet("bigNumberStrings", true) || isSet("supportBigNumbers", true);
}

function conversion(column: ColumnProperty, type: string, toNumber: boolean): RuleFinding["fixes"] {
  // `BigInt` throws on a fraction.
  if (column.generation || column.role !== "regular" || (!toNumber && isDecimal(type))) return [];
  const to = toNumber ? "Number" : "BigInt";
  return offer(`Convert with \`${to}\` in a transformer`, alterOptions(column, { transformer: converting(to) }));
}
