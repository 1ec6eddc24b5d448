import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { runCli } from "../support/cli";
import { tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const ddl = (cwd, ...args) => runCli(cwd, "ddl", ...args);

const entity = (name, body = "@PrimaryColumn() id!: number;") =>
  `import { Column, Entity, PrimaryColumn } from "typeorm";
@Entity() export class ${name} {
  ${body}
}
`;

const source = (name, member, type = "better-sqlite3") => `import { DataSource } from "typeorm";
import { ${member} } from "./${member}";
export const ${name} = new DataSource({ type: "${type}", database: "app.db", entities: [${member}] });
`;

test("prints SQL that runs, and needs no database", () => {
  const dir = tempProject({
    "Dog.ts": entity("Dog"),
    "app.ts": source("app", "Dog"),
    "twin.ts": source("twin", "Dog"),
  });
  const result = ddl(dir);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(existsSync(`${dir}/app.db`)).toBe(false);
  runSql(`${dir}/new.db`, `${result.stdout} INSERT INTO dog (id) VALUES (1);`);
});

test("asks for a dialect only when the project names none", () => {
  const dir = tempProject({ "Dog.ts": entity("Dog") });
  expect(ddl(dir)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("--dialect") });
  expect(ddl(dir, "--dialect", "mysql")).toMatchObject({ status: 0, stdout: expect.stringContaining("TABLE `dog`") });
  expect(ddl(dir, "--dialect", "oracle")).toMatchObject({ status: 2, stdout: "" });
});

test("lists units that differ, and either flag picks one", () => {
  const dir = tempProject({
    "Dog.ts": entity("Dog"),
    "Cat.ts": entity("Cat"),
    "dogs.ts": source("dogs", "Dog"),
    "cats.ts": source("cats", "Cat", "postgres"),
  });
  const listing = /--unit:\n {2}cats \(postgres, 1 entity.*\n {2}dogs \(sqlite/;
  expect(ddl(dir)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(listing) });
  expect(ddl(dir, "--unit", "dogs").stdout).toContain('TABLE "dog"');
  expect(ddl(dir, "--dialect", "postgres").stdout).toContain('TABLE "cat"');
});

test("says what is unknown and where, in comments that a name cannot leave", () => {
  const body = `@PrimaryColumn() id!: number;
  @Column({ name: "a\\nDROP TABLE dog;", type: Math.random() > 0.5 ? "text" : "blob" }) odd!: string;`;
  const { status, stdout, stderr } = ddl(tempProject({ "Dog.ts": entity("Dog", body) }), "--dialect", "sqlite");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^-- Dog\.ts:4: .*DROP TABLE/m);
  expect(stdout).not.toMatch(/^DROP/m);
  expect(stderr).toContain("unknown and left out");
});

test("exits with 1 when the entities have errors, and with 2 when there are none", () => {
  const keyless = tempProject({ "Dog.ts": entity("Dog", "@Column() name!: string;") });
  expect(ddl(keyless, "--dialect", "sqlite")).toMatchObject({ status: 1, stderr: expect.stringContaining("1 error") });
  expect(ddl(tempProject())).toMatchObject({ status: 2, stderr: expect.stringContaining("no entities") });
});

test("counts the errors of the unit that it prints, and no other's", () => {
  const body = '@PrimaryColumn() id!: number; @Column("jsonb") tricks!: object;';
  const dir = tempProject({
    "Dog.ts": entity("Dog", body),
    "Cat.ts": entity("Cat"),
    "a.ts": `import { Cat } from "./Cat";\n${source("a", "Dog", "mysql").replace("[Dog]", "[Cat, Dog]")}`,
    "b.ts": source("b", "Dog", "postgres"),
  });
  expect(ddl(dir, "--dialect", "postgres")).toMatchObject({ status: 0, stderr: "" });
});
