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

describe.each(injection.injectTo)("in %s", async (scope) => {
  const tokenize = await tokenizer(scope, [injection.scopeName]);
  const plainly = await tokenizer(scope, []);
  const scopeOf = (code, text) =>
    tokenize(code)
      .find((token) => token.text === text)
      ?.scopes.at(-1);

  test.each([
    "await runner.query(`SELECT * FROM dogs`);",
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
      "variable.parameter.sql",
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

  test("finds no SQL in another library's query", () => {
    const scopes = tokenize("client.query(`\n  { dogs(where: 1) {\n select } }`);").flatMap(({ scopes }) => scopes);
    expect(scopes.filter((name) => name.endsWith(".sql"))).toEqual([]);
  });
});
