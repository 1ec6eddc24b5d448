import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { refusing, runCli } from "../support/cli";
import { compile } from "../support/compile";
import { openWorkspace, tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const diff = (cwd, ...args) => runCli(cwd, "diff", ...args);

function project({ options = 'type: "better-sqlite3", database: "app.db"', column = "nickName", files = {} } = {}) {
  const dir = tempProject({
    "src/dog.ts": `import { Column, Entity, PrimaryColumn } from "typeorm";
@Entity() export class Dog {
  @PrimaryColumn() id!: number;
  @Column({ name: ${JSON.stringify(column)}, type: "text", nullable: true }) nick!: string | null;
}`,
    "src/app.ts": `import { DataSource } from "typeorm";
import { Dog } from "./dog";
export const app = new DataSource({ ${options}, entities: [Dog] });`,
    ...files,
  });
  runSql(`${dir}/app.db`, "CREATE TABLE dog (id integer PRIMARY KEY, nick_name text, age integer NOT NULL)");
  return dir;
}

const listing = (pattern) => `type: "better-sqlite3", database: "app.db", migrations: [${pattern}]`;

test("prints a script, and says on standard error what it renames and withholds", () => {
  const dir = project();
  const { status, stdout, stderr } = diff(dir);
  expect(status).toBe(0);
  expect(stdout).toContain('\n; ALTER TABLE "dog" RENAME COLUMN "nick_name" TO "nickName"');
  expect(stdout).toContain('\n-- ; ALTER TABLE "dog" DROP COLUMN "age"');
  expect(stderr).toMatch(/--decline-rename dog.nick_name\nwarning: Dropping `dog.age`.*\n.*--allow-data-loss/);

  const declined = diff(dir, "--decline-rename", "dog.nick_name", "--allow-data-loss").stdout;
  expect(declined).toContain('\n; ALTER TABLE "dog" DROP COLUMN "nick_name"');
  runSql(`${dir}/app.db`, declined);
  expect(diff(dir, "--migration", "out")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: "There is nothing to change.\n",
  });
  expect(existsSync(`${dir}/out`)).toBe(false);
});

test("exits with 1 for an error in the mapping, and not for one in a query", () => {
  const query = `import { app } from "./app";
import { Dog } from "./dog";
export const find = () => app.getRepository(Dog).findBy({ nmae: "" });`;
  const dir = project({ files: { "src/find.ts": query } });
  writeFileSync(`${dir}/src/dog.ts`, readFileSync(`${dir}/src/dog.ts`, "utf8").replace("@PrimaryColumn", "@Column"));
  expect(diff(dir)).toMatchObject({ status: 1, stderr: expect.stringContaining("The entities have 1 error,") });
});

test("counts the errors of the unit that it compares, even where another has them too", () => {
  const other = `import { Column, DataSource, Entity } from "typeorm";
import { Dog } from "./dog";
@Entity() export class Cat { @Column() name!: string; }
export const another = new DataSource({ type: "better-sqlite3", database: ":memory:", entities: [Cat, Dog] });`;
  const dir = project({ files: { "src/another.ts": other } });
  expect(diff(dir).status).toBe(0);
  writeFileSync(`${dir}/src/dog.ts`, readFileSync(`${dir}/src/dog.ts`, "utf8").replace("@PrimaryColumn", "@Column"));
  expect(diff(dir)).toMatchObject({ status: 1, stderr: expect.stringContaining("The entities have 1 error,") });
});

test("a mistyped rename, a missing folder and a discovered server are refused", () => {
  const dir = project();
  expect(diff(dir, "--decline-rename", "dog.nick")).toMatchObject(refusing("are: dog.nick_name."));
  expect(diff(dir, "--migration")).toMatchObject(refusing("no folder for migrations"));
  const server = project({ options: 'type: "postgres", host: "127.0.0.1", port: 1, database: "shop"' });
  expect(diff(server)).toMatchObject(refusing("was not opened"));
});

test("a migration goes beside the others, after them and in their style", () => {
  const earlier = "import { MigrationInterface } from 'typeorm'\r\nexport class A {\r\n\tname = ''\r\n}\r\n";
  const files = { "src/db/9000000000000-first-step.ts": earlier };
  const dir = project({ options: listing('"dist/db/*.js"'), files });
  expect(diff(dir, "--migration", "--name", "rename nick")).toMatchObject({
    status: 0,
    stdout: "src/db/9000000000001-rename-nick.ts\n",
  });
  expect(readFileSync(`${dir}/src/db/9000000000001-rename-nick.ts`, "utf8")).toContain(
    "RenameNick9000000000001 implements MigrationInterface {\r\n\tname = 'RenameNick9000000000001'\r\n",
  );
  expect(diff(dir, "--migration", "elsewhere").stderr).toContain("does not load this file");
  expect(readdirSync(`${dir}/elsewhere`)).toEqual(["9000000000002-update-schema.ts"]);
});

test("says so when the data source loads no migrations at all", () => {
  expect(diff(project(), "--migration", "migrations").stderr).toContain("does not load this file");
});

test.each([
  ['"dist/migrations/*.js"', "/src/migrations"],
  ['__dirname + "/**/steps/*{.ts,.js}"', "/src/steps"],
  ['"db/*.ts"', "/db"],
])("the pattern %s names the folder while it is empty", async (pattern, folder) => {
  const dir = project({ options: listing(pattern) });
  const { defaultFolder, file } = await (await openWorkspace(dir)).migration({});
  expect(defaultFolder).toBe(dir + folder);
  expect(file.unlisted).toBeUndefined();
});

test("no name breaks out of the script or the migration", async () => {
  const column = 'a`${b}\\"*/\n; DROP TABLE dog;\r\u2028';
  const dir = project({ column });
  runSql(`${dir}/app.db`, 'ALTER TABLE dog ADD "x`${y}\n; DROP TABLE dog;" CHECK (1)');
  const workspace = await openWorkspace(dir);
  const { script, file } = await workspace.migration({ name: "1 ../*/ größe", folder: `${dir}/src` });
  expect(file.path).toMatch(/\/src\/\d{13}-1Größe\.ts$/);
  writeFileSync(file.path, file.text);
  expect(compile(dir, { aliases: { typeorm: "typeorm" }, typeCheck: true }).errors).toEqual([]);
  runSql(`${dir}/app.db`, script);
  runSql(`${dir}/app.db`, `SELECT dog."${column.replaceAll('"', '""')}", age FROM dog`);
});
