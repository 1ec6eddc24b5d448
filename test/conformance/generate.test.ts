import { readFileSync } from "node:fs";
import { basename, delimiter } from "node:path";
import fc from "fast-check";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { fixtureSql, generateFrom, generateInto, schemaOf } from "../support/generation";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { loadFailures, pendingStatements, realTypeorm, typeormVersions } from "../support/real-typeorm";

/** More SQLite scripts to judge, separated as in PATH. Their pending statements are printed. */
const extraSchemas = (process.env.ENTITY_LENS_SCHEMAS ?? "").split(delimiter).filter(Boolean);
const schemas = [
  ...["kennel", "awkward"].map((name) => ({ name, sql: fixtureSql(name) })),
  ...extraSchemas.map((file) => ({ name: basename(file), sql: readFileSync(file, "utf8") })),
];

async function start({ dir, database }, version, options = {}) {
  const verdict = await realTypeorm(dir, version, { database, ...options }, { typeCheck: true });
  expect(verdict.typeErrors).toEqual([]);
  expect(verdict.error).toBeUndefined();
  return verdict.dataSource!;
}

describe.each(schemas)("entities generated from $name", ({ name, sql }) => {
  test.each(typeormVersions)("compile, start and load every relation in TypeORM %s", async (version) => {
    const generated = await generateFrom(sql);
    const dataSource = await start(generated, version);
    expect(dataSource.entityMetadatas.filter((entity) => !entity.isJunction)).toHaveLength(generated.files.length);
    expect(await loadFailures(dataSource)).toEqual([]);
    if (extraSchemas.length > 0) {
      console.log(`${name}, TypeORM ${version}: ${(await pendingStatements(dataSource)).length} pending statements`);
    }
  });

  test("have no findings", async () => {
    const { dir, database, files } = await generateFrom(sql);
    const workspace = await openWorkspace(dir, { overrides: { url: `sqlite:${database}` } });
    expect(workspace.connections()).toMatchObject([{ state: "connected" }]);
    expect(findingsOf(workspace).map(({ rule, message }) => `${rule}: ${message}`)).toEqual([]);
    expect(workspace.check()).toMatchObject({ entities: files.length, unknowns: [], problems: [] });
  });

  test("are formatted as Prettier would", async () => {
    for (const { text } of (await generateFrom(sql)).files) {
      expect(text).toBe(await format(text, { parser: "typescript" }));
    }
  });
});

describe.each(typeormVersions)("in TypeORM %s", (version) => {
  test("a dog is saved with its toys, which go when it does", async () => {
    const { manager } = await start(await generateFrom(fixtureSql("kennel")), version);
    const dog = await manager.save("Dog", { dogName: "Rex" });
    await manager.save("Toy", { toyName: "Ball", dog });
    expect(await manager.find("Dog", { relations: { toys: true } })).toEqual([
      { dogId: 1, dogName: "Rex", toys: [{ toyId: 1, toyName: "Ball", dogId: 1 }] },
    ]);
    await manager.delete("Dog", 1);
    expect(await manager.count("Toy")).toBe(0);
  });

  test("each relation leads to the right rows", async () => {
    const { manager } = await start(await generateFrom(fixtureSql("awkward")), version);
    const expected = [
      ["Voyage", { id: 1 }, { origin: { code: "NLRTM" }, destination: { code: "GBHUL" }, bookings: [{ paid: true }] }],
      ["Harbour", { code: "GBHUL" }, { originVoyages: [], destinationVoyages: [{ id: 1 }], reviews: [{ id: 1 }] }],
      ["Category", { id: 1 }, { parent: null, children: [{ id: 2 }] }],
      ["Sailor", { sailorId: 1 }, { pupils: [{ sailorId: 2 }], mentors: [], locker: null }],
      ["Sailor", { sailorId: 2 }, { answersTo: { sailorId: 1 }, locker: { id: 5 }, decks: [{ shipId: 7, no: 3 }] }],
      ["Ship", { id: 7 }, { captain: { sailorId: 1 }, logbook: { pages: 200 }, category: { id: 2 } }],
      ["Ship", { id: 7 }, { harbours: [{ code: "NLRTM" }], bannedHarbours: [{ code: "GBHUL" }] }],
      ["Cabin", { id: 30 }, { ship: { id: 7 }, deck: { shipId: 7, no: 3 } }],
      ["Deck", { shipId: 7, no: 3 }, { cabins: [{ id: 30 }], sailors: [{ sailorId: 2 }] }],
      ["Berth", { no: 1 }, { harbour: { name: "Hull" } }],
    ];
    for (const [entity, where, related] of expected) {
      const relations = Object.fromEntries(Object.keys(related).map((name) => [name, true]));
      expect(await manager.findOne(entity, { where, relations }), entity).toMatchObject(related);
    }
  });

  test("defaults and loaded values are what the database and the types say", async () => {
    const { manager } = await start(await generateFrom(fixtureSql("awkward")), version);
    await manager.insert("Sample", { untyped: "x" });
    const [sample] = await manager.find("Sample");
    expect(sample).toMatchObject({ quantity: -1, flag: true, motto: `it's "fine"`, mood: "calm", born: "2001-02-03" });
    expect(sample).toMatchObject({ untyped: "x", settings: { a: 1 }, price: 1.5, shape: null });
    expect(sample.photo).toBeInstanceOf(Uint8Array);
    expect(await manager.find("Voyage")).toMatchObject([{ fare: 80, sailsAt: new Date("2020-01-02T03:04:05Z") }]);
    expect(await manager.find("Taking")).toMatchObject([{ total: 80, sailsAt: "2020-01-02 03:04:05" }]);
  });

  test("changes to loaded entities are saved", async () => {
    const { manager } = await start(await generateFrom(fixtureSql("awkward")), version);
    const [one, other] = await manager.save("Sample", [{ untyped: "x" }, { untyped: 1 }]);
    await manager.save("Sample", [
      { ...one, untyped: "y", photo: new Uint8Array([7]) },
      { ...other, untyped: 2 },
    ]);
    expect(await manager.query("SELECT untyped, hex(photo) AS photo FROM samples")).toEqual([
      { untyped: "y", photo: "07" },
      { untyped: 2, photo: "01" },
    ]);

    const ship = await manager.findOne("Ship", { where: { id: 7 }, relations: { harbours: true, decks: true } });
    await manager.save("Ship", { id: ship.id, harbours: [...ship.harbours, { code: "GBHUL" }] });
    expect(await manager.query("SELECT * FROM ship_harbours")).toHaveLength(2);
    await manager.save("Cabin", { id: 31, ship, deck: ship.decks[0] });
    expect(await manager.findOneBy("Cabin", { id: 31 })).toEqual({ id: 31, shipId: 7, deckNo: 3 });
  });

  test("a computed column is read and never written", async () => {
    const sql = "CREATE TABLE squares (id INTEGER PRIMARY KEY, side INT NOT NULL, area INT AS (side * side) STORED)";
    const { manager } = await start(await generateFrom(sql), version);
    await manager.save("Square", { id: 1, side: 2 });
    await manager.save("Square", { id: 1, side: 3, area: 0 });
    expect(await manager.find("Square")).toEqual([{ id: 1, side: 3, area: 9 }]);
  });

  test("the entities rebuild the keys, rules, indexes and checks of their tables", async () => {
    const generated = await generateFrom(fixtureSql("awkward"), {
      tables: ["harbours", "voyages", "Sailor", "ships", "decks", "cabins", "reviews", "lockers", "categories"],
    });
    const database = `${generated.dir}/rebuilt.sqlite`;
    await start({ ...generated, database }, version, { synchronize: true });
    const rebuilt = await schemaOf(database);
    // TypeORM names what had no name, and may reorder a composite key's pairs.
    const named = ({ name }) => (name === undefined ? {} : { name });
    const pairs = (key) => key.columns.map((column, index) => `${column}>${key.target.columns[index]}`).sort();
    for (const file of generated.files) {
      const [before, after] = [generated.schema, rebuilt].map(({ tables }) =>
        tables.find((t) => t.name === file.table),
      );
      expect(after.primaryKey.columns).toEqual(before.primaryKey.columns);
      expect(after.withoutRowid).toBe(before.withoutRowid);
      expect(after.indexes).toEqual(expect.arrayContaining(before.indexes.filter((index) => !index.hasExpressions)));
      expect(after.checks).toMatchObject(before.checks.map(named));
      expect(after.uniques).toMatchObject(before.uniques.map((key) => ({ ...named(key), columns: key.columns })));
      expect(after.foreignKeys).toHaveLength(before.foreignKeys.length);
      for (const key of before.foreignKeys) {
        const match = after.foreignKeys.find((other) => String(pairs(other)) === String(pairs(key)));
        expect(match).toMatchObject({ ...named(key), onDelete: key.onDelete, onUpdate: key.onUpdate });
        expect(match.deferrable).toBe(key.deferrable);
      }
    }
  });

  test("a database that TypeORM made leaves nothing pending", async () => {
    const original = tempProject({
      "src/blog.ts": `
        import { Check, Column, Entity, Index, JoinColumn, JoinTable, ManyToMany, ManyToOne, OneToOne, PrimaryGeneratedColumn } from "typeorm";
        @Entity() export class Tag {
          @PrimaryGeneratedColumn() id!: number;
          @Column({ unique: true, length: 20 }) label!: string;
        }
        @Entity() export class Author {
          @PrimaryGeneratedColumn() id!: number;
          @Column({ default: true }) active!: boolean;
          @OneToOne(() => Tag) @JoinColumn() ownTag!: Tag;
        }
        @Entity() @Check("score >= 0") export class Post {
          @PrimaryGeneratedColumn() id!: number;
          @Index() @Column({ default: "untitled" }) title!: string;
          @Column("decimal", { precision: 4, scale: 1, default: 0 }) score!: number;
          @Column({ default: () => "datetime('now')" }) writtenAt!: Date;
          @ManyToOne(() => Author, { nullable: false, onDelete: "CASCADE" }) author!: Author;
          @ManyToMany(() => Tag) @JoinTable() tags!: Tag[];
        }`,
    });
    const database = `${original}/app.sqlite`;
    await start({ dir: original, database }, version, { synchronize: true });
    const generated = await generateInto(tempProject(), database);
    expect(Object.keys(generated.texts).sort()).toEqual(["Author.ts", "Post.ts", "Tag.ts"]);
    expect(generated.notes).toEqual([]);
    expect(await pendingStatements(await start(generated, version))).toEqual([]);
  });
});

test("any names give code that compiles and maps exactly those names", async () => {
  const piece = fc.constantFrom(
    ...["'", '"', "`", "\\", "/", "*/", "${", "\n", "\r", "\u2028", " ", "_", "$", "1", "²", "ß", "İ", "ǅ", "\u0301"],
    ...["😀", "船", "𐐨", "id", "s", "Class", "new", "index", "Column", "constructor", "Date", "x".repeat(70)],
  );
  const name = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));
  const names = (length) =>
    fc.uniqueArray(name, { minLength: length, maxLength: length, selector: (text) => text.toLowerCase() });
  const [tables] = fc.sample(names(80), { seed: 1, numRuns: 1 });
  const columns = fc.sample(names(4), { seed: 2, numRuns: tables.length });
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const sql = tables.map((table, index) => {
    const [key, near, far, plain] = columns[index].map(quoted);
    return `CREATE TABLE ${quoted(table)} (
      ${key} INTEGER PRIMARY KEY,
      ${near} INTEGER NOT NULL CONSTRAINT ${near} REFERENCES ${quoted(tables[index - (index % 3)])},
      ${far} INTEGER UNIQUE REFERENCES ${quoted(tables[(index * 7) % tables.length])},
      ${plain} TEXT DEFAULT '${table.replaceAll("'", "''")}' CHECK (${plain} <> ''));`;
  });

  const generated = await generateFrom(sql.join("\n"));
  const paths = generated.files.map(({ path }) => path);
  expect(paths).toEqual(paths.map((path) => `${generated.dir}/src/${basename(path)}`));
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(tables.length);
  const dataSource = await start(generated, typeormVersions[0]);
  const mapped = dataSource.entityMetadatas.map((entity) => [
    entity.tableName,
    entity.columns.map((c) => c.databaseName),
  ]);
  expect(Object.fromEntries(mapped)).toEqual(Object.fromEntries(tables.map((table, index) => [table, columns[index]])));
});
