import { columnsOf, type ColumnProperty } from "../../../model/entity";
import type { Changes } from "../../../orm/spelling";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { allowsOneAutoIncrement } from "../../../orm/typeorm/limits";
import { findDecorator } from "../../../orm/typeorm/read/decorators";
import { removeDecorator } from "../../../orm/options";
import { renameDecorator } from "../../../orm/typeorm/spelling/decorators";
import { isCertain } from "../../../orm/entities";
import { label, offer, type Rule } from "../../rule";

const example = (options: string): string => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column(${options}) tag!: number;
}
`;

export const multipleAutoIncrement: Rule = {
  id: "multiple-auto-increment",
  summary: "A MySQL or MariaDB table has more than one auto-increment column.",
  orm: "typeorm",
  page: {
    explanation:
      "MySQL and MariaDB allow one auto-increment column in a table, and the data source throws when it starts if " +
      "an entity has more. Generated UUIDs do not count.\n\n" +
      "The fix stops generating the column, so that the application must give it a value.",
    wrong: example('{ generated: "increment" }'),
    right: example(""),
    given: { dialect: "mysql" },
  },
  check(entity, { unit }) {
    const { dialect } = unit.info;
    if (entity.kind === "view" || !dialect || !allowsOneAutoIncrement.includes(dialect)) return [];
    const counted = columnsOf(entity).filter(
      (column) => typeof column.generation === "string" && column.generation !== "uuid" && isCertain(column, entity),
    );
    const kept = counted.find(({ primary }) => primary === true) ?? counted[0];
    return counted
      .filter((column) => column !== kept)
      .map((column) => ({
        severity: "error",
        message: `${label(column)} is a second auto-increment column beside ${label(kept!)}, and the database allows one. The data source throws when it starts.`,
        at: column.member.nameAt,
        related: [{ at: kept!.member.nameAt, message: "This is the first." }],
        fixes: offer(`Stop generating ${column.name}`, stopGenerating(column)),
      }));
  },
};

function stopGenerating(column: ColumnProperty): Changes {
  const { decorator, member, options } = column;
  const generated = findDecorator(member, "Generated");
  const isInDecorator = decorator.name === "PrimaryGeneratedColumn" || options.entries.has("generated");
  if (generated) return isInDecorator ? undefined : removeDecorator(generated);
  if (decorator.name !== "PrimaryGeneratedColumn") return alterOptions(column, { generated: undefined });
  // `@PrimaryColumn` takes its type from the property, and has other arguments.
  if (decorator.args.length > 0 || member.reflected !== "Number") return undefined;
  return renameDecorator(decorator, "PrimaryColumn");
}
