import type { Expression } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { UnitInfo } from "../../../model/unit";
import { list, mayBeSet } from "../../../orm/options";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { valueTypes } from "../../../model/type-facts";
import { acceptedType, isManaged, isMysqlFamily, mayTakeTypeFromRelation, storedColumns } from "./column-facts";
import { dogWith } from "./example";

const size = 'export enum Size {\n  Small = "small",\n  Large = "large",\n}';

export const enumValuesMissing: Rule = {
  id: "enum-values-missing",
  summary: "An enum column does not list its values.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM cannot see the property's type, so an `enum` column needs the `enum` option. Without it and without " +
      "`enumName`, the data source throws when it starts. On PostgreSQL `enumName` alone names a type that exists " +
      "already; on MySQL, and for `simple-enum` on either, creating the table fails.\n\nThe fix takes the values " +
      "from the property's enum or union of literals.",
    wrong: dogWith('@Column({ type: "enum" })\nsize!: Size;', size),
    right: dogWith('@Column({ type: "enum", enum: Size })\nsize!: Size;', size),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    const { info } = unit;
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const type = acceptedType(column, info);
      if ((type !== "enum" && type !== "simple-enum") || mayBeSet(column, "enum")) return [];
      const isNamed = mayBeSet(column, "enumName");
      const throwsAtStart = type === "enum" && !isNamed;
      const needsValues = isMysqlFamily(info) || (info.dialect === "postgres" && !isNamed);
      if (!throwsAtStart && !(needsValues && isManaged(entity, unit))) return [];
      if (mayTakeTypeFromRelation(column, entity, unit)) return [];
      const effect = throwsAtStart ? "The data source throws when it starts." : "Creating the table throws.";
      return [
        {
          severity: "error",
          message: `${label(column)} is an enum column with no \`enum\` option to list its values. ${effect}`,
          at: column.columnType!.at,
          fixes: fixes(column, info),
        },
      ];
    });
  },
};

function fixes(column: ColumnProperty, { dialect }: UnitInfo): Fix[] {
  const { annotation } = column.member;
  const [only, ...others] = valueTypes(annotation?.type);
  if (!annotation || !only || others.length > 0) return [];
  const isArray = only.kind === "array";
  if (isArray && dialect !== "postgres") return [];
  const item = isArray ? only.element : only;
  const values: Expression | undefined =
    item.kind === "enum" ? { kind: "reference", to: item.ref } : literalsIn(annotation.text);
  if (!values) return [];
  const source = item.kind === "enum" ? `\`${item.ref.name}\`` : "the property's type";
  return offer(
    `Take the values from ${source}`,
    alterOptions(column, { enum: values, ...(isArray && { array: true }) }),
  );
}

function literalsIn(text: string): Expression | undefined {
  const literal = /"[^"\\]*"|'[^'\\]*'/g;
  const rest = text.replace(literal, "").replace(/\b(null|undefined|Array)\b|[\s|()<>[\]]/g, "");
  const values = text.match(literal)?.map((quoted) => quoted.slice(1, -1));
  return values && rest === "" ? list(values) : undefined;
}
