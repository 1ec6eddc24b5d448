import { describe } from "vitest";
import { blog } from "../../support/blog";
import { testQuietUsage, testUsageMistakes } from "../../support/usage-cases";

const users = `db.getRepository(User).createQueryBuilder("u")`;
const posts = `db.getRepository(Post).createQueryBuilder("p")`;
/** Gives the ids that a query finds. */
const ids = (query, before = "") => ({
  model: blog,
  code: `${before}\n  return (await ${query}.getMany()).map(({ id }) => id);`,
});
const searching = (body, call = `search(db, "O'Bob")`) => ({
  model: blog,
  code: `export const search = (db: DataSource, name: string) => ${body};\nexport const run = (db: DataSource) => ${call};`,
});

describe("qb-unknown-property", () =>
  testUsageMistakes("qb-unknown-property", {
    "a typo": {
      ...ids(`${users}.where("u.nmae = 'Ann'")`),
      marks: "nmae",
      message: "`User` has no property or column `nmae`. The database refuses the query. Did you mean `name`?",
      wrong: /no such column: u.nmae/,
      right: "[1]",
      fixes: { "Change to name": "u.name = 'Ann'" },
    },
    "a path through a relation": {
      ...ids(`${posts}\n    .where("p.author.name = 'Ann'")`),
      marks: "author.name",
      wrong: /no such column/,
      right: "[1,2]",
      fixes: { "Join p.author as author": `.leftJoin("p.author", "author")\n    .where("author.name = 'Ann'")` },
    },
  }));

describe("qb-unknown-alias-or-relation", () =>
  testUsageMistakes("qb-unknown-alias-or-relation", {
    "a join along no relation": {
      ...ids(`${users}.innerJoin("u.post", "p")`),
      marks: "post",
      wrong: /Relation with property path post in entity was not found/,
      fixes: { "Change to posts": `"u.posts"` },
    },
    "an alias that is not joined": {
      ...ids(`${posts}.where(new Brackets((q) => q.where("author.name = 'Ann'")))`),
      marks: "author",
      wrong: /no such column: author.name/,
      right: "[1,2]",
      fixes: { "Join p.author as author": `.leftJoin("p.author", "author").where(new` },
    },
    "an alias in an update": {
      model: blog,
      code: `return (await ${users}.update().set({ name: "x" }).where("u.birthYear = 1990").execute()).affected;`,
      marks: "u",
      wrong: /no such column: u.birthYear/,
      right: "1",
      fixes: { "Remove the alias": `"birthYear = 1990"` },
    },
  }));

describe("qb-property-not-substituted", () =>
  testUsageMistakes("qb-property-not-substituted", {
    "a property that touches an operator": {
      ...ids(`${users}.where("u.birthYear>1985")`),
      marks: "u.birthYear",
      wrong: /no such column: u.birthYear/,
      right: "[1]",
      fixes: { "Add spaces": "u.birthYear > 1985" },
    },
    "one at the end of a line, in 0.3": {
      ...ids(`${users}.where(\`1985 < u.birthYear\n AND 1 = 1\`)`),
      version: "0.3.31",
      marks: "u.birthYear",
      wrong: /no such column: u.birthYear/,
      right: "[1]",
      fixes: { "Put it in parentheses": "(u.birthYear)" },
    },
    "a reserved alias before a cast": {
      ...ids(`db.createQueryBuilder(User, "user").where("user.id::text = '1'")`),
      dialect: "postgres",
      version: "1.1.4",
      marks: "user.id",
      wrong: /syntax error/,
      right: "[1]",
      fixes: { "Add spaces": "user.id ::text" },
    },
  }));

describe("qb-parameter-missing", () =>
  testUsageMistakes("qb-parameter-missing", {
    "a parameter with no value": {
      ...ids(`${users}.where("u.name = :name")`, `const name = "Ann";`),
      marks: "name",
      wrong: /Missing named parameter/,
      right: "[1]",
      fixes: { "Bind name": `{ name: name }` },
    },
    "a pasted query without its parameters": {
      ...ids(
        `${users}.where(\`u.id IN (\${read.getQuery()})\`)`,
        `const read = ${posts}.select("p.author").where("p.views > :least", { least: 2 });`,
      ),
      marks: "getQuery",
      wrong: /Missing named parameter/,
      right: "[2]",
      fixes: { "Take over its parameters": ".setParameters(read.getParameters())" },
    },
  }));

describe("qb-parameter-reused", () =>
  testUsageMistakes("qb-parameter-reused", {
    "one name for two values, across brackets": {
      ...ids(
        `${posts}.where("p.views > :n", { n: 1 }).andWhere(new Brackets((q) => q.where("p.views < :n", { n })))`,
        "const n = 3;",
      ),
      marks: "n",
      severity: "warning",
      wrong: "[]",
      right: "[2]",
      fixes: { "Rename this one to n2": `"p.views < :n2", { n2: n }` },
    },
  }));

describe("qb-list-parameter", () =>
  testUsageMistakes("qb-list-parameter", {
    "an array that is not spread": {
      ...ids(`${users}.where("u.id IN (:ids)", { ids: [1, 2] })`),
      marks: ":ids",
      wrong: /Too many parameter values/,
      right: "[1,2]",
      fixes: { "Change to :...ids": "IN (:...ids)" },
    },
    "a list that may be empty": {
      model: blog,
      code: `export const run = (db: DataSource, ids: number[] = []) => ${users}.where("u.id IN (:...ids)", { ids }).getMany();`,
      dialect: "postgres",
      version: "1.1.4",
      marks: ":...ids",
      severity: "hint",
      wrong: /syntax error/,
      right: "[]",
      fixes: { "Match nothing when it is empty": "{ ids: ids.length > 0 ? ids : [null] }" },
    },
  }));

describe("qb-interpolated-value", () =>
  testUsageMistakes("qb-interpolated-value", {
    "a value in a condition": {
      ...searching(`${users}.where(\`u.name LIKE '%\${name}%'\`).getCount()`),
      marks: "name",
      severity: "warning",
      wrong: /syntax error/,
      right: "1",
      fixes: { "Bind it as a parameter": "`u.name LIKE :name`, { name: `%${name}%` }" },
    },
    "a value in a raw query": {
      ...searching(`db.query("SELECT id FROM users WHERE name = '" + name + "' AND id > ?", [0])`),
      marks: "name",
      severity: "warning",
      wrong: /syntax error/,
      right: `[{"id":2}]`,
      fixes: { "Bind it as a parameter": `name = ? AND id > ?", [name, 0]` },
    },
  }));

describe("qb-where-overwrites", () =>
  testUsageMistakes("qb-where-overwrites", {
    "a second where": {
      ...ids(`${posts}.where("p.views > 1").where("p.views < 3")`),
      marks: "where",
      severity: "warning",
      wrong: "[1,2]",
      right: /^\[(2|1,2,3)\]$/,
      fixes: { "Change to andWhere": `.andWhere("p.views < 3")`, "Change to orWhere": `.orWhere("p.views < 3")` },
    },
  }));

describe("qb-order-by-column-name", () =>
  testUsageMistakes("qb-order-by-column-name", {
    "a column's name, in 0.3": {
      ...ids(`${users}.leftJoin("u.posts", "p").orderBy("u.birth_year").take(1)`),
      version: "0.3.31",
      marks: "u.birth_year",
      wrong: /TypeError.*databaseName/,
      right: "[2]",
      fixes: { "Change to birthYear": `"u.birthYear"` },
    },
    "an expression": {
      ...ids(`${users}.leftJoin("u.posts", "p").orderBy("LOWER(u.name)", "DESC").take(1)`),
      marks: "LOWER(u.name)",
      wrong: /alias was not found/,
      right: "[2]",
      fixes: { "Select it as sort_key": `.addSelect("LOWER(u.name)", "sort_key").orderBy("sort_key", "DESC")` },
    },
    "a property that is not selected": {
      ...ids(`${posts}.leftJoin("p.author", "a").orderBy("a.birthYear").take(1)`),
      marks: "a.birthYear",
      wrong: /no such column: distinctAlias.a_birth_year/,
      right: "[3]",
      fixes: { "Select a.birthYear": `.addSelect("a.birthYear").orderBy(` },
    },
  }));

describe("limit-with-to-many-join", () =>
  testUsageMistakes("limit-with-to-many-join", {
    "a page that comes out short": {
      ...ids(`${users}.leftJoinAndSelect("u.posts", "p").orderBy("u.id").offset(0).limit(2)`),
      marks: "offset",
      severity: "warning",
      wrong: "[1]",
      right: "[1,2]",
      fixes: { "Change to skip and take": ".skip(0).take(2)" },
    },
  }));

describe("the rules on builders", () =>
  testQuietUsage({
    "all that SQL and TypeORM allow in a string": {
      ...ids(`${posts}
        .leftJoin("p.tags", "t")
        .innerJoinAndSelect("p.author", "a", "a.home.zipCode = a.zipCode AND a.birth_year>:year", { year: 1985 })
        .where(\`p.author.id = p.authorId AND p.author = "a"."id" AND P.TITLE <> 'x.y :z' /* q.r :s */ AND p.rowid > 0\`)
        .andWhere("p_t.tagId IS NULL AND CAST(p.views AS text) <> '' AND main.a.id > 0")
        .andWhere("EXISTS (SELECT 1 FROM main.users other, post WHERE other.id = a.id AND post.id = p.id)")
        .andWhere((q) => "p.id IN " + q.subQuery().select("s.id").from(Post, "s").where("s.views >= p.views").getQuery())
        .orderBy("p.author.id").addOrderBy("a.name").addOrderBy("p.views").take(5)`),
      gives: "[1,2]",
    },
    "a line end after a property and a column's name in an order, from version 1": {
      ...ids(
        `${users}.leftJoin("u.posts", "p").where(\`0 < u.birthYear\n AND 1 = 1\`).orderBy("u.birth_year").take(1)`,
      ),
      version: "1.1.4",
      gives: "[2]",
    },
    "an array that MySQL's driver spreads": {
      ...ids(`${users}.where("u.id IN (:ids)", { ids: [1, 2] })`),
      dialect: "mariadb",
      version: "1.1.4",
      gives: "[1,2]",
    },
  }));
