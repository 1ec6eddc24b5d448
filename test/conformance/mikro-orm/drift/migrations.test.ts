import { describe, expect, test } from "vitest";
import { openWorkspace } from "../../../support/project";
import { mikroOrmProject, mikroOrmVersions } from "../../../support/real-mikro-orm";
import { anyDatabase } from "../../../support/sql-databases";
import { bench, setups } from "./bench";

const dog = (body = "") => `@Entity() export class Dog { @PrimaryKey({ type: "integer" }) id!: number; ${body} }\n`;

describe("the file", () => {
  async function plan(files, migrations = "") {
    const { url } = await anyDatabase("sqlite", "CREATE TABLE other (a, b)");
    const config = `import { defineConfig } from "@mikro-orm/sqlite"; import { Dog } from "./src/dog";
      export default defineConfig({ entities: [Dog], migrations: { ${migrations} } });`;
    const dir = mikroOrmProject(7, { "src/dog.ts": dog(), "mikro-orm.config.ts": config, ...files });
    const { file, defaultFolder } = await (
      await openWorkspace(dir, { overrides: { url } })
    ).migration({ name: "Add dogs" });
    expect(file.path.startsWith(defaultFolder)).toBe(true);
    return { ...file, path: file.path.slice(dir.length + 1) };
  }
  const earlier = `import { Migration } from '@mikro-orm/migrations'\nexport class Earlier extends Migration {\n\tup() {}\n}\n`;

  test("goes where MikroORM looks by default, under its own kind of name", async () => {
    const { path, text, notes, unlisted } = await plan({});
    expect(path).toMatch(/^src\/migrations\/Migration\d{14}_add_dogs\.ts$/);
    expect(text).toContain(`export class ${path.slice(15, -3)} extends Migration {`);
    expect([notes, unlisted]).toEqual([[], undefined]);
    expect((await plan({ "migrations/.keep": "" })).path).toMatch(/^migrations\//);
  });

  test("follows the configured folder, the last migration and its habits, and names a snapshot that it leaves stale", async () => {
    const files = { "db/migration-29990101000000.ts": earlier, "db/.snapshot-app.json": "{}" };
    const { path, text, notes } = await plan(files, `path: "dist/db", pathTs: "db"`);
    expect(path).toBe("db/migration-29990101000001_add_dogs.ts");
    expect(text).toMatch(
      /^import \{ Migration \} from '@mikro-orm\/migrations'\n[^]*\n\t\tthis\.addSql\(`DROP TABLE "dog"`\)\n/,
    );
    expect(notes).toEqual([expect.stringContaining("snapshot `.snapshot-app.json` lacks these changes")]);
    expect((await plan(files, `pathTs: "db", snapshot: false`)).notes).toEqual([]);
  });

  test("is JavaScript where that is asked for, and is known to be missing from a list", async () => {
    const { path, text, unlisted } = await plan({}, `emit: "cjs", migrationsList: []`);
    expect([path.slice(-4), unlisted]).toEqual([".cjs", true]);
    expect(text).toMatch(/^const \{ Migration \} = require[^]*async up\(\) \{[^]*\nexports\.Migration/);
  });
});

test.for(setups)("MikroORM $version on $dialect makes and drops whole tables with it", async (setup) => {
  const model = `${dog(`@Property({ check: "age > 0" }) age!: number; @Enum({ items: ["a", "b"] }) size!: string;
      @ManyToMany(() => Dog) pals = new Collection<Dog>(this);`)}
    @Entity() export class Toy { @PrimaryKey() id!: number; @ManyToOne(() => Dog, { deleteRule: "cascade" }) dog!: Dog; }
    @Entity() export class Tag { @OneToOne(() => Toy, { primary: true }) toy!: Toy; }`;
  const isSettling = setup.version === 7 || setup.dialect !== "sqlite";
  const project = await bench(setup, {
    files: { "model.ts": isSettling ? model : model.replace(`{ check: "age > 0" }`, "") },
  });
  const migrate = await project.migration();
  expect(await migrate("up")).toEqual([]);
  expect(project.drift()).toEqual([]);
  await migrate("down");
  // All that is left is the table of migrations.
  expect(project.drift().map(({ rule }) => rule)).toEqual(["db-empty"]);
});

describe.each(mikroOrmVersions)("a rebuild on SQLite, in the transaction of MikroORM %s", (version) => {
  const sql = `
    CREATE TABLE dog (id integer NOT NULL PRIMARY KEY AUTOINCREMENT, name text, mother integer REFERENCES dog ON DELETE CASCADE);
    CREATE TABLE toy (id integer PRIMARY KEY, dog integer REFERENCES dog ON DELETE CASCADE, twice integer AS (id * 2));
    CREATE TABLE part (toy integer REFERENCES toy ON DELETE SET NULL, code blob);
    CREATE TABLE visit (dog integer REFERENCES dog ON DELETE RESTRICT);
    CREATE TABLE log (what text);
    CREATE VIEW names AS SELECT name FROM dog;
    INSERT INTO dog VALUES (2, 'b', NULL), (1, 'a', 2), (9, 'c', NULL); DELETE FROM dog WHERE id = 9;
    INSERT INTO toy VALUES (5, 1); INSERT INTO part (rowid, toy, code) VALUES (7, 5, '007'); INSERT INTO visit VALUES (2);
    CREATE TRIGGER lost AFTER DELETE ON toy BEGIN INSERT INTO log VALUES ('lost'); END;
    CREATE TRIGGER born AFTER INSERT ON dog BEGIN INSERT INTO log VALUES ('born'); END;`;
  const files = { "model.ts": dog("@Property() name!: string;") };
  const reads = ["dog", "toy", "visit", "log", "names"].map((name) => `SELECT * FROM ${name}`);
  reads.push("SELECT rowid, * FROM part", "SELECT seq FROM sqlite_sequence WHERE name = 'dog'");
  reads.push("SELECT name, sql FROM sqlite_master WHERE type = 'trigger' ORDER BY 1");
  const stateOf = (project) => Promise.all(reads.map(project.query));
  const isRequired = async (project) =>
    (await project.query(`SELECT "notnull" n FROM pragma_table_info('dog') WHERE name = 'name'`))[0].n;

  test.for([{}, { transactional: false }])("keeps every row, with %j", async (options) => {
    const project = await bench({ dialect: "sqlite", version }, { files, sql });
    const before = await stateOf(project);
    const migrate = await project.migration({}, options);
    await migrate("up");
    expect([await isRequired(project), await stateOf(project)]).toEqual([1, before]);
    await migrate("down");
    expect([await isRequired(project), await stateOf(project)]).toEqual([0, before]);
  });

  test.for([
    ["UPDATE dog SET name = NULL", /NOT NULL/, { transactional: false }],
    ["CREATE TABLE late (dog integer REFERENCES dog ON DELETE CASCADE)", /does not know refers/, {}],
    ["ALTER TABLE toy ADD late", /column, index or trigger/, {}],
  ] as const)("changes nothing when it stops after %s", async ([later, message, options]) => {
    const project = await bench({ dialect: "sqlite", version }, { files, sql });
    const migrate = await project.migration({}, options);
    await project.run(later);
    const before = await stateOf(project);
    await expect(migrate("up")).rejects.toThrow(message);
    expect([await isRequired(project), await stateOf(project)]).toEqual([0, before]);
  });
});
