import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { all, code, env, main, open, plain, project, unitsOf, url, viaConfig } from "../support/discovery";
import { applyEdits } from "../support/edits";
import { analyse } from "../support/implied";
import { findingsOf, openWorkspace, writeFiles } from "../support/project";
import { entity, withImports } from "../support/entities";

describe("new DataSource", () => {
  it.each([
    ["options in place", { db: main(`${plain}, ${all}`) }],
    [
      "a helper in another file",
      {
        db: 'import { options } from "./options"; export const main = new DataSource(options());',
        options: `export function options() { return { ${plain}, ${all} }; }`,
      },
    ],
    [
      "a namespace",
      { db: `import * as orm from "typeorm"; export const main = new orm.DataSource({ ${plain}, ${all} });` },
    ],
    [
      "createConnection",
      { db: `import { createConnection } from "typeorm"; const main = await createConnection({ ${plain}, ${all} });` },
    ],
    ["replication", { db: main(`type: "postgres", replication: { master: { ${plain} }, slaves: [] }, ${all}`) }],
    ["Nest's config", { db: `const config = new ConfigService(); ${main(`${viaConfig}, ${all}`)}` }],
    [
      "a function that makes it",
      {
        db: 'import { createDataSource } from "./make";\nexport const main = createDataSource([Dog, Toy, Log]);',
        make: `export const createDataSource = (entities) => new DataSource({ ${plain}, entities });`,
      },
    ],
  ])("follows %s", (_, sources) => {
    expect(unitsOf(project(sources, env))).toEqual([`main postgres Dog,Log,Toy ${url}`]);
  });

  it.each([
    ['url: "postgresql://ann:p%40ss%2Fw%3Ard@db.test:5432/kennel", host: "other.test"', url],
    ['url: "postgres://ann:a#b@c@db.test:5432/kennel"', "postgres://ann:a%23b%40c@db.test:5432/kennel"],
    ["url: process.env.EXPANDED", "postgres://ann@db.test:5432/kennel"],
    [`${plain}, ssl: { rejectUnauthorized: false }`, `${url}?sslmode=require`],
    [`${plain}, ssl: true`, `${url}?sslmode=verify-full`],
    ['host: process.env.NOT_SET_HERE, database: "kennel"', undefined],
    ["url: `postgres://ann@${process.env.NOT_SET_HERE}/kennel`", undefined],
    ['host: "db.test", database: process.env.NOT_SET_HERE', undefined],
    ['host: "db.test", database: vault.read()', undefined],
  ])("makes the URL for { %s }", (options, expected) => {
    const files = { ".env": `${env[".env"]}\nEXPANDED=postgres://\${PG_USER}@\${PG_HOST}:5432/kennel` };
    const [unit] = analyse(project({ db: main(`type: "postgres", ${options}`) }, files)).units.all();
    expect([unit.settings.info.dialect, unit.connection?.url]).toEqual(["postgres", expected]);
  });

  it("offers a server without opening it or showing its password", async () => {
    const workspace = await open(project({ db: main(`${plain}, ${all}`) }, env));
    expect(workspace.connections()).toMatchObject([{ state: "offered" }]);
    expect(JSON.stringify([workspace.connections(), workspace.units(), workspace.check()])).not.toMatch(/ss(\/|%2F)w/);
  });

  it.each([
    '"dist/**/*.entity{.ts,.js}"',
    '"dist/src/**/*.entity.js"',
    '"./build/**/*.{js,jsx}"',
    '__dirname + "/../**/*.entity.js"',
    '"src/*.entity.+(ts|js)"',
  ])("matches %s", (pattern) => {
    const stray = { "src/(a) [b]/stray.ts": withImports(entity("Stray")) };
    const [unit] = analyse(project({ db: main(`type: "mysql", entities: [${pattern}]`) }, stray)).units.all();
    expect(unit.settings.registration).toBe("patterns");
    expect(unit.members.map(({ name }) => name)).toEqual(expect.arrayContaining(["Dog", "Log", "Toy"]));
  });

  it("takes the brackets in a folder's name as they are", () => {
    const files = {
      "src/(a) [b]/stray.entity.ts": withImports(entity("Stray")),
      "src/(a) [b]/db.ts": code(main('type: "mysql", entities: [__dirname + "/*.entity.js"]')),
    };
    expect(unitsOf(project({}, files))).toEqual(["main mysql Stray", "fixture Dog,Log,Toy"]);
  });

  it("checks nothing of a document store, and leaves another unsupported database out of a flag", async () => {
    const dir = project(
      {
        db: main('type: "mysql", entities: [Dog, Toy]'),
        legacy: 'export const legacy = new DataSource({ type: "mssql", host: "db.test", entities: [Log] });',
        notes: 'import { Note } from "./note"; new DataSource({ type: "mongodb", entities: [Note] });',
      },
      { "src/note.ts": withImports("@Entity() export class Note { @Column() body!: object; }") },
    );
    expect(findingsOf(await open(dir))).toEqual([]);
    expect(unitsOf(dir, { dialect: "postgres" })).toEqual(["main postgres Dog,Toy", "legacy Log"]);
  });

  it("misses no class in a list that the environment chooses", async () => {
    const db = main('type: "mysql", entities: process.env.NOT_SET_HERE ? [Dog, Toy] : [Toy]');
    expect(findingsOf(await open(project({ db })))).toEqual([]);
  });

  it("keeps two namings of one database apart", () => {
    const audit = `import { Odd } from "odd-names";
      export const audit = new DataSource({ ${plain}, entities: [Log], namingStrategy: new Odd() });`;
    const dir = project({ audit, db: main(`${plain}, entities: [Dog, Toy]`) }, env);
    expect(unitsOf(dir)).toEqual([`audit postgres Log ${url}`, `main postgres Dog,Toy ${url}`]);
  });

  it("takes the config's word for the naming of options that cannot be read", () => {
    const db = 'import { load } from "vault"; new DataSource(load());';
    const names = (files) =>
      analyse(project({ db }, files))
        .tables()
        .map(({ name }) => name);
    expect(names({})).toMatchObject([{ kind: "unknown" }, { kind: "unknown" }, { kind: "unknown" }]);
    expect(names({ "entity-lens.json": '{ "units": [{ "namingStrategy": "default" }] }' })).toEqual([
      "dog",
      "log",
      "toy",
    ]);
  });

  it("loses only the data source that cannot be read", () => {
    const dir = project({
      db: main('type: "mysql", entities: [Dog, Toy]'),
      other: "const spin = () => spin(); export const other = new DataSource(spin());",
    });
    expect(unitsOf(dir)).toEqual(["main mysql Dog,Toy", "other Log"]);
  });
});

describe("ormconfig.json", () => {
  const one = { type: "sqlite", database: "app.db", entities: ["dist/**/*.entity.js"] };

  it("gives a bare forRoot its options", () => {
    const dir = project({ app: "TypeOrmModule.forRoot();" }, { "ormconfig.json": JSON.stringify(one) });
    expect(unitsOf(dir)).toEqual(["fixture sqlite Dog,Log,Toy sqlite:/app.db"]);
  });

  it("may hold several, and is watched", () => {
    const dir = project({});
    const { files, units } = analyse(dir);
    expect(units.all()).toHaveLength(1);
    const audit = { name: "audit", type: "mariadb", entities: ["src/log.*"] };
    writeFiles(dir, { "ormconfig.json": JSON.stringify([{ ...one, entities: ["src/{dog,toy}.*"] }, audit]) });
    files.changed([`${dir}/ormconfig.json`]);
    expect(units.all().map(({ settings }) => settings.info.dialect)).toEqual(["sqlite", "mariadb"]);
  });

  it("gives way to a data source in code", () => {
    const dir = project({ db: main(`type: "mysql", ${all}`) }, { "ormconfig.json": JSON.stringify(one) });
    expect(unitsOf(dir)).toEqual(["main mysql Dog,Log,Toy"]);
  });
});

describe("flags", () => {
  const engines = ["sqlite", "mysql", "mariadb", "postgres"].map(
    (type) => `db = new DataSource({ type: "${type}", ${all} });`,
  );

  it("pick the unit that is written for the engine", () => {
    const dir = project({ db: `let db; ${engines.join("\n")}` });
    expect(unitsOf(dir)).toHaveLength(4);
    expect(unitsOf(dir, { dialect: "mariadb" })).toEqual(["db-mariadb mariadb Dog,Log,Toy"]);
    expect(unitsOf(dir, { url })).toEqual([`db-postgres postgres Dog,Log,Toy ${url}`]);
  });

  it("leave a unit with entities of its own to its mapping checks", () => {
    const dir = project({
      db: main('type: "postgres", entities: [Dog, Toy]'),
      audit: 'export const audit = new DataSource({ type: "mysql", entities: [Log] });',
    });
    expect(unitsOf(dir, { url })).toEqual(["audit mysql Log", `main postgres Dog,Toy ${url}`]);
  });

  it.each([
    ["mysql", "mariadb"],
    ["mariadb", "mysql"],
  ])("keep a %s data source as it is against a %s URL", (type, scheme) => {
    const dir = project({ db: main(`type: "${type}", ${all}`) });
    const [unit] = analyse(dir, { url: `${scheme}://db.test/kennel` }).units.all();
    expect([unit.settings.info.dialect, unit.connection?.source]).toEqual([type, "flag"]);
  });
});

it("keeps the units of several folders apart, under ids that outlast edits", async () => {
  const [a, b] = ["mysql", "postgres"].map((type) => project({ db: main(`type: "${type}", ${all}`) }));
  const workspace = await openWorkspace(a, { folders: [a, b], trusted: false });
  const ids = workspace.units().map(({ id }) => id);
  expect(new Set(ids).size).toBe(2);
  workspace.setDocument(`${a}/src/db.ts`, code(`\n${main('type: "mariadb", entities: ["src/*.ts"]')}`));
  expect(workspace.units().map(({ id }) => id)).toEqual(ids);
});

it("does not read data sources again when an entity is edited", () => {
  const app = `TypeOrmModule.forRoot({ ${plain}, autoLoadEntities: true }); TypeOrmModule.forFeature([Dog, Toy]);`;
  const dir = project({ app, db: main(`${plain}, ${all}`) }, env);
  const { files, tables, project: opened } = analyse(dir);
  const read = vi.spyOn(opened.source, "setupsIn");
  tables();
  expect(read).toHaveBeenCalled();
  read.mockClear();
  files.setDocument(`${dir}/src/dog.entity.ts`, withImports(entity("Dog", "", '@Entity("dogs")')));
  expect(tables().map(({ name }) => name)).toContain("dogs");
  expect(read).not.toHaveBeenCalled();
});

describe("the fix for an unlisted entity", () => {
  it.each([
    ["a list", { db: main('type: "mysql", entities: [Toy, Log]') }, "[Toy, Log, Dog]"],
    [
      "an object",
      { db: `const named = { Toy }; ${main('type: "mysql", entities: Object.values(named)')}` },
      "{ Toy, Dog }",
    ],
    [
      "a feature",
      {
        app: 'TypeOrmModule.forRoot({ type: "mysql", autoLoadEntities: true });',
        db: "TypeOrmModule.forFeature([Toy]);",
      },
      "forFeature([Toy, Dog])",
    ],
  ])("adds it to %s, with its import", async (_, sources, expected) => {
    const dir = project(sources);
    const workspace = await open(dir);
    const [{ fixes }] = findingsOf(workspace);
    const fixed = applyEdits(workspace.editsFor(fixes[0]), (file) => readFileSync(file, "utf8"))[`${dir}/src/db.ts`];
    expect(fixed).toContain(expected);
    expect(fixed).toContain('import { Dog } from "./dog.entity";');
    workspace.setDocument(`${dir}/src/db.ts`, fixed);
    expect(findingsOf(workspace)).toEqual([]);
  });

  it("is not offered where no list is written out", async () => {
    const db = `import * as listed from "./toy.entity"; ${main('type: "mysql", entities: Object.values(listed)')}`;
    expect(findingsOf(await open(project({ db })))).toMatchObject([{ rule: "entity-not-registered", fixes: [] }]);
  });
});
