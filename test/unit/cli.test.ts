import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { createExampleDatabase, exampleDir } from "../../scripts/example.mjs";
import { checkJson, cli, runCli } from "../support/cli";
import { fixtureSql } from "../support/generation";
import { tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const dog = (table = '"DOGS"') => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity(${table})
export class Dog {
  @PrimaryGeneratedColumn() DOG_ID!: number;
  @Column({ length: 64 }) DOG_NAME!: string;
}
`;

const keyless = (name = "Cat") => `import { Column, Entity } from "typeorm";
@Entity() export class ${name} { @Column() name!: string; }
`;

function kennel(files = {}) {
  const dir = tempProject(files);
  runSql(join(dir, "kennel.sqlite"), fixtureSql("kennel"));
  return dir;
}

const db = ["--db", "sqlite:kennel.sqlite"];

describe("usage", () => {
  test("--help and --version", () => {
    expect(runCli(".", "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(runCli(".", "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/check[^]*generate[^]*lsp/),
    });
  });

  test.each([
    [[], "Usage:"],
    [["chekc"], "unknown command"],
    [["check", "--nope"], "unknown option"],
    [["check", "--format", "xml"], "pretty, json"],
    [["check", "a", "b"], "too many arguments"],
    [["check", "nowhere"], "nowhere does not exist"],
    [["check", "package.json"], "is a file"],
    [["check", "--db", ""], "empty"],
    [["check", "--db", "kennel.sqlite"], "sqlite:"],
    [["check", "--dialect", "oracle"], "dialect must be one of"],
    [["check", "--unit", "billing"], "billing"],
    [["generate", "--out", "out"], "--db"],
    [["generate", ...db], "--out"],
    [["lsp"], "--stdio"],
  ])("%j exits 2", (args, cause) => {
    const dir = tempProject({ "src/dog.ts": dog() });
    expect(runCli(dir, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });

  test.each(["--db", "--database"])("a password after %s is not repeated", (flag) => {
    const { status, stdout, stderr } = runCli(tempProject(), "check", `${flag}=oracle://scott:tiger@127.0.0.1/app`);
    expect(status).toBe(2);
    expect(stdout + stderr).not.toContain("tiger");
  });
});

describe("check", () => {
  test("a project without mistakes", () => {
    const result = runCli(kennel({ "src/dog.ts": dog() }), "check", ...db);
    expect(result).toMatchObject({ status: 0, stdout: "Checked 1 entity: no findings.\n", stderr: "" });
  });

  test("a check that could be done only in part does not read as a pass", () => {
    const result = runCli(tempProject({ "src/dog.ts": dog() }), "check", ...db);
    expect(result).toMatchObject({ status: 2, stdout: expect.stringContaining("incomplete") });
  });

  test("a folder without entities", () => {
    expect(runCli(tempProject(), "check")).toMatchObject({ status: 0, stdout: "Found no entities.\n" });
  });

  test("pretty has the place, a code frame and the fix, and no colour in a pipe", () => {
    const { status, stdout } = runCli(kennel({ "src/dog.ts": dog('"DOGZ"') }), "check", ...db);
    expect(status).toBe(1);
    expect(stdout).toContain(`${join("src", "dog.ts")}:3:9 error db-table-missing\n`);
    expect(stdout).toContain('  3 | @Entity("DOGZ")\n    |         ^^^^^^\n  fix: Change to DOGS\n');
    expect(stdout).toMatch(/Checked 1 entity: 1 error\.\n$/);
  });

  test.each([
    ["LF", (text) => text],
    ["CRLF and a byte-order mark", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ])("json has paths relative to dir and positions from 1, with %s", (_name, save) => {
    const dir = kennel({ "src/dog.ts": save(dog('"DOGZ"')) });
    const { status, report } = checkJson(join(dir, "src"), "..", "--db", "sqlite:../kennel.sqlite");
    expect(status).toBe(1);
    const place = { file: "src/dog.ts", line: 3, column: 9, endLine: 3, endColumn: 15 };
    expect(report).toEqual({
      entities: 1,
      unknown: 0,
      diagnostics: [
        { ...place, rule: "db-table-missing", severity: "error", message: expect.stringContaining("DOGZ") },
      ],
    });
  });

  test("unknown values are counted, and listed on request", () => {
    const dir = kennel({ "src/dog.ts": dog("String(Math.random())") });
    expect(checkJson(dir, ...db)).toMatchObject({ status: 0, report: { unknown: 1, diagnostics: [] } });
    expect(runCli(dir, "check", ...db).stdout).toMatch(/1 value is unknown.*--show-unknown/);
    expect(runCli(dir, "check", ...db, "--show-unknown").stderr).toMatch(/^src.dog\.ts:3:\d+: unknown, because .+\n$/);
  });

  test("entity-lens.json names the database and turns a rule off, and a flag beats it", () => {
    const config = { units: [{ connection: "sqlite:kennel.sqlite" }], rules: { "missing-primary-key": "off" } };
    const dir = kennel({ "src/dog.ts": dog(), "src/cat.ts": keyless(), "entity-lens.json": JSON.stringify(config) });
    expect(checkJson(dir).rules).toEqual(["db-table-missing"]);
    runSql(
      join(dir, "other.sqlite"),
      "CREATE TABLE DOGS (DOG_ID INTEGER PRIMARY KEY, DOG_NAME NOT NULL); CREATE TABLE cat (name NOT NULL)",
    );
    expect(checkJson(dir, "--db", "sqlite:other.sqlite")).toMatchObject({ status: 0, rules: [] });
  });

  test("long output arrives whole, and a reader may leave early", async () => {
    const files = Array.from({ length: 500 }, (_, index) => [`src/cat${index}.ts`, keyless(`Cat${index}`)]);
    const dir = tempProject(Object.fromEntries(files));
    expect(checkJson(dir).rules).toHaveLength(500);
    const child = spawn(process.execPath, [cli, "check"], { cwd: dir });
    child.stdout.destroy();
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect({ status, errors }).toEqual({ status: 1, errors: [] });
  });

  test("the example has the mistakes that its README lists", async () => {
    const dir = tempProject();
    cpSync(exampleDir, dir, { recursive: true, filter: (file) => !/node_modules$|\.sqlite/.test(file) });
    await createExampleDatabase(dir);
    expect(checkJson(dir)).toMatchObject({
      status: 1,
      stderr: "",
      report: { entities: 4, unknown: 0 },
      rules: ["db-table-missing", "column-type-reflects-object", "inverse-side-not-a-relation", "db-column-missing"],
    });
  });
});

describe("bad input gets one message, and the rest is still checked", () => {
  const dataSource = `import { DataSource } from "typeorm";
    import { Cat } from "./cat";
    export default new DataSource({ type: "better-sqlite3", database: "app.sqlite", entities: [Cat] });`;
  const flag = ["--db", "sqlite:app.sqlite"];

  test.each([
    ["a missing database", {}, flag, 2, /app\.sqlite does not exist/],
    ["a file that is not SQLite", { "app.sqlite": "text ".repeat(100) }, flag, 2, /is not a SQLite database/],
    ["a folder for a database", { "app.sqlite/file": "" }, flag, 2, /is a directory/],
    ["a missing database that was only discovered", { "src/db.ts": dataSource }, [], 1, /warning: .*does not exist/],
    ["a malformed config", { "entity-lens.json": '{\n  "units": [,' }, [], 2, /^entity-lens\.json:2:\d+: error: /],
    ["a half-typed file", { "src/dog.ts": dog().replace("() DOG_ID", "({ name:") }, [], 1, /^src.dog\.ts:5:\d+: /],
  ])("%s", (_name, files, args, status, message) => {
    const dir = tempProject({ "src/cat.ts": keyless(), ...files });
    const before = readdirSync(dir);
    expect(checkJson(dir, ...args)).toMatchObject({
      status,
      errorLines: [expect.stringMatching(message)],
      rules: ["missing-primary-key"],
    });
    expect(readdirSync(dir)).toEqual(before);
  });
});
