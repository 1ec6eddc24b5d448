import { expect, test } from "vitest";
import { buildersIn } from "../../server/src/orm/typeorm/usage/builders";
import { blog } from "../support/blog";
import { tempProject } from "../support/project";
import { withImports } from "../support/entities";
import { usageOf } from "../support/usage-context";

const start = `users.createQueryBuilder("u")`;
const cases = {
  [`return ${start}.leftJoinAndSelect("u.posts", "p").leftJoin("p.tags", "t").addSelect("t.label").getMany();`]: [
    "select u:User::whole p:Post:posts:whole t:Tag:posts.tags:part | leftJoinAndSelect leftJoin addSelect getMany",
  ],
  [`let q = ${start}; if (x) q = q.where("1"); else x && q.take(1); [1].forEach(() => q.orWhere("2")); q.getOne();`]: [
    "select u:User::whole | where take orWhere getOne",
  ],
  [`${start}.where(new Brackets((b) => b.where("1").orWhere("2"))).select(["u.id"]).getMany();`]: [
    "select u:User::part | (where) (orWhere) where select getMany",
  ],
  [`const q = ${start}.where("1"); q.clone().take(1).getMany(); q.skip(1).getCount();`]: [
    "select u:User::whole | where skip getCount",
    "select u:User::whole | where take getMany",
  ],
  [`${start}.addSelect((s) => s.select("1").from(Post, "p"), "n").getRawMany();`]: [
    "select u:User::whole | addSelect getRawMany",
    "select embedded p:Post::none | select from",
  ],
  [`db.createQueryBuilder().update(User).set({}).execute(); db.createQueryBuilder().relation(Post, "tags").of(1).set(2);`]:
    ["update users:User::none | update set execute", "relation post:Post::none | relation of set"],
  [`let q = ${start}; q.getOne(); q = db.createQueryBuilder(Post, "p"); q.getMany();`]: [
    "select u:User::whole | getOne",
    "select p:Post::whole | getMany",
  ],
  [`let q = ${start}; if (x) q = db.createQueryBuilder(Post, "p"); q.getMany();`]: [
    "select leaves u:User::whole |",
    "select leaves p:Post::whole |",
    "select arrives ?:User::unknown | getMany",
  ],
  [`const q = ${start}; x(q); q.getMany();`]: ["select leaves u:User::whole | getMany"],
  [`return ${start}.setFindOptions(x).getMany();`]: ["select leaves u:User::whole | setFindOptions getMany"],
  'given.leftJoin(`${given.alias}.posts`, "p"); given.getMany();': [
    "select arrives ?:User::unknown p:Post:posts:none | leftJoin getMany",
  ],
};

test("follows builders through chains, variables, branches, brackets, clones and subqueries", () => {
  const head = `import { Brackets, DataSource, Repository, SelectQueryBuilder } from "typeorm";
    import { Post, User } from "./model";
    function f(db: DataSource, users: Repository<User>, given: SelectQueryBuilder<User>, x) {`;
  const files = Object.keys(cases).map((code, index) => [`case${index}.ts`, `${head} ${code} }`]);
  const dir = tempProject({ "model.ts": withImports(blog), ...Object.fromEntries(files) });
  const usage = usageOf(dir);
  const describe = (builder) =>
    [
      builder.kind,
      ...["arrives", "leaves", "embedded"].filter((flag) => builder[flag]),
      ...builder.aliases.map(({ name = "?", mapped, path, selected }) =>
        [name, mapped?.entity.name, path, selected].join(":"),
      ),
      "|",
      ...builder.steps.map(({ method, group }) => (group ? `(${method})` : method)),
    ].join(" ");
  const found = files.map(([file]) => buildersIn(usage.contextsOf(`${dir}/${file}`)[0]).map(describe));
  expect(Object.fromEntries(Object.keys(cases).map((code, index) => [code, found[index]]))).toEqual(cases);
});
