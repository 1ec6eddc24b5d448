import { posix } from "node:path";
import type { Fix } from "../../../model/finding";
import { isTestFile } from "../../../model/paths";
import type { Span } from "../../../model/span";
import { flagOption, textOption } from "../../../model/values";
import { offer, type Rule, type RuleFinding } from "../../rule";
import { definitionsCheckedWith } from "./data-sources";

const example = (value: string): string => `import { DataSource, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}

export default new DataSource({
  type: "better-sqlite3",
  database: "kennel.db",
  entities: [Dog],
  synchronize: ${value},
});
`;

export const synchronizeEnabled: Rule = {
  id: "synchronize-enabled",
  summary: "A data source changes the schema at every start, in any environment.",
  orm: "typeorm",
  page: {
    explanation:
      "With `synchronize: true`, TypeORM alters the database to match the entities each time that the application " +
      "starts. Renaming a property, or changing its type, drops the column with its data.\n\n" +
      "A value that depends on the environment is fine. So are the data sources of tests, databases in memory, and " +
      "those with `dropSchema`.\n\nThe fixes turn it off, or on in development alone.",
    wrong: example("true"),
    right: example('process.env.NODE_ENV === "development"'),
  },
  check: (entity, context) =>
    definitionsCheckedWith(entity, context).flatMap(({ at, options, alwaysSynchronizes }): RuleFinding[] => {
      if (!alwaysSynchronizes || isTestFile(posix.relative(context.unit.info.root, at.file))) return [];
      if (textOption(options, "database") === ":memory:" || flagOption(options, "dropSchema") === true) return [];
      const message =
        "`synchronize` is on in every environment. Each start alters the database to match the entities, and drops columns with their data.";
      return [{ severity: "hint", message, at: alwaysSynchronizes, fixes: fixes(alwaysSynchronizes) }];
    }),
};

function fixes(at: Span): Fix[] {
  // Anything longer than the keyword may be a shorthand entry, which has no value to replace.
  if (at.end - at.start !== "true".length) return [];
  const off = offer("Turn synchronize off", [{ kind: "replace", at, code: "false" }]);
  if (at.file.endsWith(".json")) return off;
  return [
    ...offer("Synchronize only in development", [
      { kind: "replace", at: { ...at, end: at.start }, code: "process.env.NODE_ENV === " },
      { kind: "set-value", at, value: "development" },
    ]),
    ...off,
  ];
}
