// Runs the injection in the editor's own tokenizer, over the editor's own TypeScript grammars.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { manifest, root, vscode } from "./harness/paths.mjs";

const require = createRequire(join(vscode, "package.json"));
const { Registry, INITIAL } = require("vscode-textmate");
const { loadWASM, createOnigScanner, createOnigString } = require("vscode-oniguruma");
await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

const [injection] = manifest.contributes.grammars;
const grammarFiles = {
  "source.ts": join(vscode, "extensions/typescript-basics/syntaxes/TypeScript.tmLanguage.json"),
  "source.tsx": join(vscode, "extensions/typescript-basics/syntaxes/TypeScriptReact.tmLanguage.json"),
  [injection.scopeName]: join(root, injection.path),
};

async function tokenizer(scope, injections) {
  const grammar = await new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async (name) => JSON.parse(readFileSync(grammarFiles[name], "utf8")),
    getInjections: (name) => (name === scope ? injections : []),
  }).loadGrammar(scope);
  return (code) => {
    let state = INITIAL;
    return code.split("\n").flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex).trim(), scopes }))
        .filter(({ text }) => text !== "");
    });
  };
}

const placeholder = "keyword.control.placeholder.sql";

describe.each(injection.injectTo)("in %s", async (scope) => {
  const tokenize = await tokenizer(scope, [injection.scopeName]);
  const plainly = await tokenizer(scope, []);
  const scopeOf = (code, text) =>
    tokenize(code)
      .find((token) => token.text === text)
      ?.scopes.at(-1);

  test.each([
    "await runner.query(`SELECT * FROM dogs`);",
    'await runner.query("SELECT * FROM dogs", []);',
    "await runner.query(\n  'SELECT * FROM dogs',\n);",
    "@ViewEntity({ expression: `\n  SELECT * FROM dogs\n` })\nclass V {}",
    '@ViewEntity({\n  expression:\n    "SELECT * FROM dogs",\n})\nclass V {}',
    "await runner.query<Dog[]>(`SELECT * FROM dogs`, []);",
    "await runner.query(`\n  SELECT *\n  FROM dogs\n`);",
    "await runner.query(\n  `select * FROM dogs`,\n);",
    "class M { async up(runner) { await runner?.query(`SELECT * FROM dogs`); } }",
  ])("colours %j", (code) => {
    expect(scopeOf(code, "FROM")).toBe("keyword.other.sql");
  });

  test("tells the parts of a statement apart", () => {
    const code = "db.query(`UPDATE \"order\" SET name = 'from', age = 3 WHERE id = $1 AND ${filter} -- why`);";
    expect(["order", "from", "3", "$1", "filter", "why"].map((text) => scopeOf(code, text))).toEqual([
      "variable.other.quoted.sql",
      "string.quoted.single.sql",
      "constant.numeric.sql",
      placeholder,
      "variable.other.readwrite.ts",
      "comment.line.double-dash.sql",
    ]);
  });

  test.each([
    "`SELECT 1`",
    "`SELECT 'open`",
    '`SELECT "open`',
    "`SELECT 1 -- comment`",
    "`SELECT 1 /* open`",
    "`SELECT \\`name\\` FROM ${table(`dogs`)}`",
    "``",
    "\n  `SELECT 1`",
    "\n  // why\n  sql",
  ])("hands back to TypeScript after %j", (argument) => {
    const code = `db.query(${argument}, after, \`select\`);\nconst next = 1;`;
    const tail = (tokens) => tokens.slice(tokens.findIndex(({ text }) => text === "after") - 1);
    expect(tail(tokenize(code))).toEqual(tail(plainly(code)));
  });

  test.each([
    "const text = `SELECT * FROM dogs`;",
    "log(`SELECT * FROM dogs`); db.subquery(`SELECT 1`); query(`SELECT 1`);",
    "// db.query(`SELECT 1\nconst a = 1;",
    'const text = "db.query(`SELECT 1";',
    "db.query(\n  { select: 1 },\n);\ndb.query(\n);",
  ])("leaves %j as it was", (code) => {
    expect(tokenize(code)).toEqual(plainly(code));
  });

  test.each([
    'qb.where("dog.name = :name", { name });',
    "qb.andWhere('dog.name IN (:...names)');",
    "qb.orWhere(`dog.name = ${value}`);",
    'qb.having(\n  // why\n  "MAX(dog.name) > 1",\n);',
    "qb.where(`\n  dog.name IS NULL\n`);",
    'qb.where("a.id = 1 AND " +\n  "dog.name is null");',
    'qb.leftJoinAndSelect("dog.name", "other");',
    'qb.innerJoin(Dog, "other", "other.id = dog.name");',
    'qb.leftJoin("dogs", "other", "other.id = dog.name");',
    'qb.leftJoinAndMapOne(\n  "a.b",\n  Dog,\n  "other",\n  "dog.name = :name",\n  { name },\n);',
    'repo.createQueryBuilder("a").select("dog.name", "n");',
    'query.select(["a.id", ...more, "dog.name"]);',
    'made\n  .select([\n    "a.id",\n    "dog.name",\n  ]);',
    'made\n  .orderBy("dog.name", "ASC");',
    'made.addSelect("COUNT(dog.name)", "n");',
    "made.addGroupBy('dog.name');",
  ])("colours the alias and the property in %j", (code) => {
    const tokens = tokenize(code);
    const at = tokens.findIndex(({ text }) => text === "dog");
    expect(tokens.slice(at, at + 3).map(({ scopes }) => scopes.at(-1))).toEqual([
      "entity.name.type.alias.sql",
      "punctuation.accessor.sql",
      "variable.other.property.sql",
    ]);
  });

  test("tells the parts of a condition apart", () => {
    const code = `qb.where("dog.order IN (:...ids) AND age::int = :age OR kind = 'and'")`;
    expect(["order", ":...ids", "AND", "int", ":age", "and"].map((text) => scopeOf(code, text))).toEqual([
      "variable.other.property.sql",
      placeholder,
      "keyword.other.sql",
      "storage.type.sql",
      placeholder,
      "string.quoted.single.sql",
    ]);
  });

  test.each([
    '@Check(`"age" > 0 AND "age" < 30`)',
    '@Check("sane", "age > 0 AND age < 30")',
    "@Check(\n  'age > 0 AND age < 30',\n)",
  ])("colours %j", (decorator) => {
    expect(scopeOf(`${decorator}\nclass Dog {}`, "AND")).toBe("keyword.other.sql");
  });

  test.each([
    `qb.where("a.b = 'open", after);`,
    `qb.where('a.b = "open', after);`,
    `qb.where("a.b = \\"c\\" -- why", after);`,
    `qb.where('a.b = \\'c\\'', after);`,
    'qb.where("a.b = " + value, after);',
    'qb.where("a.b = :c".trim(), after);',
    "qb.where(`a.b = ${f(`c`)} /* open`, after);",
    'qb.where("a.b = :c \\\n  AND d", after);',
    'qb.where("a.b = unclosed\n, after);',
    "qb.where(\n  new Brackets((inner) => inner.where('a.b = 1')), after);",
    'qb.leftJoin("a.b", "b", condition, after);',
    'qb.leftJoin(Dog, "b", "b.c = :d", { after });',
    'qb.select(["a.b", f("c")], after);',
    'view({ expression: "SELECT 1", after });',
    "view({ expression:\n  make(), after });",
  ])("hands back to TypeScript in %j", (start) => {
    const code = `${start}\nconst next = "select";`;
    const tail = (tokens) => tokens.slice(tokens.findIndex(({ text }) => text === "after"));
    expect(tail(tokenize(code))).toEqual(tail(plainly(code)));
  });

  test.each([
    'names.join(", "); path.join("a.b", "c.d"); names.join(" AND ");',
    'd3.select("p.intro").select("a.link"); chart\n  .select("div.bar");',
    'store.select("user.name"); _.orderBy("user.name"); list.groupBy("user.name");',
    'users.where("address.city", "==", city); knex.where("age", ">", 1).andWhere("name", "like", "a%");',
    'users\n  .select("name -password")\n  .where(\n    "address.city",\n  );',
    'knex.leftJoin("toys", "toys.dog", "dogs.id");',
    'help.where("it is in the box"); dom.query("select"); qb.where({ name: "a.b = :c" });',
    'const job = { expression: "0 * * * *" }; Check("age > 0");',
    '// qb.where("a.b = :c\nconst text = `qb.where("a.b = :c")`;',
  ])("takes %j for another library's", (code) => {
    expect(tokenize(code)).toEqual(plainly(code));
  });

  test("finds no SQL in another library's query", () => {
    const scopes = tokenize("client.query(`\n  { dogs(where: 1) {\n select } }`);").flatMap(({ scopes }) => scopes);
    expect(scopes.filter((name) => name.endsWith(".sql"))).toEqual([]);
  });
});
