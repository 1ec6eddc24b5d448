import type { ColumnProperty, Entity } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import type { Changes } from "../../../orm/spelling";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { retype } from "../../../orm/property-types";
import { setColumnType, spelledOut } from "../../../orm/typeorm/columns/changes";
import { mayBeSet } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { alternatives, isKeyword, valueTypes } from "../../../model/type-facts";
import { acceptedType, storedColumns } from "./column-facts";
import { dogWith } from "./example";
import { isLoadedAsIs, kindOf } from "./loaded-types";

export const columnNullabilityMismatch: Rule = {
  id: "column-nullability-mismatch",
  summary: "A column and its property's type disagree about `null`.",
  orm: "typeorm",
  page: {
    explanation:
      "A column is NOT NULL unless it says `nullable: true`, whatever the property's type. A nullable column loads " +
      "`null` into a property whose type hides that, and a `null` that the type allows is refused by a NOT NULL " +
      "column.\n\nAn optional property (`?`) on a nullable column is a hint: it loads as `null`, not `undefined`. " +
      "Nothing is reported without `strictNullChecks`, or for a column with a transformer. The fix that adds " +
      "`| null` also writes the column type, since a union is reflected as `Object`.",
    wrong: dogWith("@Column({ nullable: true })\nnickname!: string;"),
    right: dogWith('@Column({ type: "varchar", nullable: true })\nnickname!: string | null;'),
  },
  check(entity, { unit }) {
    return storedColumns(entity).flatMap((column) => {
      const { member, options, role } = column;
      if (!member.annotation || column.primary !== false || !isLoadedAsIs(column)) return [];
      const written = options.entries.get("default");
      const nullByDefault = written?.kind === "literal" && written.value === null;
      const nullable = role === "delete-date" || flagOption(options, "nullable", nullByDefault);
      const hasNull = alternatives(member.annotation.type).some((type) => isKeyword(type, "null"));
      if (nullable !== !hasNull || !acceptedType(column, unit.info)) return [];
      if (unit.environment.compilerOf(member.at.file).strictNullChecks !== true) return [];
      return hasNull ? refusesNull(column, entity, unit) : hidesNull(column, unit, nullByDefault);
    });
  },
};

function hidesNull(column: ColumnProperty, unit: UnitModel, nullByDefault: boolean): RuleFinding[] {
  const { member, role, name } = column;
  const { type, at } = member.annotation!;
  // `any`, and a type that is not followed, may well include null.
  const isJudged = valueTypes(type).every((each) => kindOf(each) !== undefined || each.kind === "class");
  // The ORM or the database fills these in.
  if (!isJudged || (role !== "regular" && role !== "delete-date") || column.generation) return [];
  const isOptional = member.optional || alternatives(type).some((each) => isKeyword(each, "undefined"));
  const canRequire = role === "regular" && !isOptional && !nullByDefault;
  return [
    {
      severity: isOptional || role === "delete-date" ? "hint" : "warning",
      message: `${label(column)} is nullable, but its type ${typeText(column)} leaves out \`null\`. A row without a value loads as \`null\`${isOptional ? ", not `undefined`" : ""}.`,
      at,
      fixes: [
        ...offer(
          `Add \`| null\` to the type of \`${name}\``,
          retype(member, { nullable: true }),
          keepType(column, unit),
        ),
        ...(canRequire ? offer("Make the column NOT NULL", alterOptions(column, { nullable: undefined })) : []),
      ],
    },
  ];
}

/** What keeps the column as it is once its property is reflected as `Object`. */
function keepType(column: ColumnProperty, { info }: UnitModel): Changes {
  const reflected = ifKnown(column.member.reflected);
  if (column.typeIsReflected === false) {
    const followsReflection = column.columnType?.value === "hstore" && !mayBeSet(column, "hstoreType");
    return followsReflection && reflected !== "Object" ? alterOptions(column, { hstoreType: "string" }) : [];
  }
  const type = reflected === undefined ? undefined : spelledOut(reflected, info);
  return type === undefined ? undefined : setColumnType(column, type);
}

function refusesNull(column: ColumnProperty, entity: Entity, unit: UnitModel): RuleFinding[] {
  const { member, name } = column;
  const isFilledIn = column.role !== "regular" || column.generation || mayBeSet(column, "asExpression");
  if (isFilledIn || flagOption(column.options, "insert", true) !== true) return [];
  // In a shared table, TypeORM makes these nullable by itself.
  const sharesTable = unit.rootOf(entity).classDecorators.some((each) => each.name === "TableInheritance");
  if (entity.kind === "child" || (sharesTable && column.embeddedIn.length > 0)) return [];
  const { text, at } = member.annotation!;
  const canDrop = !member.initializer && /\|\s*null$|^null\s*\|/.test(text);
  return [
    {
      severity: "warning",
      message: `${label(column)} is typed ${typeText(column)}, but its column is NOT NULL. The database refuses to save \`null\`.`,
      at,
      fixes: [
        ...offer("Make the column nullable", alterOptions(column, { nullable: true })),
        ...(canDrop ? offer(`Remove \`null\` from the type of \`${name}\``, retype(member, { nullable: false })) : []),
      ],
    },
  ];
}
