import { numberOption, placeOfOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { isDecimal } from "../../../model/schema";
import { mayBeSet } from "../../../orm/options";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { acceptedType, isManaged, isMysqlFamily, storedColumns } from "./column-facts";
import { dogWith } from "./example";

/** As many as MySQL's `decimal` has by default. */
const wholeDigits = 10;

export const scaleWithoutPrecision: Rule = {
  id: "scale-without-precision",
  summary: "A decimal column has a `scale` but no `precision`, so the scale is ignored.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM writes a scale only together with a precision. On MySQL the column becomes `decimal(10,0)` and rounds " +
      "every fraction away. On PostgreSQL and SQLite it keeps all digits, and the migration never settles.\n\n" +
      "The fix adds a precision that leaves ten digits before the point.",
    wrong: dogWith('@Column("decimal", { scale: 2 })\nprice!: string;'),
    right: dogWith('@Column("decimal", { precision: 12, scale: 2 })\nprice!: string;'),
    given: { dialect: "mysql" },
  },
  check(entity, { unit }) {
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const scale = numberOption(column.options, "scale");
      if (typeof scale !== "number" || scale <= 0 || mayBeSet(column, "precision")) return [];
      if (!isDecimal(acceptedType(column, unit.info) ?? "") || !isManaged(entity, unit)) return [];
      const effect = isMysqlFamily(unit.info)
        ? " The column becomes `decimal(10,0)`, and fractions are rounded away."
        : unit.info.dialect
          ? " The migration never settles."
          : "";
      const precision = wholeDigits + scale;
      return [
        {
          severity: "warning",
          message: `${label(column)} has a \`scale\` but no \`precision\`, so TypeORM writes neither.${effect}`,
          at: placeOfOption(column, "scale"),
          fixes: offer(`Add \`precision: ${precision}\``, alterOptions(column, { precision })),
        },
      ];
    });
  },
};
