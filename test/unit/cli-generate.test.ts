import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkJson, runCli } from "../support/cli";
import { fixtureSql } from "../support/generation";
import { tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const dog = `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity("DOGS")
export class Dog {
  @PrimaryGeneratedColumn() DOG_ID!: number;
  @Column({ length: 64 }) DOG_NAME!: string;
}
`;

function kennel(files = {}) {
  const dir = tempProject(files);
  runSql(join(dir, "kennel.sqlite"), fixtureSql("kennel"));
  return dir;
}

const db = ["--db", "sqlite:kennel.sqlite"];

const generate = (dir, ...args) => runCli(dir, "generate", ...db, "--out", "src/entities", ...args);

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
  const dir = kennel({ "src/entities/dog.ts": saved(dog) });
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
  const dir = kennel({ "src/dog.ts": dog });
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
