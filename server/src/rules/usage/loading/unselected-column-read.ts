import type { UsageRule } from "../../rule";
import { dogWith, using } from "../dog-examples";
import { missingReads } from "./missing-reads";

const example = (options: string): string =>
  using(
    dogWith("@Column({ select: false })\nchip!: string;"),
    "chipOf(dogs: Repository<Dog>, id: number)",
    `const dog = await dogs.findOneOrFail({ ${options} });`,
    "return dog.chip;",
  );

export const unselectedColumnRead: UsageRule = {
  id: "unselected-column-read",
  summary: "A column is read from a result that did not select it.",
  orm: "typeorm",
  page: {
    explanation:
      "A column with `select: false` is loaded only when a query names it, and a query with `select` loads only " +
      "what it names. Any other column is `undefined`, whatever its type says. Results are followed as for " +
      "`relation-not-loaded`.\n\n" +
      "The fix adds the column to `select`, or calls `addSelect`. Find options that had no `select` get one that " +
      "lists all that they loaded before.",
    wrong: example("where: { id }"),
    right: example("where: { id }, select: { id: true, chip: true }"),
  },
  check: (context) => missingReads(context, "column", "Select"),
};
