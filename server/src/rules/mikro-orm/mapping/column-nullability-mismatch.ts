import type { Rule } from "../../rule";
import { dogWith } from "./examples";
import { nullabilityFindings } from "./nullability";
import { certainProperties } from "./questions";

export const columnNullabilityMismatch: Rule = {
  id: "column-nullability-mismatch",
  orm: "mikro-orm",
  summary: "A column and its property's type disagree about `null`.",
  page: {
    explanation:
      "A column is NOT NULL unless it says `nullable: true` or starts as `null`. Only ts-morph takes that from `?` " +
      "or `| null`. Saving such a property without a value fails, and a nullable column loads `null` into a type " +
      "that hides it.\n\nAn optional property is fine on a nullable column, and where a default, `onCreate` or a " +
      "`@BeforeCreate` hook may fill it in. Nothing is reported without `strictNullChecks`. The fixes change the " +
      "option or the type.",
    wrong: dogWith('@Property({ type: "string" })\nnickname?: string;'),
    right: dogWith('@Property({ type: "string", nullable: true })\nnickname?: string;'),
  },
  check: (entity, { unit }) =>
    certainProperties(entity)
      .filter(({ kind }) => kind === "column")
      .flatMap((column) => nullabilityFindings(column, entity, unit)),
};
