import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { orms } from "../../server/src/orm/orms";
import { rules } from "../../server/src/rules/rules";
import { findingsOf, openWorkspace, tempProject, writeFiles } from "../support/project";
import { runSql } from "../support/sqlite";

const imports = 'import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from "typeorm";\n';
const dog = `${imports}import { Toy } from "./toy";
@Entity("DOGZ") export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @OneToMany(() => Toy, (toy) => toy.dog) toys!: Toy[];
}`;
const toy = `${imports}import { Dog } from "./dog";
@Entity() export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, (dog) => dog.toys) dog!: Dog | null;
}`;
const keyless = (name) => `${imports}@Entity() export class ${name} { @Column() text!: string; }`;
const dataSource = (options) => `import { DataSource } from "typeorm"; import { join } from "node:path";
import { Dog } from "./dog"; import { Toy } from "./toy";
export const main = new DataSource({ type: "better-sqlite3", ${options} });`;

const tablesWith = (dogs) => `CREATE TABLE ${dogs} (id INTEGER PRIMARY KEY);
  CREATE TABLE toy (id INTEGER PRIMARY KEY, dogId INTEGER REFERENCES ${dogs} (id))`;

function kennel(files = {}) {
  const dir = tempProject({
    "src/dog.ts": dog,
    "src/toy.ts": toy,
    "src/db.ts": dataSource('database: "app.sqlite", entities: [Dog, Toy]'),
    ...files,
  });
  runSql(`${dir}/app.sqlite`, tablesWith("DOGS"));
  return dir;
}

const marked = (workspace) => findingsOf(workspace).map(({ rule, text }) => `${rule} ${text}`);
const missingDogs = ['db-table-missing "DOGZ"'];

describe("discovery", () => {
  it.each([
    'database: "app.sqlite", entities: [Dog, Toy]',
    'database: join(__dirname, "..", "app.sqlite"), entities: [__dirname + "/*.{ts,js}"]',
    'database: `${process.cwd()}/app.sqlite`, entities: ["dist/**/*.js"]',
    'database: process.env.NOT_SET_HERE ?? "app.sqlite"',
    "database: process.env.KENNEL_FILE, entities: []",
  ])("finds the entities and the database of { %s }", async (options) => {
    const workspace = await openWorkspace(
      kennel({ "src/db.ts": dataSource(options), ".env": "KENNEL_FILE=app.sqlite" }),
    );
    expect(workspace.units()).toMatchObject([
      { name: "main", dialect: "sqlite", entities: [{ name: "Dog" }, { name: "Toy" }] },
    ]);
    expect(marked(workspace)).toEqual(missingDogs);
  });

  it("leaves out what is installed, built or ignored", async () => {
    const others = ["node_modules/x/a.ts", "dist/a.ts", "scratch/a.ts", ".cache/a.ts"].map((file) => [
      file,
      keyless("A"),
    ]);
    const workspace = await openWorkspace(kennel({ ...Object.fromEntries(others), ".gitignore": "scratch/" }));
    expect(workspace.check().entities).toBe(2);
  });

  it("takes a decorator for what it is imported from", async () => {
    const dir = tempProject({
      "a.ts": 'import { Entity } from "@mikro-orm/core"; @Entity() export class A {}',
      "b.ts": 'import { Entity as Table } from "typeorm"; @Table() export class B {}',
      "c.ts": 'import { Entity } from "another-orm"; @Entity() export class C {}',
    });
    expect(marked(await openWorkspace(dir))).toEqual(["missing-primary-key A", "missing-primary-key B"]);
  });

  it("opens no connection until the workspace is trusted", async () => {
    const workspace = await openWorkspace(kennel(), { trusted: false });
    expect(workspace.connections()).toMatchObject([{ state: "offered" }]);
    expect(marked(workspace)).toEqual([]);
    workspace.setTrusted(true);
    await workspace.connect();
    expect(marked(workspace)).toEqual(missingDogs);
  });

  it("says once that the database file is missing, and does not create it", async () => {
    const dir = kennel({ "src/db.ts": dataSource('database: "gone.sqlite"'), "src/a.ts": keyless("A") });
    const workspace = await openWorkspace(dir);
    expect(workspace.check().problems).toMatchObject([
      { code: "db-unavailable", message: expect.stringContaining("gone.sqlite") },
    ]);
    expect(marked(workspace)).toEqual(["missing-primary-key A"]);
    expect(existsSync(`${dir}/gone.sqlite`)).toBe(false);
  });
});

describe("entity-lens.json", () => {
  it("beats discovery, and a flag beats it", async () => {
    const dir = kennel({
      "entity-lens.json":
        '{ /* ours */ "units": [{ "name": "other", "include": ["src"], "connection": "sqlite:${env:KENNEL_FILE}", }] }',
      ".env": "KENNEL_FILE=other.sqlite",
    });
    runSql(`${dir}/other.sqlite`, tablesWith("DOGZ"));
    const workspace = await openWorkspace(dir);
    expect(workspace.units()).toMatchObject([{ name: "other" }]);
    expect(marked(workspace)).toEqual([]);
    expect(marked(await openWorkspace(dir, { overrides: { url: `sqlite:${dir}/app.sqlite` } }))).toEqual(missingDogs);
  });

  it("sets the level of rules, and the meaning of decorators", async () => {
    const dir = kennel({
      "entity-lens.json": JSON.stringify({
        rules: { "db-table-missing": "off", "missing-primary-key": "hint" },
        decorators: { Money: "Column" },
      }),
      "src/a.ts": `${imports}import { Money } from "@acme/money"; @Entity() export class A { @Money() price!: number; }`,
    });
    expect(findingsOf(await openWorkspace(dir))).toMatchObject([{ rule: "missing-primary-key", severity: "hint" }]);
  });

  it.each([
    ['{ "units": [ }', /not valid JSON/, true],
    ['{ "units": {} }', /"units" must be a list/, true],
    ['{ "units": [{ "dialect": "oracle" }] }', /"dialect" must be one of: sqlite/, true],
    ['{ "rules": { "db-table-missing": 2 } }', /must be one of: error/, true],
    ['{ "unit": [] }', /"unit" is not known.*Did you mean "units"/, false],
  ])("gives one message for %s, and goes on", async (text, message, blocking) => {
    const workspace = await openWorkspace(kennel({ "entity-lens.json": text }));
    expect(workspace.check().problems).toMatchObject([
      { code: "config-invalid", message: expect.stringMatching(message), blocking },
    ]);
    expect(marked(workspace)).toEqual(missingDogs);
  });

  it("has a JSON schema that knows every rule and decorator", () => {
    const { properties } = JSON.parse(readFileSync("schemas/entity-lens.schema.json", "utf8"));
    expect(properties.rules.propertyNames.enum.toSorted()).toEqual([...new Set(rules.map(({ id }) => id))].sort());
    expect(properties.decorators.additionalProperties.enum).toEqual([
      "none",
      ...new Set(orms.flatMap((orm) => orm.decoratorNames)),
    ]);
  });
});

describe("changes", () => {
  it("notices files and folders that come, move and go", async () => {
    const dir = tempProject({});
    const workspace = await openWorkspace(dir);
    expect(marked(workspace)).toEqual([]);
    writeFiles(dir, { "src/new/a.ts": keyless("A") });
    workspace.filesChanged([`${dir}/src/new/a.ts`]);
    expect(marked(workspace)).toEqual(["missing-primary-key A"]);
    mkdirSync(`${dir}/lib`);
    renameSync(`${dir}/src/new`, `${dir}/lib/moved`);
    workspace.filesChanged([`${dir}/src/new`, `${dir}/lib/moved`]);
    expect([...workspace.check().findings.keys()]).toEqual([`${dir}/lib/moved/a.ts`]);
    rmSync(`${dir}/lib`, { recursive: true });
    workspace.filesChanged([`${dir}/lib`]);
    expect(marked(workspace)).toEqual([]);
  });

  it("keeps a unit's id when an entity appears that its data source does not list", async () => {
    const unnamed = dataSource('database: "app.sqlite", entities: [Dog, Toy]').replace("const main =", "default");
    const dir = kennel({ "src/db.ts": unnamed });
    const workspace = await openWorkspace(dir);
    const [{ id }] = workspace.units();
    writeFiles(dir, { "src/a.ts": keyless("A") });
    workspace.filesChanged([`${dir}/src/a.ts`]);
    expect(workspace.units()).toMatchObject([{ id, name: "fixture" }, { name: "fixture-unlisted" }]);
  });

  it("keeps the findings of a file that an edit does not touch", async () => {
    const dir = kennel({ "src/a.ts": keyless("A") });
    const workspace = await openWorkspace(dir);
    const before = workspace.check().findings.get(`${dir}/src/a.ts`);
    workspace.setDocument(`${dir}/src/dog.ts`, dog.replace("DOGZ", "DOGS"));
    expect([...workspace.check().findings.values()]).toEqual([before]);
    expect(workspace.check().findings.get(`${dir}/src/a.ts`)).toBe(before);
  });

  it("reports nothing new while a file is half typed", async () => {
    const dir = kennel({ "src/dog.ts": dog.replace("DOGZ", "DOGS") });
    const workspace = await openWorkspace(dir);
    const start = toy.indexOf("  @Primary");
    for (let end = start; end < toy.length; end++) {
      workspace.setDocument(`${dir}/src/toy.ts`, toy.slice(0, end));
      expect(marked(workspace), toy.slice(start, end)).toEqual([]);
      expect(workspace.check().problems).toMatchObject([{ code: "syntax-error" }]);
    }
  });
});
