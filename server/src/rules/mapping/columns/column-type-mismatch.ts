import type { ColumnProperty } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { flagOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { setColumnType } from "../../../orm/typeorm/columns/changes";
import { isExactNumber, loadedAs } from "../../../orm/typeorm/columns/loaded-values";
import { mayBeSet } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { valueTypes } from "../../../model/type-facts";
import { acceptedType, mayTakeTypeFromRelation, storedColumns } from "./column-facts";
import { dogWith } from "./example";
import { isLoadedAsIs, kindOf, mayConvertOnLoad, retypeTo } from "./loaded-types";

export const columnTypeMismatch: Rule = {
  id: "column-type-mismatch",
  summary: "A column loads values of another type than its property has.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM converts a value by the column's type and never looks at the property's. A `date` or `time` loads as " +
      "a string, a `tinyint` as a number, a `simple-array` as strings, and `array: true` as an array.\n\n" +
      "Aliases, enums and brands are followed, and a union is right if any of its members is. JSON and enum " +
      "columns, transformers, accessors and entities with an `@AfterLoad` listener are exempt. The fixes change " +
      "the property's type or the column's.",
    wrong: dogWith('@Column("date")\nborn!: Date;'),
    right: dogWith('@Column("date")\nborn!: string;'),
  },
  check(entity, { unit }) {
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const { annotation } = column.member;
      const type = acceptedType(column, unit.info);
      if (!annotation || !type || !isLoadedAsIs(column) || mayBeSet(column, "enum")) return [];
      const loaded = loadedType(column, type, unit);
      if (!loaded || mayHold(annotation.type, loaded) || isNumericString(type, loaded, annotation.type)) return [];
      if (mayConvertOnLoad(entity, unit) || mayTakeTypeFromRelation(column, entity, unit)) return [];
      return [
        {
          severity: "warning",
          message: `${label(column)} is typed ${typeText(column)}, but its column loads as \`${loaded}\`.`,
          at: annotation.at,
          fixes: [...retypeTo(column, loaded), ...columnFixes(column, loaded, unit)],
        },
      ];
    });
  },
};

function loadedType({ options }: ColumnProperty, type: string, { info, environment }: UnitModel): string | undefined {
  const array = flagOption(options, "array");
  if (type === "simple-array") return array === false ? "string[]" : undefined;
  const loaded = loadedAs(type, info.dialect);
  if (loaded === "Date" && flagOption(environment.options(), "dateStrings") !== false) return undefined;
  if (array === false || !loaded) return loaded;
  // The items of these arrays are not converted as single values are.
  const isIrregular = isExactNumber(type) || /^(date|time|citext$|money$)/.test(type);
  return array === true && info.dialect === "postgres" && !isIrregular ? `${loaded}[]` : undefined;
}

function mayHold(type: TypeFact, loaded: string): boolean {
  const members = valueTypes(type);
  return (
    members.length === 0 ||
    members.some((member) => {
      if (member.kind === "array") return loaded.endsWith("[]") && mayHold(member.element, loaded.slice(0, -2));
      const kind = kindOf(member);
      // An interface may describe a date or an array, but no primitive.
      return kind === undefined || kind === loaded || (kind === "object" && !/^(string|number|boolean)$/.test(loaded));
    })
  );
}

/** `numeric-read-as-string` has the word on these. On SQLite a string is how portable code types them. */
function isNumericString(type: string, loaded: string, written: TypeFact): boolean {
  if (!isExactNumber(type)) return false;
  return (
    mayHold(written, "number") || mayHold(written, "string") || (loaded === "string" && mayHold(written, "bigint"))
  );
}

function columnFixes(column: ColumnProperty, loaded: string, unit: UnitModel): Fix[] {
  // A default was written for the type that the column has now.
  if (column.generation || column.role !== "regular" || column.options.entries.has("default")) return [];
  const written = column.member.annotation!.type;
  const isArray = mayBeSet(column, "array");
  if (isArray && mayHold(written, loaded.slice(0, -2)))
    return offer("Remove `array`", alterOptions(column, { array: undefined }));
  if (!isArray && unit.info.dialect === "postgres" && mayHold(written, `${loaded}[]`) && !mayHold(written, "Date"))
    return offer("Add `array: true`", alterOptions(column, { array: true }));
  const choice = unit.spelling.columnTypeChoices(column, unit.info)[0]?.label;
  if (!choice || !unit.info.dialect) return [];
  const type = choice.replace("[]", "");
  if (isExactNumber(type)) return [];
  const array = choice.endsWith("[]") || undefined;
  return offer(`Set the column type to ${choice}`, setColumnType(column, type, { array }));
}
