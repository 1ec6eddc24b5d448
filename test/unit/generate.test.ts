import { format } from "prettier";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { postgres } from "../../server/src/db/postgres/dialect";
import { draftSteps } from "../../server/src/generate/entities";
import { emptyTable } from "../../server/src/model/schema";
import { finish, pace } from "../../server/src/model/steps";
import { fileNames, membersOf, tables } from "../support/generated-classes";
import { fixtureSql, generateFrom, print } from "../support/generation";

test("the kennel", async () => {
  const { texts, skipped, notes, unsynchronized } = await generateFrom(fixtureSql("kennel"));
  expect({ skipped, notes }).toEqual({ skipped: [], notes: [] });
  expect(unsynchronized.map(({ table }) => table)).toEqual(["DOGS", "toys"]);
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

// Not synchronized: TypeORM sees AUTOINCREMENT only on a column in double
// quotes, and TOY_ID has none (and 1 more obstacle).
@Entity("toys", { synchronize: false })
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
    CREATE TABLE pet_rock ("id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, ownerId INTEGER,
      CONSTRAINT "its_owner" FOREIGN KEY ("ownerId") REFERENCES "owner")`);
  expect(texts["PetRock.ts"].match(/@.*/g)).toEqual([
    "@Entity()",
    "@PrimaryGeneratedColumn()",
    '@Column({ type: "integer", nullable: true })',
    "@ManyToOne(() => Owner, (owner) => owner.petRocks)",
    '@JoinColumn({ foreignKeyConstraintName: "its_owner" })',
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
  ])("refuses %j", async (request, message) => {
    await expect(generateFrom(sql, request)).rejects.toThrow(message);
  });

  test("a key to a table that is left out stays a plain column", async () => {
    const { texts } = await generateFrom(fixtureSql("awkward"), { tables: ["ships", "ship_harbours"] });
    expect(texts["ShipHarbour.ts"]).toContain("// Not synchronized: TypeORM would drop its key to harbours");
    expect(membersOf(texts["ShipHarbour.ts"])).toEqual([
      "shipId: number",
      "harbourCode: string",
      "ship: Relation<Ship>",
    ]);
  });
});

describe("on a server with schemas", () => {
  const table = (schema, name, more = {}) => ({
    ...emptyTable("table", name),
    schema,
    columns: [{ name: "id", type: "integer", nullable: false }],
    primaryKey: { columns: ["id"] },
    ...more,
  });
  const partitionOf = { schema: "public", name: "log", bound: "DEFAULT" };
  const tables = [table("a", "user"), table("b", "user"), table("b", "plan"), table("public", "log")];
  const schema = { defaultSchema: "public", tables: [...tables, table("public", "log_1", { partitionOf })] };
  const names = (wanted) => Object.keys(print({ schema, dialect: postgres }, { tables: wanted }).texts);

  test("a table is chosen with or without its schema, and a partition only by name", () => {
    expect(names(undefined)).toEqual(["AUser.ts", "BUser.ts", "Plan.ts", "Log.ts"]);
    expect(names(["a.user", "plan", "public.log_1"])).toEqual(["AUser.ts", "Plan.ts", "Log1.ts"]);
    expect(names(["b.*", "log*"])).toEqual(["BUser.ts", "Plan.ts", "Log.ts"]);
    expect(() => names(["user"])).toThrow('Several schemas have a table named "user". Choose from: a.user, b.user.');
  });

  test("the work can be paced, and ended at a pause", async () => {
    let now = 0;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
    onTestFinished(() => clock.mockRestore());
    const pause = vi.fn();
    expect(await pace(draftSteps(schema, postgres), pause)).toEqual(finish(draftSteps(schema, postgres)));
    expect(pause.mock.calls.length).toBeGreaterThan(tables.length);
    await expect(pace(draftSteps(schema, postgres), () => Promise.reject(new Error("Stop")))).rejects.toThrow("Stop");
  });

  test("a comment becomes JSDoc that nothing can leave", () => {
    const tables = [table("public", "note", { comment: "One */ two\r\n@ts-expect-error\u2028" + "three" })];
    const { texts } = print({ schema: { defaultSchema: "public", tables }, dialect: postgres });
    expect(texts["Note.ts"]).toContain("/**\n * One *\\/ two\n * \\@ts-expect-error\\u{2028}three\n */\n@Entity(");
  });
});

const playground = `${tables("dogs", "parks")}
  CREATE TABLE toys (id INTEGER PRIMARY KEY, dog_id INTEGER NOT NULL REFERENCES dogs);
  CREATE TABLE walks (dog_id INTEGER REFERENCES dogs, park_id INTEGER REFERENCES parks, PRIMARY KEY (dog_id, park_id));`;

describe("associations", () => {
  const [key, link] = ["toys(dog_id)>dogs(id)", "link:walks"];
  const choose = (associations) => generateFrom(playground, { associations });

  test("can be renamed, made one-way or left out, and are listed all the same", async () => {
    const renamed = await choose({
      [key]: { ownerProperty: "chewer", inverseProperty: "loot" },
      [link]: { keep: "one-way" },
    });
    expect(membersOf(renamed.texts["Dog.ts"])).toEqual(["id: number", "loot: Toy[]", "parks: Park[]"]);
    expect(membersOf(renamed.texts["Park.ts"])).toEqual(["id: number"]);
    expect(renamed.texts["Dog.ts"]).toMatch(/\(toy\) => toy\.chewer[^]*@ManyToMany\(\(\) => Park, \{/);

    const { texts, associations, unsynchronized } = await choose({ [key]: { keep: "none" }, [link]: { keep: "none" } });
    expect(membersOf(texts["Dog.ts"])).toEqual(["id: number"]);
    expect(texts["Toy.ts"]).toContain("@ForeignKey(() => Dog, unnamed)");
    expect(unsynchronized).toEqual([]);
    expect(associations).toMatchObject([
      { id: key, via: "toys (dog_id)", owner: { className: "Toy", property: "dog" }, inverse: { property: "toys" } },
      { id: link, cardinality: "many-to-many", via: "walks" },
    ]);
  });

  test.each([
    [{ ownerProperty: "my dog" }, 'Toy cannot have a relation named "my dog", because that is no identifier.'],
    [
      { ownerProperty: "dogId" },
      'Toy cannot have a relation named "dogId", because it has another member of that name.',
    ],
    [{ inverseProperty: "parks" }, 'Dog cannot have a relation named "parks"'],
    [{ inverseProperty: "constructor" }, "every object has a member of that name"],
  ])("refuse %j", (choice, message) => expect(choose({ [key]: choice })).rejects.toThrow(message));
});

test("an existing entity is imported, and gains its sides of the new relations", async () => {
  const hound = { file: "/app/model/hound.ts", name: "Hound" };
  const columns = [{ name: "id", property: "key" }];
  const existing = [
    {
      table: { name: "dogs" },
      className: "Hound",
      file: hound.file,
      exportedAs: "default",
      members: ["key", "toys"],
      columns,
    },
  ];
  const { texts, additions } = await generateFrom(playground, { existing }, { folder: "/app/new", index: true });
  expect(texts["index.ts"]).toBe('export { Park } from "./Park";\nexport { Toy } from "./Toy";\n');
  expect(texts["Toy.ts"]).toContain('import Hound from "../model/hound";');
  expect(texts["Toy.ts"]).toContain("(hound) => hound.dogToys");
  const toy = { file: "/app/new/Toy.ts", name: "Toy" };
  const args = [
    { kind: "thunk", returns: toy },
    { kind: "selector", path: ["dog"] },
  ];
  expect(additions).toMatchObject([
    { entity: existing[0], member: { name: "dogToys", type: [toy, "[]"], decorators: [{ name: "OneToMany", args }] } },
    { member: { name: "parks", decorators: [{ name: "ManyToMany" }, { name: "JoinTable" }] } },
  ]);
  const again = await generateFrom(playground, { existing, existingLinks: [{ name: "walks" }] });
  expect(again.associations.map(({ via }) => via)).toEqual(["toys (dog_id)"]);
});

test.each([
  [
    { quote: "'", indent: "    ", semicolons: false, trailingCommas: false, width: 100, lineEnd: "\r\n" },
    { singleQuote: true, tabWidth: 4, semi: false, trailingComma: "none", printWidth: 100, endOfLine: "crlf" },
  ],
  [
    { quote: '"', indent: "\t", semicolons: true, trailingCommas: true, width: 60, lineEnd: "\n" },
    { useTabs: true, printWidth: 60 },
  ],
])("the style %j is Prettier's", async (style, settings) => {
  for (const { text } of (await generateFrom(fixtureSql("awkward"), {}, { style, index: true })).files)
    expect(text).toBe(await format(text, { parser: "typescript", ...settings }));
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
        "The key from ships (category_id) is not a relation, because its type differs from that of its target.",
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
