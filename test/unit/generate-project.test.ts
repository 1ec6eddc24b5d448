// What generation makes of the project around its folder.
import { describe, expect, test } from "vitest";
import { projectBeside } from "../support/regeneration";

const schema = `CREATE TABLE dogs (id integer PRIMARY KEY NOT NULL);
  CREATE TABLE chew_toys (id integer PRIMARY KEY NOT NULL, toy_name text NOT NULL, dog_id integer REFERENCES dogs (id));
  CREATE TABLE parks (id integer PRIMARY KEY NOT NULL);`;
const entity = (name, table, body = "") => `import { Column, Entity, PrimaryColumn } from "typeorm";

@Entity("${table}")
export class ${name} {
  @PrimaryColumn("integer") id!: number;${body}
}
`;
const dog = { "src/entities/dog.ts": entity("Dog", "dogs") };
const dataSource = (entities, { imports = "", more = "", type = "better-sqlite3" } = {}) => ({
  "src/db.ts": `import { DataSource } from "typeorm";\n${imports}
export default new DataSource({ type: "${type}", database: process.env.UNSET_DATABASE, ${more} entities: ${entities} });\n`,
});
const importsDog = { imports: 'import { Dog } from "./entities/dog";' };
const kennel = (files) => projectBeside("sqlite", schema, files);

describe("registration", () => {
  test.each([
    ["[Dog]", "[Dog, ChewToy, Park]"],
    ["[\n  Dog // Good.\n]", "[\n  Dog, // Good.\n  ChewToy,\n  Park\n]"],
  ])("adds to the list %j", async (list, expected) => {
    const project = await kennel({ ...dog, ...dataSource(list, importsDog) });
    expect((await project.generate()).warnings).toEqual([]);
    expect(project.read("src/db.ts")).toContain(expected);
    expect(project.read("src/db.ts")).toContain('import { ChewToy } from "./entities/chew-toy";');
    expect((await project.generate()).written).toEqual([]);
  });

  test("fills an empty list, and follows that data source's naming strategy", async () => {
    const imports = 'import { SnakeNamingStrategy } from "typeorm-naming-strategies";';
    const project = await kennel(dataSource("[]", { imports, more: "namingStrategy: new SnakeNamingStrategy()," }));
    await project.generate();
    expect(project.read("src/db.ts")).toContain("[ChewToy, Dog, Park]");
    expect(project.read("src/entities/ChewToy.ts")).not.toContain("toy_name");
    expect((await project.generate()).written).toEqual([]);
  });

  test("leaves a pattern alone, and warns if it does not reach the folder", async () => {
    const project = await kennel({ ...dog, ...dataSource('["src/entities/*.ts"]') });
    expect(await project.generate({ tables: ["parks"] })).toMatchObject({
      warnings: [],
      written: ["src/entities/park.ts"],
    });
    expect((await project.generate({ out: "src/more" })).warnings).toEqual([
      "The data source in src/db.ts does not load ChewToy yet. Add it to its entities.",
    ]);
    expect((await project.generate({ out: "src/more" })).written).toEqual([]);
  });
});

describe("the index", () => {
  test("keeps its own lines, and gains the new entities in its own form", async () => {
    const index = "// Ours.\r\nexport * from './dog' // First.\r\nexport const version = 1\r\n";
    const project = await kennel({ ...dog, "src/entities/index.ts": index });
    await project.generate();
    const added = "export * from './chew-toy'\r\nexport * from './park'\r\n";
    expect(project.read("src/entities/index.ts")).toBe(index.replace("export const", `${added}export const`));
    expect((await project.generate({ index: true })).written).toEqual([]);
  });

  test("is made on request, also of entities that were there", async () => {
    const project = await kennel(dog);
    await project.generate({ tables: ["parks"], index: true });
    expect(project.read("src/entities/index.ts")).toBe(
      'export { Dog } from "./dog";\nexport { Park } from "./park";\n',
    );
  });
});

describe("entities outside the folder", () => {
  const stale = { "src/toy.ts": entity("Toy", "chew_toys"), "src/park.ts": entity("Park", "parks") };

  test("are updated only when their table is named", async () => {
    const project = await kennel({ ...stale, "src/dog.ts": entity("Dog", "dogs") });
    expect(await project.generate()).toMatchObject({ written: [], counts: { created: 0, unchanged: 3 } });
    expect((await project.generate({ tables: ["chew*"] })).written).toEqual(["src/dog.ts", "src/toy.ts"]);
    expect(project.read("src/toy.ts")).toMatch(/toyName!: string[^]*dog!: /);
  });

  test("gain a key without a relation where that is left out", async () => {
    const project = await kennel(stale);
    await project.generate({ tables: ["*"], associations: { "chew_toys.dog_id": { keep: "none" } } });
    expect(project.read("src/toy.ts")).toContain("@ForeignKey(() => Dog");
    expect(project.read("src/toy.ts")).not.toContain("@ManyToOne");
    expect((await project.generate({ tables: ["*"] })).written).toEqual([]);
  });

  test.each([
    ["on request", {}, { ignoreExisting: true }],
    ["when they are for another database", dataSource("[Dog]", { ...importsDog, type: "postgres" }), {}],
  ])("are ignored %s", async (_, files, request) => {
    const project = await kennel({ ...dog, ...files });
    const { written } = await project.generate({ out: "other", ...request });
    expect(written).toEqual(["other/chew-toy.ts", "other/dog.ts", "other/park.ts"]);
  });
});

test("finds its own entities in a folder that git ignores, and not those of the tests", async () => {
  const project = await kennel({ ".gitignore": "made\n", "test/dog.ts": entity("Dog", "dogs") });
  expect((await project.generate({ out: "made" })).counts.created).toBe(3);
  await project.database.run("ALTER TABLE parks ADD name text");
  expect(await project.generate({ out: "made" })).toMatchObject({ files: [], written: ["made/Park.ts"] });
});

test("an entity that is not synchronized still gains a new column", async () => {
  const project = await kennel({});
  expect((await project.generate({ tables: ["chew_toys"] })).counts.unsynchronized).toBe(1);
  await project.database.run("ALTER TABLE chew_toys ADD colour text");
  expect((await project.generate({ tables: ["chew_toys"] })).counts).toMatchObject({ updated: 1, unsynchronized: 1 });
  expect(project.read("src/entities/ChewToy.ts")).toContain("colour!: string | null");
});

test.each([
  [{ "src/entities/park.ts": entity("Hound", "dogs") }, "park.ts would replace the entity Hound"],
  [{ "src/entities/dog.ts": entity("Dog", "dogs", "\n  bark() { return ( }") }, "Mend the syntax"],
  [{ "entity-lens.json": '{ "units": [,' }, "entity-lens.json may say how to name things"],
])("stops rather than do harm: %#", async (files, message) => {
  await expect((await kennel(files)).generate()).rejects.toThrow(message);
});

test("takes MikroORM's version from a driver package alone", async () => {
  const project = await kennel({ "package.json": JSON.stringify({ dependencies: { "@mikro-orm/sqlite": "^6.4.0" } }) });
  await project.generate({ tables: ["dogs"] });
  // Version 7, which is the default, has its decorators in another package.
  expect(project.read("src/entities/Dog.ts")).toMatch(/\bEntity,[^;]*from "@mikro-orm\/(core|sqlite)"/);
});

test("tells its progress, and stops when the listener throws", async () => {
  const { workspace, dir } = await kennel(dog);
  const seen = [];
  const planning = workspace.generate({ outDir: `${dir}/src/entities` }, (message) => {
    if (seen.push(message) && message === "Updating Dog") throw new Error("Cancelled.");
  });
  await expect(planning).rejects.toThrow("Cancelled.");
  expect(seen[0]).toBe("Reading the project");
});
