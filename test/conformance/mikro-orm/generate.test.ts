import { expect, test } from "vitest";
import { fixtureSql } from "../../support/generation";
import { mikroOrmReleases, mikroOrmVersions, realMikroOrm } from "../../support/real-mikro-orm";
import { projectBeside } from "../../support/regeneration";
import { leftovers } from "./leftovers";

const kennel = fixtureSql("kennel");
const parks = `
  CREATE TABLE park (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, opened DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    fee NUMERIC(5,2), visits BIGINT NOT NULL DEFAULT 0, lit BOOLEAN NOT NULL DEFAULT 1, notes JSON);
  CREATE TABLE dog_parks (dog_id INTEGER NOT NULL REFERENCES DOGS (DOG_ID), park_id INTEGER NOT NULL REFERENCES park (id),
    PRIMARY KEY (park_id, dog_id));
  CREATE TABLE collar (dog_id INTEGER NOT NULL PRIMARY KEY REFERENCES DOGS (DOG_ID), colour TEXT NOT NULL);
  CREATE VIEW dog_names AS SELECT DOG_NAME AS name FROM DOGS;`;

const manifest = (dependencies) => JSON.stringify({ name: "app", dependencies });

function projectOf(
  version,
  more = "",
  compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true },
) {
  return {
    "package.json": manifest({ "@mikro-orm/core": mikroOrmReleases[version] }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, target: "ES2022", ...compilerOptions },
      include: ["src"],
    }),
    "mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/sqlite";
export default defineConfig({ dbName: "app.db", entities: [], ${more} });\n`,
  };
}

test("the ORM is that of the project, unless another is asked for", async () => {
  const { generate, write, read } = await projectBeside("sqlite", kennel, {
    "a/package.json": manifest({ "@mikro-orm/sqlite": "7.2.5" }),
    "b/package.json": manifest({ "@mikro-orm/core": "6.6.16" }),
    "c/package.json": manifest({ "@mikro-orm/core": "6.6.16" }),
    "d/package.json": manifest({}),
  });
  write({ "a/tsconfig.json": "{}" });
  for (const out of ["a/src", "b/src", "d/src"]) await generate({ out });
  await generate({ out: "c/src", orm: "typeorm" });
  expect(read("a/src/Dog.ts")).toContain('"@mikro-orm/decorators/es"');
  expect(read("b/src/Dog.ts")).toMatch(/Entity,[^;]*from "@mikro-orm\/core"/);
  expect(read("c/src/Dog.ts")).toContain('"typeorm"');
  expect(read("d/src/Dog.ts")).toContain('"typeorm"');

  // Its entities beat its dependencies.
  write({ "b/package.json": manifest({ typeorm: "1.1.4", "@mikro-orm/core": "6.6.16" }) });
  expect(await generate({ out: "b/src" })).toMatchObject({ written: [], counts: { unchanged: 2 } });
});

test.for(mikroOrmVersions)(
  "in MikroORM %s, new entities join old ones, and a run after that changes nothing",
  async (version) => {
    const { dir, database, generate, read } = await projectBeside("sqlite", kennel, projectOf(version));
    await generate();
    await database.run(parks);
    const second = await generate();
    expect(second.counts).toMatchObject({ created: 4, updated: 1, unchanged: 1, unsynchronized: 0 });
    expect(second.warnings).toEqual(
      version === 7 ? [expect.stringMatching(/"dog_names" to schemaGenerator.skipViews/)] : [],
    );
    expect(read("mikro-orm.config.ts")).toMatch(/entities: \[Dog, Toy, (\w+, ){3}\w+\]/);
    expect(read("src/entities/Dog.ts")).toContain("parks = new Collection<Park>(this);");
    expect(await generate()).toMatchObject({ written: [], counts: { created: 0, updated: 0 } });

    await database.run(
      "ALTER TABLE toys ADD COLUMN park_id INTEGER REFERENCES park (id); ALTER TABLE toys ADD price REAL",
    );
    expect((await generate()).written).toEqual(["src/entities/Park.ts", "src/entities/Toy.ts"]);

    const setup = { url: database.url, typeCheck: true, options: { schemaGenerator: { skipViews: ["dog_names"] } } };
    const verdict = await realMikroOrm(dir, version, setup, async ({ em, exported, pending }) => {
      const { Dog, Toy, Park, Collar, DogName } = exported;
      const dog = em.create(Dog, { dogName: "Rex" });
      dog.parks.add(em.create(Park, { fee: "1.50", notes: { gates: 2 } }));
      em.create(Toy, { toyName: "Ball", dog });
      em.create(Collar, { dog, colour: "red" });
      await em.flush();
      const found = await em.fork().findOneOrFail(Dog, dog.dogId, { populate: ["toys", "parks", "collar"] });
      const { opened, fee, visits, lit, notes } = found.parks[0];
      const park = [opened instanceof Date, fee, typeof visits, lit, notes];
      return [await pending(), found.toys[0].toyName, found.collar.colour, park, await em.find(DogName, {})];
    });
    expect(verdict).toEqual({
      typeErrors: [],
      value: [[], "Ball", "red", [true, "1.5", "bigint", true, { gates: 2 }], [{ name: "Rex" }]],
    });
  },
);

test("an entity that was generated without its target gains the relation", async () => {
  const { dir, database, generate, read } = await projectBeside("sqlite", kennel, projectOf(7));
  const first = await generate({ tables: ["toys"] });
  expect(first.unsynchronized).toEqual([
    { table: "toys", reason: expect.stringContaining("DOGS, which has no entity") },
  ]);
  expect((await generate()).notes).toContainEqual(expect.stringMatching(/^Toy.dog only reads, because Toy.dogId/));
  expect(read("src/entities/Toy.ts")).toMatch(/dogId!: number[^]*persist: false[^]*dog!:/);
  const verdict = await realMikroOrm(dir, 7, { url: database.url, typeCheck: true }, leftovers);
  expect(verdict).toEqual({ typeErrors: [], value: [] });
});

test("choices and the naming strategy shape the code", async () => {
  const files = projectOf(7, "namingStrategy: EntityCaseNamingStrategy");
  files["mikro-orm.config.ts"] =
    `import { EntityCaseNamingStrategy } from "@mikro-orm/core";\n${files["mikro-orm.config.ts"]}`;
  const sql = `${kennel}
    CREATE TABLE Vet (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, fullName TEXT NOT NULL, init TEXT,
      dog INTEGER REFERENCES DOGS (DOG_ID) ON DELETE SET NULL);`;
  const { dir, database, generate, read } = await projectBeside("sqlite", sql, files);
  await generate({ lazyRelations: true, activeRecord: true, associations: { "toys.DOG_ID": { keep: "none" } } });
  expect(read("src/entities/Vet.ts")).toMatch(
    /@Entity\(\)\s+export class Vet extends BaseEntity[^]*initValue[^]*dog!: Ref<Dog> \| null/,
  );
  expect(read("src/entities/Vet.ts")).toContain('@Property({ type: "text" })\n  fullName');
  expect(read("src/entities/Toy.ts")).toMatch(/mapToPk: true[^]*dogId!: number/);
  expect((await generate()).written).toEqual([]);
  const setup = { url: database.url, typeCheck: true, provider: "ts-morph", naming: "EntityCaseNamingStrategy" };
  expect(await realMikroOrm(dir, 7, setup, leftovers)).toEqual({ typeErrors: [], value: [] });
});

test("entities without decorators gain their side in their own form", async () => {
  const schemas = `import { defineEntity, EntitySchema, p } from "@mikro-orm/core";
export const Dog = defineEntity({ name: "Dog", tableName: "DOGS", properties: {
  id: p.integer().primary().fieldName("DOG_ID"),
  name: p.string().fieldName("DOG_NAME").length(64),
} });
export class Shop { id!: number; }
export const ShopSchema = new EntitySchema({ class: Shop, properties: { id: { type: "integer", primary: true } } });`;
  const sql = `${kennel}
    CREATE TABLE shop (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL);
    ALTER TABLE toys ADD COLUMN shop_id INTEGER REFERENCES shop (id);`;
  const files = { ...projectOf(7), "src/entities/schemas.ts": schemas };
  const { dir, database, generate, read } = await projectBeside("sqlite", sql, files);
  expect((await generate()).counts).toMatchObject({ created: 1, updated: 2, unsynchronized: 0 });
  expect(read("src/entities/Toy.ts")).toContain("dog!: Rel<InferEntity<typeof Dog>>;");
  expect(read("src/entities/schemas.ts")).toMatch(/p.oneToMany\(Toy\).mappedBy\("dog"\)[^]*kind: "1:m"/);
  const setup = { url: database.url, typeCheck: true, entities: ["Dog", "ShopSchema", "Toy"] };
  expect(await realMikroOrm(dir, 7, setup, leftovers)).toEqual({ typeErrors: [], value: [] });
});
