import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { placeOfOption } from "../../../model/values";
import { enumUses, namedEnums } from "./enum-types";
import { dogWith } from "./example";

const sizeColumn = (more: string): string =>
  `@Column({ type: "enum", enum: ["small", "large"]${more} })\nsize!: string;`;

const cat = `@Entity()
export class Cat {
  @PrimaryGeneratedColumn()
  id!: number;

  ${sizeColumn(', enumName: "size"').replace("\n", "\n  ")}
}`;

export const enumNameShared: Rule = {
  id: "enum-name-shared",
  summary: "Several tables name one PostgreSQL enum type.",
  orm: "typeorm",
  page: {
    explanation:
      "A generated migration has a `CREATE TYPE` for each new table that uses the type, and the second one fails. " +
      "Sync is not affected, and many projects delete the extra statement by hand, so this is a hint, and none once " +
      "the connected database has the type. Inherited columns count for each table.\n\nIf the columns list " +
      "different values it is a warning: the type cannot have both, and the migration never settles. The fix gives " +
      "the column a type of its own.",
    wrong: dogWith(sizeColumn(', enumName: "size"'), cat),
    right: dogWith(sizeColumn(""), cat),
    given: { dialect: "postgres" },
  },
  check(entity, { unit, database, shared }) {
    return namedEnums(entity, unit).flatMap(({ column, use }): RuleFinding[] => {
      if (use.values.length === 0) return [];
      const uses = (shared(enumUses).get(use.key) ?? []).filter(({ values }) => values.length > 0);
      const [first] = uses;
      if (!first || first.table === use.table) return [];
      const differs = JSON.stringify(first.values.toSorted()) !== JSON.stringify(use.values.toSorted());
      const exists = (): boolean | undefined =>
        database?.schema.tables.some(({ columns }) => columns.some((live) => live.enum?.name === use.name));
      if (!differs && exists()) return [];
      const effect = differs
        ? ", but with other values. The migration never settles."
        : ". A generated migration that creates both tables creates the type twice, and fails.";
      return [
        {
          severity: differs ? "warning" : "hint",
          message: `${label(column)} names the enum type \`${use.name}\`, as table \`${first.table}\` does${effect}`,
          at: placeOfOption(column, "enumName"),
          fixes: offer("Give the column an enum type of its own", alterOptions(column, { enumName: undefined })),
        },
      ];
    });
  },
};
