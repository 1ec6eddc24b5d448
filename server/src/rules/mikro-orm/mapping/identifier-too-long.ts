import { tooLongNames } from "../../shared/long-names";
import type { Rule } from "../../rule";
import { dogWith } from "./examples";

const walks = (name: string): string =>
  dogWith(`@Property({ type: "integer", fieldName: "${name}" })\nwalks!: number;`);

export const identifierTooLong: Rule = {
  id: "identifier-too-long",
  orm: "mikro-orm",
  summary: "A table, column, index or constraint name is longer than the database allows.",
  page: {
    explanation:
      "MySQL and MariaDB refuse a name of more than 64 characters. PostgreSQL cuts it at 63 bytes, so the " +
      "migration never settles. MikroORM shortens the names that it makes for indexes and keys, but not those of " +
      "tables and columns, nor any that is written out.\n\nThe fix writes the name cut to the limit.",
    wrong: walks("number_of_walks_taken_since_the_last_visit_to_the_veterinary_surgeon"),
    right: walks("walks_since_last_visit"),
    given: { dialect: "postgres" },
  },
  check: (entity, { unit }) => tooLongNames(entity, unit),
};
