import { afterAll, beforeAll, expect, test } from "vitest";
import { mikroOrmProject } from "../../../support/real-mikro-orm";
import { openBench, type Bench } from "../../implied/benches";
import { compileMikroOrmModels, judge } from "./verdict";

let bench: Bench;
beforeAll(async () => void (bench = await openBench("sqlite")));
afterAll(() => bench.close());

const model = `
import { EOL } from "node:os";
const trigger = { name: "stamp", timing: "after", events: ["insert"], body: "select 1" };
@Entity({ triggers: [trigger] })
@Index({ name: "by_name", expression: "create index by_name on dog (name)" + EOL })
@Index({ name: "by_letters", expression: "create index by_letters on dog (lower(name))" })
export class Dog {
  static count = 0;
  @PrimaryKey() id!: number;
  @Property() name!: string;
  @Property() rank: number = Dog.count++;
  @Property() bornIn: number = new Date().getFullYear();
  @ManyToOne(() => Dog) mother: Ref<Dog> = ref(Dog, 1);
}`;

test("what cannot be known gives no finding, and the DDL owns up to leaving it out", async () => {
  const [compiled] = compileMikroOrmModels([mikroOrmProject(7, { "model.ts": model })]);
  const { orm, reason, faults } = await judge(compiled, bench, { version: 7 });
  expect(orm, reason).not.toBe("fails");
  expect(faults.filter((fault) => /^(finding|refused)|^catalogue.*by_letters/.test(fault)).join("\n")).toBe("");
  expect(faults.flatMap((fault) => /^unknown: (.*?) of table/.exec(fault)?.[1] ?? [])).toEqual([
    "the default of column `rank`",
    "the default of column `born_in`",
    "the default of column `mother_id`",
    "the index `by_name`",
    "the triggers",
  ]);
});
