import { expect, test } from "vitest";
import { blog } from "../../support/blog";
import { realTypeorm } from "../../support/real-typeorm";
import { withImports } from "../../support/entities";
import { openModel } from "./support";

const head = `import { Brackets, DataSource, SelectQueryBuilder } from "typeorm";
import { Post, User } from "./model";
export async function run(db: DataSource, given?: SelectQueryBuilder<User>, x?: any, id = 1) {
  const q = db.getRepository(User).createQueryBuilder("u");
  `;

/** `at` puts a body in the service, and gives the place of its `|`. */
async function openService(version?) {
  const project = await openModel({ "model.ts": withImports(blog), "service.ts": head + "}" }, version);
  const file = `${project.dir}/service.ts`;
  function at(body: string) {
    const text = `${head}${body.replace("|", "")}\n}\n`;
    project.apply([{ at: { file, start: 0, end: project.text("service.ts").length }, text }]);
    const start = head.length + body.indexOf("|");
    return { file, start, end: start };
  }
  const textAt = ({ file, start, end }) => project.workspace.textOf(file)!.slice(start, end);
  const body = () => project.text("service.ts").slice(head.length, -3);
  async function outcome() {
    const options = { synchronize: true };
    const files = ["model.ts", "service.ts"];
    const { dataSource, classes } = await realTypeorm(project.dir, version ?? "1.1.4", options, { files });
    await classes.seed(dataSource);
    return classes.run(dataSource).finally(() => dataSource.destroy());
  }
  return { ...project, at, textAt, body, outcome };
}

test("completes aliases, properties, relations and parameters", async () => {
  const { workspace, at, textAt } = await openService();
  const offered = (body) => {
    const { file, start } = at(body);
    return workspace.information.completions(file, start);
  };
  const cases = {
    'q.where("|").leftJoin("u.posts", "p");': "u p",
    'q.where("u.|");': "id name birthYear home.zipCode",
    'q.where("u.home.|': "zipCode",
    "q.where(`${q.alias}.|`);": "id name birthYear home.zipCode",
    'q.leftJoin("u.posts", "p").leftJoin("p.|");': "author tags",
    'q.leftJoin("u.posts", "p").where(new Brackets((b) => b.where("p.author.|")));': "id",
    'q.where("u.id = :a", { a: 1 }).andWhere("u.id IN (:...|)", { b: [] });': "b a",
    'q.delete().where("|");': "id name birthYear home.zipCode",
    'q.where("u.id::|");': "",
    "q.where(\"u.name = 'u.|'\");": "",
    'q.where("u.id").|': "",
    'x.where("u.|");': "",
  };
  for (const [body, labels] of Object.entries(cases))
    expect(
      offered(body)
        .map(({ label }) => label)
        .join(" "),
      body,
    ).toBe(labels);
  const year = offered('q.where("\\t u.bi|rth > 1");')[2];
  expect([textAt(year.edit.at), year.edit.text, year.detail]).toEqual(["birth", "birthYear", "birth_year integer"]);
});

test("explains and finds what a name in a query stands for", async () => {
  const { workspace, navigation, at, textAt, mark } = await openService();
  const query = `q.leftJoin("u.posts", "p").where("p.views > :least AND p.view_count > 0", { least: id + 1 });`;
  const cursor = (marked) => at(query.replace(marked.replace("|", ""), marked));
  const hover = (marked) => workspace.information.hover(cursor(marked).file, cursor(marked).start)?.markdown;
  const definitions = (marked) => navigation.definitions(cursor(marked)).map(({ to }) => to);

  expect(hover("p.vi|ews")).toMatch(/`Post.views`[^]*Column\*\* `view_count` in `post`/);
  expect(hover("view|_count")).toContain("`Post.views`");
  expect(hover("|p.views")).toMatch(/Alias\*\* `p` of `Post`[^]*Left join along `User.posts`\n- Not selected/);
  expect(hover(":le|ast")).toContain("Bound to `id + 1`");
  expect(definitions("p.vi|ews")).toEqual([mark("|views|!")]);
  expect(definitions("|p.views")).toMatchObject([{ start: cursor('"|p")').start }]);
  expect(definitions(":le|ast")).toMatchObject([{ start: cursor("{ |least").start }]);
  expect(navigation.references(cursor("|p.views"), true).map(textAt)).toEqual(["p", "p", "p"]);
  expect(navigation.references(mark("pos|ts!"), false)).toMatchObject([{ start: cursor("u.|posts").start }]);
});

test("renames a property in query strings and find options, and the code still runs", async () => {
  const { navigation, at, apply, compilerRename, mark, body, outcome, textAt } = await openService("0.3.31");
  const code = (name) => `const same = (sql: string) => sql;
  const relations = ["posts"];
  relations.push("posts.${name}");
  await db.getRepository(User).find({ relations });
  await db.createQueryBuilder().update(Post).set({ title: "x" }).where("${name}.id = 2").execute();
  given?.where("unseen.author = 1");
  return q.innerJoin("u.posts", "p").innerJoin("p.${name}", "author").where(same("p.${name}.id = 1")).getCount();`;
  const start = navigation.renameStart(at(code("author").replace("p.author", "p.aut|hor")));
  expect(start?.declaration).toEqual(mark("|author|!"));
  const compiler = compilerRename(start.declaration, "writer");
  const { edits, left } = navigation.planRename(compiler);
  expect(left).toEqual([]);
  apply([...compiler, ...edits]);
  // The compiler has no types here for the rows of the seed.
  for (const row of ["1, |author|", "2, |author|", "3, |author|"]) apply([{ at: mark(row), text: "writer" }]);
  expect(body()).toBe(code("writer"));
  expect(await outcome()).toBe(1);

  at(`|given?.where("unseen.name = 1"); q.where('"u"."name" = 1');`);
  const plan = navigation.planRename(compilerRename(mark("|name!"), "title"));
  expect([plan.edits, plan.left.map(textAt)]).toEqual([[], ["name", "name"]]);
});

test("renames an alias or a parameter within its query", async () => {
  const { navigation, at, apply, body, outcome } = await openService();
  const code = (p, id, key) => `q.innerJoin("u.posts", "${p}", "${p}.views > 0").addSelect("${p}");
  const other = db.createQueryBuilder(Post, "p").where("p.id = :id", { id });
  q.where(new Brackets((b) => b.where(\`"${p}"."id" = :${id} AND u.name <> 'p.id'\`, { ${key} })));
  q.andWhere((b) => "EXISTS " + b.subQuery().from(Post, "s").where("s.id = ${p}.id AND s.id = :${id}").getQuery());
  return [await q.clone().orderBy({ "${p}.id": "ASC" }).getCount(), await other.getCount()];`;
  apply(navigation.renameInQuery(at(code("p", "id", "id").replace("p.views", "|p.views")), "post"));
  apply(navigation.renameInQuery(at(body().replace(":id AND", ":i|d AND")), "key"));
  expect(body()).toBe(code("post", "key", "key: id"));
  expect(await outcome()).toEqual([1, 1]);
});

test("refuses a rename that might miss a place or change the result", async () => {
  const { navigation, at } = await openService();
  const refusals = {
    'x(q); q.where("|u.id = 1").getMany();': /not followed/,
    'return q.where("u.id = :|id", { id });': /not followed/,
    'q.where("|u.id = 1").andWhere(x).getMany();': /run time/,
    'q.where("u.id = :|id", x).getMany();': /run time/,
    'q.where("|u.id = 1").getRawMany();': /raw results/,
    'q.where("|u.id = 1").orderBy("u_id").getMany();': /depend on it/,
    'x(q.where("|u.id = 1").getQuery());': /taken out/,
    'db.getRepository(Post).createQueryBuilder().where("Post.id = :|Post").setParameter(x, 1).getMany();': /run time/,
  };
  for (const [body, reason] of Object.entries(refusals)) {
    expect(navigation.renameStart(at(body))?.inQuery?.refusal, body).toMatch(reason);
    expect(navigation.renameInQuery(at(body), "other"), body).toMatch(reason);
  }
  const cursor = at('q.leftJoin("|u.posts", "p").getMany();');
  expect(navigation.renameInQuery(cursor, "P")).toMatch(/already has/);
  expect(navigation.renameInQuery(cursor, 'a"b')).toMatch(/Use letters/);
});
