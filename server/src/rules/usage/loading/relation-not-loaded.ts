import type { UsageRule } from "../../rule";
import { related, using } from "../dog-examples";
import { missingReads } from "./missing-reads";

const example = (options: string): string =>
  using(
    related,
    "countDogs(owners: Repository<Owner>, id: number)",
    `const owner = await owners.findOneOrFail({ ${options} });`,
    "return owner.dogs.length;",
  );

export const relationNotLoaded: UsageRule = {
  id: "relation-not-loaded",
  summary: "A relation is read from a result that did not load it.",
  orm: "typeorm",
  page: {
    explanation:
      "A find loads the relations in `relations` and the eager ones. A QueryBuilder loads only what it selects: it " +
      "ignores `eager`, and `leftJoin` alone selects nothing. Any other relation is `undefined`, whatever its type " +
      "says.\n\n" +
      "A result is followed within its function, through variables, patterns, loops and array callbacks, and the " +
      "first read is marked. Nothing is reported where the relation may have been set: by an assignment, by code " +
      "that was given the result, or by an initializer, a constructor, `@AfterLoad` or a subscriber.\n\n" +
      "The fix has the query load it.",
    wrong: example("where: { id }"),
    right: example("where: { id }, relations: { dogs: true }"),
  },
  check: (context) => missingReads(context, "relation", "Load"),
};
