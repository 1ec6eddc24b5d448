import { columnsOf, type ColumnProperty } from "../../../model/entity";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain } from "../../../orm/entities";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./example";

export const columnTypeUndefined: Rule = {
  id: "column-type-undefined",
  summary: "A column has no type, and the compiler emits none for its property.",
  orm: "typeorm",
  page: {
    explanation:
      "Without a `type`, TypeORM takes the one that `emitDecoratorMetadata` records. If there is none, the decorator " +
      "throws `ColumnTypeUndefinedError` as the file loads.\n\nNothing is reported where the project may be built " +
      "another way: with `decoratorMetadata` in `.swcrc`, Nest's SWC builder, an SWC or Babel plugin that emits the " +
      "metadata, or a `tsconfig.build.json` or the like that has the flag. The fix writes the type. Turning on " +
      "`emitDecoratorMetadata` mends every column at once.",
    wrong: dogWith("@Column()\nname!: string;"),
    right: dogWith('@Column("varchar")\nname!: string;'),
    given: { compilerOptions: { emitDecoratorMetadata: false } },
  },
  check(entity, { unit }) {
    return columnsOf(entity)
      .filter((column) => getsNoType(column) && isCertain(column, entity))
      .flatMap((column) => finding(column, unit));
  },
};

function getsNoType({ typeIsReflected, member, options }: ColumnProperty): boolean {
  // A member that no class declares, such as an `EntitySchema`'s, is no more than its name.
  const isDeclared = member.at.start !== member.nameAt.start;
  return typeIsReflected === true && member.reflected === undefined && isDeclared && !options.rest;
}

function finding(column: ColumnProperty, unit: UnitModel): RuleFinding[] {
  const { file } = column.member.at;
  const isOff = unit.environment.compilerOf(file).emitDecoratorMetadata === false;
  if (isOff && unit.environment.mayEmitMetadataElsewhere(file)) return [];
  const cause = isOff ? "`emitDecoratorMetadata` is off" : `the compiler emits none for ${typeText(column)}`;
  const choices = isOff ? unit.spelling.columnTypeChoices(column, unit.info) : [];
  return [
    {
      severity: "error",
      message: `${label(column)} has no column type, and ${cause}. Loading the file throws.`,
      at: column.decorator.nameAt,
      fixes: choices.flatMap((choice) => offer(`Set the column type to ${choice.label}`, choice.changes)),
    },
  ];
}
