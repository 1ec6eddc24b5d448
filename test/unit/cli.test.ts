import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { createExampleDatabase, exampleDir } from "../../scripts/example.mjs";
import { startEditor } from "../bench/editor.mjs";
import { tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const cli = resolve("dist/cli.js");

function run(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], { cwd, encoding: "utf8" });
  return { status, stdout, stderr, errorLines: stderr.split("\n").filter(Boolean) };
}

function checkJson(cwd, ...args) {
  const result = run(cwd, "check", "--format", "json", ...args);
  const report = JSON.parse(result.stdout);
  return { ...result, report, rules: report.diagnostics.map(({ rule }) => rule) };
}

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
  runSql(join(dir, "kennel.sqlite"), readFileSync("test/fixtures/kennel.sqlite.sql", "utf8"));
  return dir;
}

const db = ["--db", "sqlite:kennel.sqlite"];

describe("usage", () => {
  test("--help and --version", () => {
    expect(run(".", "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(run(".", "--help")).toMatchObject({ status: 0, stdout: expect.stringMatching(/check[^]*generate[^]*lsp/) });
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
    expect(run(dir, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });

  test.each(["--db", "--database"])("a password after %s is not repeated", (flag) => {
    const { status, stdout, stderr } = run(tempProject(), "check", `${flag}=oracle://scott:tiger@127.0.0.1/app`);
    expect(status).toBe(2);
    expect(stdout + stderr).not.toContain("tiger");
  });
});

describe("check", () => {
  test("a project without mistakes", () => {
    const result = run(kennel({ "src/dog.ts": dog() }), "check", ...db);
    expect(result).toMatchObject({ status: 0, stdout: "Checked 1 entity: no findings.\n", stderr: "" });
  });

  test("a check that could be done only in part does not read as a pass", () => {
    const result = run(tempProject({ "src/dog.ts": dog() }), "check", ...db);
    expect(result).toMatchObject({ status: 2, stdout: expect.stringContaining("incomplete") });
  });

  test("a folder without entities", () => {
    expect(run(tempProject(), "check")).toMatchObject({ status: 0, stdout: "Found no entities.\n" });
  });

  test("pretty has the place, a code frame and the fix, and no colour in a pipe", () => {
    const { status, stdout } = run(kennel({ "src/dog.ts": dog('"DOGZ"') }), "check", ...db);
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
    expect(run(dir, "check", ...db).stdout).toMatch(/1 value is unknown.*--show-unknown/);
    expect(run(dir, "check", ...db, "--show-unknown").stderr).toMatch(/^src.dog\.ts:3:\d+: unknown, because .+\n$/);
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

describe("generate", () => {
  const generate = (dir, ...args) => run(dir, "generate", ...db, "--out", "src/entities", ...args);

  test("lists the files that it writes, and they pass the check", () => {
    const dir = kennel();
    const { status, stdout } = generate(dir);
    expect(status).toBe(0);
    const written = readdirSync(join(dir, "src/entities")).map((name) => join("src/entities", name));
    expect(stdout.trim().split("\n").sort()).toEqual(written);
    expect(checkJson(dir, ...db).report).toEqual({ entities: 2, unknown: 0, diagnostics: [] });
  });

  test("--tables takes patterns, and a conflict writes nothing until --force", () => {
    const dir = kennel();
    const file = join(dir, generate(dir, "--tables", "to*").stdout.trim());
    writeFileSync(file, "// mine");
    expect(generate(dir)).toMatchObject({ status: 2, stdout: "", errorLines: [expect.stringContaining("--force")] });
    expect(readdirSync(join(dir, "src/entities"))).toHaveLength(1);
    expect(readFileSync(file, "utf8")).toBe("// mine");
    expect(generate(dir, "--force").status).toBe(0);
    expect(readdirSync(join(dir, "src/entities"))).toHaveLength(2);
    expect(readFileSync(file, "utf8")).toContain("class Toy");
  });

  test("--dry-run prints the diff that the run then makes, and an entity keeps its encoding", () => {
    const saved = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const dir = kennel({ "src/entities/dog.ts": saved(dog()) });
    const choices = ["--rename-inverse", "toys.DOG_ID=playthings", "--file-suffix", ".entity", "--active-record"];
    expect(generate(dir, ...choices, "--list-associations").stdout).toBe(
      "toys.DOG_ID  many-to-one   Toy.dog <-> Dog.playthings\n",
    );
    const { stdout } = generate(dir, ...choices, "--dry-run");
    expect(stdout).toMatch(/^--- \/dev\/null\n\+\+\+ src.entities.toy\.entity\.ts\n[^]*Toy extends BaseEntity/);
    expect(stdout).toMatch(/\n\+ {2}playthings!: Toy\[];\r\n }\r\n$/);
    expect(readdirSync(join(dir, "src/entities"))).toEqual(["dog.ts"]);

    expect(generate(dir, ...choices).errorLines.at(-1)).toMatch(/^Entities: 1 created, 1 updated, 0 unchanged/);
    const text = readFileSync(join(dir, "src/entities/dog.ts"), "utf16le");
    expect(text).toMatch(/^\ufeffimport[^]*\r\n {2}playthings!: Toy\[];\r\n}\r\n$/);
    expect(generate(dir, ...choices)).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("2 unchanged"),
    });
  });

  test("writes nothing when an entity that must change is read-only", () => {
    const dir = kennel({ "src/dog.ts": dog() });
    chmodSync(join(dir, "src/dog.ts"), 0o444);
    expect(generate(dir)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("read-only") });
    expect(readdirSync(join(dir, "src"))).toEqual(["dog.ts"]);
  });

  test("says why it skips a table", () => {
    const dir = kennel();
    runSql(join(dir, "kennel.sqlite"), "CREATE TABLE log (line TEXT)");
    expect(generate(dir)).toMatchObject({ status: 0, stderr: expect.stringContaining("Skipped log, because") });
  });

  test.each([
    [["--db", "sqlite:missing.sqlite"], "missing.sqlite does not exist"],
    [["--db", "sqlite:tsconfig.json"], "is not a SQLite database"],
    [["--db", "kennel.sqlite"], "must start with"],
    [["--tables", "cats"], "cats"],
    [["--orm", "prisma"], "typeorm"],
    [["--out", "package.json"], "it is a file"],
    [["--file-suffix", "/../x"], "cannot end a file's name"],
    [["--one-way", "toys.DOG_IT"], 'Did you mean "toys.DOG_ID"'],
    [["--rename", "toys.DOG_ID=a b"], "no identifier"],
  ])("%j fails with one message and writes nothing", (args, cause) => {
    const dir = kennel();
    const before = readdirSync(dir);
    expect(generate(dir, ...args)).toMatchObject({ status: 2, errorLines: [expect.stringContaining(cause)] });
    expect(readdirSync(dir)).toEqual(before);
  });
});

test("lsp --stdio publishes and clears a finding for unsaved text", async () => {
  const editor = await startEditor(cli, tempProject({ "src/dog.ts": dog() }));
  const mistake = { file: "src/dog.ts", right: "@PrimaryGeneratedColumn() ", wrong: "", shownIn: "src/dog.ts" };
  await editor.edit(mistake, true);
  await editor.edit(mistake, false);
  expect(await editor.close()).toBe(0);
});
