import { describe, expect, test } from "vitest";
import { fixtureSql, generateFrom, generateInto } from "../support/generation";
import { tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

/** The declarations of a class's properties, without their decorators. */
function membersOf(text) {
  return [...text.matchAll(/^ {2}(\S+)!: (.+);$/gm)].map(([, name, type]) => `${name}: ${type}`);
}

async function fileNames(sql, request = {}) {
  return Object.keys((await generateFrom(sql, request)).texts);
}

function tables(...names) {
  return names.map((name) => `CREATE TABLE "${name}" (id INTEGER PRIMARY KEY);`).join("");
}

test("the kennel", async () => {
  const { texts, skipped, notes } = await generateFrom(fixtureSql("kennel"));
  expect({ skipped, notes }).toEqual({ skipped: [], notes: [] });
  expect(membersOf(texts["Dog.ts"])).toEqual(["dogId: number", "dogName: string", "toys: Toy[]"]);
  expect(texts["Toy.ts"]).toBe(`import {
  Column,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryGeneratedColumn,
  type Relation,
} from "typeorm";
import { Dog } from "./Dog";

@Entity("toys")
export class Toy {
  @PrimaryGeneratedColumn({ name: "TOY_ID" })
  toyId!: number;

  @Column({ name: "TOY_NAME", type: "varchar", length: 128 })
  toyName!: string;

  @Column({ name: "DOG_ID", type: "integer" })
  dogId!: number;

  @ManyToOne(() => Dog, (dog) => dog.toys, {
    nullable: false,
    onDelete: "CASCADE",
  })
  @JoinColumn({ name: "DOG_ID", foreignKeyConstraintName: "toys_dog" })
  dog!: Relation<Dog>;
}
`);
});

test("nothing is written that TypeORM would assume", async () => {
  const { texts } = await generateFrom(`${tables("owner")}
    CREATE TABLE pet_rock (id INTEGER PRIMARY KEY AUTOINCREMENT, ownerId INTEGER DEFAULT NULL REFERENCES owner)`);
  expect(texts["PetRock.ts"].match(/@.*/g)).toEqual([
    "@Entity()",
    "@PrimaryGeneratedColumn()",
    '@Column({ type: "integer", nullable: true })',
    "@ManyToOne(() => Owner, (owner) => owner.petRocks)",
  ]);
});

describe("choosing tables", () => {
  const sql = tables("DOGS", "dog_beds", "a+b", "migrations", "knex_migrations");

  test("takes names in any case, and patterns", async () => {
    expect(await fileNames(sql, { tables: ["dogs"] })).toEqual(["Dog.ts"]);
    expect((await fileNames(sql, { tables: ["dog*", "DOGS", "*+*"] })).sort()).toEqual([
      "AB.ts",
      "Dog.ts",
      "DogBed.ts",
    ]);
  });

  test("leaves bookkeeping out unless it is named", async () => {
    const { files, notes } = await generateFrom(sql, { tables: ["*"] });
    expect(files).toHaveLength(3);
    expect(notes).toContain("migrations is left out as migration bookkeeping. Name it to include it.");
    expect(await fileNames(sql, { tables: ["migrations"] })).toEqual(["Migration.ts"]);
    expect(await fileNames("CREATE TABLE migrations (id INTEGER PRIMARY KEY, species TEXT)")).toEqual(["Migration.ts"]);
  });

  test.each([
    [{ tables: ["DOGZ"] }, 'The database has no table or view named "DOGZ". Did you mean "DOGS"?'],
    [{ tables: ["dogs", "cat*"] }, 'The database has no table or view that matches "cat*".'],
    [{ tables: [] }, "No tables were chosen."],
    [{ orm: "prisma" }, 'Cannot generate entities for the ORM "prisma". Choose from: typeorm.'],
  ])("refuses %j", async (request, message) => {
    await expect(generateFrom(sql, request)).rejects.toThrow(message);
  });

  test("a key to a table that is left out stays a plain column", async () => {
    const { texts } = await generateFrom(fixtureSql("awkward"), { tables: ["ships", "ship_harbours"] });
    expect(membersOf(texts["ShipHarbour.ts"])).toEqual([
      "shipId: number",
      "harbourCode: string",
      "ship: Relation<Ship>",
    ]);
  });
});

describe("the project", () => {
  test("is told which files it already has", async () => {
    const { files, dir } = await generateFrom(fixtureSql("kennel"), {}, { "src/Dog.ts": "" });
    expect(files).toMatchObject([
      { path: `${dir}/src/Dog.ts`, table: "DOGS", exists: true },
      { path: `${dir}/src/Toy.ts`, table: "toys", exists: false },
    ]);
  });

  test("gets imports with an extension when it is an ES module", async () => {
    const { texts } = await generateFrom(fixtureSql("kennel"), {}, { "package.json": '{ "type": "module" }' });
    expect(texts["Dog.ts"]).toContain('import { Toy } from "./Toy.js";');
  });
});

describe("names", () => {
  test.each([
    ["order_statuses", "OrderStatus"],
    ["PEOPLE", "Person"],
    ["HTTPLogs", "HttpLog"],
    ["ShortURLs", "ShortUrl"],
    ["address", "Address"],
    ["user_metadata", "UserMetadata"],
    ["3d_charts", "_3dChart"],
    ["dates", "DateEntity"],
    ["columns", "ColumnEntity"],
    ["entity", "EntityRecord"],
    ["aux", "AuxEntity"],
    ["???", "Table"],
  ])("the table %s gives the class %s", async (table, className) => {
    expect(await fileNames(tables(table))).toEqual([`${className}.ts`]);
  });

  test("classes differ in more than case", async () => {
    const { files } = await generateFrom(tables("life_boats", "life_boat", "lifeboat"));
    expect(Object.fromEntries(files.map(({ table, path }) => [table, path.split("/").at(-1)]))).toEqual({
      life_boat: "LifeBoat.ts",
      life_boats: "LifeBoats.ts",
      lifeboat: "Lifeboat2.ts",
    });
  });

  test("a column that is spelt like a property keeps its name", async () => {
    const { texts } = await generateFrom(
      `CREATE TABLE t (id INTEGER PRIMARY KEY, "File Size" TEXT NOT NULL, fileSize INT NOT NULL, "constructor" INT NOT NULL)`,
    );
    expect(membersOf(texts["T.ts"]).slice(1)).toEqual([
      "fileSize2: string",
      "fileSize: number",
      "constructorValue: number",
    ]);
  });

  test("the key that is named for its target keeps the plain collection", async () => {
    const { texts } = await generateFrom(`${tables("languages")} CREATE TABLE books (
      id INTEGER PRIMARY KEY, source_language_id INT REFERENCES languages, language_id INT NOT NULL REFERENCES languages)`);
    expect(membersOf(texts["Language.ts"]).slice(1)).toEqual(["sourceLanguageBooks: Book[]", "books: Book[]"]);
    expect(membersOf(texts["Book.ts"]).slice(3)).toEqual([
      "sourceLanguage: Relation<Language> | null",
      "language: Relation<Language>",
    ]);
  });
});

describe("what cannot be mapped", () => {
  test("is skipped with its reason, or noted", async () => {
    const { skipped, notes, texts } = await generateFrom(fixtureSql("awkward"));
    expect(Object.fromEntries(skipped.map(({ table, reason }) => [table, reason]))).toEqual({
      radio_log: "it has no primary key, and no unique key over required columns",
      wreck: expect.stringMatching(/^the database cannot describe it: .*sunk/),
      "../escape": "TypeORM reads a dot in a table's name as the end of a schema's name",
    });
    expect(texts["Stray.ts"]).not.toContain("ManyToOne");
    expect(notes).toEqual(
      expect.arrayContaining([
        "The key from strays (ghost_id) is not a relation, because there is no table ghosts.",
        "The key from strays (fare) is not a relation, because it does not refer to a unique key of voyages.",
        "berths has no primary key, so its unique key (harbour_code, no) serves as one.",
        "TypeORM does not take the type timestamp, so datetime is used for voyages.sails_at.",
        expect.stringContaining("TypeORM refuses a cycle of required relations"),
      ]),
    );
  });

  test("takes its link tables along, and says so", async () => {
    const { texts, skipped } = await generateFrom(`${tables("a", "b.c")}
      CREATE TABLE pairs (a_id INT REFERENCES a, c_id INT REFERENCES "b.c", PRIMARY KEY (a_id, c_id))`);
    expect(membersOf(texts["A.ts"])).toEqual(["id: number"]);
    expect(skipped.map(({ table }) => table)).toEqual(["b.c", "pairs"]);
  });
});

test.each([
  ["TIMESTAMP", 'type: "datetime"', "Date"],
  ["CHAR(3)", 'type: "character", length: 3', "string"],
  ["INT(11)", 'type: "int"', "number"],
  ["INT UNSIGNED", 'type: "integer"', "number"],
  ["DECIMAL(5,2)", 'type: "decimal", precision: 5, scale: 2', "number"],
  ["BLOB SUB_TYPE TEXT", 'type: "text"', "string"],
  ["BOOL", 'type: "boolean"', "boolean"],
  ["DATE", 'type: "date"', "string"],
  ["JSONB", 'type: "json"', "unknown"],
  ["STRING", 'type: "numeric"', "number | string"],
  ["", 'type: "blob"', "unknown"],
])("the declared type %j", async (declared, options, type) => {
  const { texts } = await generateFrom(`CREATE TABLE t (id INTEGER PRIMARY KEY, x ${declared} NOT NULL)`);
  expect(texts["T.ts"]).toContain(`@Column({ ${options} })\n  x!: ${type};`);
});

test("refuses to write beside a file whose name differs only in letter case", async () => {
  const dir = tempProject({ "src/toy.ts": "" });
  runSql(`${dir}/kennel.sqlite`, fixtureSql("kennel"));
  await expect(generateInto(dir, `${dir}/kennel.sqlite`)).rejects.toThrow(
    /Toy\.ts would differ from the existing toy\.ts/,
  );
});
