// Generating into a project that has entities, judged by the real TypeORM.
import { describe, expect, test } from "vitest";
import { findingsOf, openWorkspace } from "../support/project";
import { loadFailures, pendingStatements, realTypeorm } from "../support/real-typeorm";
import { projectBeside } from "../support/regeneration";
import { installedKinds } from "../support/sql-databases";

const keys = {
  sqlite: "integer PRIMARY KEY AUTOINCREMENT NOT NULL",
  postgres: "serial PRIMARY KEY",
  mariadb: "integer PRIMARY KEY AUTO_INCREMENT",
};

const owner = `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

/** Written by hand. */
@Entity("owners")
export default class Keeper {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ length: 40 }) name!: string;

  greet() {
    return \`Hello, \${this.name}\`;
  }
}
`;

describe.each(installedKinds)("on %s", (kind) => {
  // TypeORM reads SQLite's constraints back only from SQL that is quoted as it writes it.
  const sql = (text) => text.replaceAll("<key>", keys[kind]).replaceAll('"', kind === "mariadb" ? "`" : '"');
  const refers = (name, column, table) =>
    `CONSTRAINT "${name}" FOREIGN KEY ("${column}") REFERENCES "${table}" ("id") ON DELETE CASCADE ON UPDATE NO ACTION`;
  const schema = sql(`
    CREATE TABLE "owners" ("id" <key>, "name" varchar(40) NOT NULL);
    CREATE TABLE "dogs" ("id" <key>, "nick" varchar(20), "owner_id" integer NOT NULL, "sitter_id" integer,
      ${refers("dogs_owner", "owner_id", "owners")}, ${refers("dogs_sitter", "sitter_id", "owners")});
    CREATE TABLE "parks" ("id" <key>);
    CREATE TABLE "owner_parks" ("owner_id" integer NOT NULL, "park_id" integer NOT NULL,
      ${refers("op_owner", "owner_id", "owners")}, ${refers("op_park", "park_id", "parks")}, PRIMARY KEY ("owner_id", "park_id"));`);

  async function expectSettled({ dir, database }, { version = "1.1.4", typeCheck = false } = {}) {
    const { typeErrors, error, dataSource } = await realTypeorm(dir, version, database.typeormOptions, {
      typeCheck,
    });
    expect([...typeErrors, ...(error ? [error.message] : await loadFailures(dataSource))]).toEqual([]);
    expect(await pendingStatements(dataSource)).toEqual([]);
    await dataSource.destroy();
    const findings = findingsOf(await openWorkspace(dir, { overrides: { url: database.url } }));
    expect(findings.filter(({ severity }) => severity !== "hint").map(({ message }) => message)).toEqual([]);
  }

  test("links to an entity that is there, and then follows the tables as they change", async () => {
    const project = await projectBeside(kind, schema, { "src/keeper.ts": owner });
    const { counts } = await project.generate();
    expect(counts).toEqual({ created: 2, updated: 1, unchanged: 0, skipped: 0, unsynchronized: 0 });
    expect(project.read("src/entities/dog.ts")).toContain('import Keeper from "../keeper";');
    expect(project.read("src/keeper.ts")).toMatch(/Written by hand[^]*dogs!: Dog\[][^]*parks!: Park\[][^]*greet\(\)/);
    await expectSettled(project, { version: "0.3.31" });
    expect((await project.generate()).written).toEqual([]);

    const bark = "  bark() {\n    return 1; // Mine.\n  }\n";
    project.write({ "src/entities/dog.ts": project.read("src/entities/dog.ts").replace(/}\n$/, `\n${bark}}\n`) });
    const newKey =
      kind === "sqlite"
        ? ""
        : `ALTER TABLE "dogs" ADD "park_id" integer, ADD ${refers("dogs_park", "park_id", "parks")};`;
    await project.database.run(
      sql(`ALTER TABLE "dogs" DROP COLUMN "nick"; ALTER TABLE "dogs" ADD "weight" integer NOT NULL DEFAULT 3;
        CREATE INDEX "dogs_by_weight" ON "dogs" ("weight"); ${newKey}
        CREATE TABLE "toys" ("id" <key>, "dog_id" integer NOT NULL, ${refers("toys_dog", "dog_id", "dogs")});`),
    );
    expect(await project.generate()).toMatchObject({ counts: { created: 1 }, missing: ["Dog.nick"] });
    expect((await project.generate({ removeMissing: true })).written).toEqual(["src/entities/dog.ts"]);
    expect(project.read("src/entities/dog.ts")).toContain(bark);
    if (newKey) expect(project.read("src/entities/park.ts")).toContain("dogs!: Dog[]");
    await expectSettled(project, { typeCheck: kind === "postgres" });
    expect((await project.generate({ removeMissing: true })).written).toEqual([]);
  });

  test("does not bring back what was made one-way or left out", async () => {
    const project = await projectBeside(kind, schema, { "src/entities/keeper.ts": owner });
    const associations = {
      "dogs.owner_id": { keep: "one-way", ownerProperty: "master" },
      "dogs.sitter_id": { keep: "none" },
      owner_parks: { keep: "none" },
    };
    await project.generate({ associations });
    expect(project.read("src/entities/dog.ts")).toMatch(/master!: /);
    expect(project.read("src/entities/dog.ts")).not.toMatch(/sitter!: /);
    expect(project.read("src/entities/keeper.ts")).not.toMatch(/Dog|Park/);
    for (const again of [{}, { associations }]) expect((await project.generate(again)).written).toEqual([]);
    await expectSettled(project);

    await project.generate({ tables: ["owner_parks"] });
    expect(project.read("src/entities/keeper.ts")).toMatch(/parks!: Park\[];[^]*\n}\n$/);
  });
});

test.each([
  ["settles", "integer PRIMARY KEY NOT NULL", []],
  ["is warned of where it cannot settle", keys.sqlite, [expect.stringContaining("would rebuild dogs")]],
])("a key without a name that SQLite's ADD COLUMN brings %s", async (_, key, warnings) => {
  const project = await projectBeside("sqlite", `CREATE TABLE "dogs" ("id" ${key})`);
  await project.generate();
  await project.database.run(`CREATE TABLE parks (id integer PRIMARY KEY NOT NULL);
    ALTER TABLE dogs ADD park_id integer REFERENCES parks (id) ON DELETE SET NULL`);
  expect((await project.generate()).warnings).toEqual(warnings);
  const { dataSource } = await realTypeorm(project.dir, "0.3.31", project.database.typeormOptions);
  expect((await pendingStatements(dataSource)).length > 0).toBe(warnings.length > 0);
  expect((await project.generate()).written).toEqual([]);
});
