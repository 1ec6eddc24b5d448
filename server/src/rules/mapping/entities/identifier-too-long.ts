import type { Rule } from "../../rule";
import { tooLongNames } from "../../shared/long-names";

const example = (name: string): string => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;

  @Column({ name: "${name}" })
  walks!: number;
}
`;

export const identifierTooLong: Rule = {
  id: "identifier-too-long",
  summary: "A table, column, index or constraint name is longer than the database allows.",
  orm: "typeorm",
  page: {
    explanation:
      "MySQL and MariaDB refuse a name of more than 64 characters, which is an error. PostgreSQL cuts a name at 63 " +
      "bytes without a word. TypeORM then never finds what it created, so the migration never settles, which is a " +
      "warning. Names that TypeORM puts together count too, such as those of embedded and link columns.\n\n" +
      "The fix writes the name cut to the limit, which in PostgreSQL is the one that the database already has.",
    wrong: example("number_of_walks_taken_since_the_last_visit_to_the_veterinary_surgeon"),
    right: example("walks_since_last_visit"),
    given: { dialect: "postgres" },
  },
  check: (entity, { unit }) =>
    tooLongNames(entity, unit, (table, { cuts }) => ({
      ...table,
      // TypeORM finds a unique constraint on one column by that column, so a name that is cut does no harm.
      uniques: table.uniques.filter(({ columns }) => !cuts || (Array.isArray(columns) && columns.length > 1)),
    })),
};
