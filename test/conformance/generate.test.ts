import { describe, expect, test } from "vitest";
import { fixtureSql, generateFrom, generateInto, schemaOf, unitIn } from "../support/generation";
import { tempProject, writeFiles } from "../support/project";
import { loadFailures, pendingStatements, realTypeorm, typeormVersions } from "../support/real-typeorm";
import { runSql } from "../support/sqlite";

async function start({ dir, database }, version, options = {}, typeCheck = false) {
  const verdict = await realTypeorm(dir, version, { database, ...options }, { typeCheck });
  expect(verdict.typeErrors).toEqual([]);
  expect(verdict.error).toBeUndefined();
  return verdict.dataSource!;
}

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
      ["Ship", { id: 7 }, { captain: { sailorId: 1 }, logbook: { pages: 200 } }],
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
    const synchronized = (text) => text.replace(/(@Entity\([^)]*)synchronize: false/, "$1");
    for (const { name, text } of generated.files) writeFiles(`${generated.dir}/src`, { [name]: synchronized(text) });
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
      expect(after.uniques).toMatchObject(before.uniques.map(({ columns }) => ({ columns })));
      expect(after.foreignKeys).toHaveLength(before.foreignKeys.length);
      for (const key of before.foreignKeys) {
        const match = after.foreignKeys.find((other) => String(pairs(other)) === String(pairs(key)));
        expect(match).toMatchObject({ onDelete: key.onDelete, onUpdate: key.onUpdate });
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
    expect([...generated.notes, ...generated.unsynchronized]).toEqual([]);
    expect(Object.values(generated.texts).join("")).not.toMatch(/synchronize|(FK|IDX|UQ|REL)_/);
    expect(await pendingStatements(await start(generated, version))).toEqual([]);
  });
});

const shop = `
  CREATE TABLE app_maker ("id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, full_name TEXT, "save" TEXT);
  CREATE TABLE app_toy_box (id INTEGER NOT NULL PRIMARY KEY, maker_id INTEGER REFERENCES app_maker, "lidSize" REAL);
  CREATE TABLE other (id INTEGER NOT NULL PRIMARY KEY);
  INSERT INTO app_maker VALUES (1, 'Ada', 'yes');
  INSERT INTO app_toy_box VALUES (2, 1, 0.5);`;

test("names are left to the data source's strategy and prefix", async () => {
  const dir = tempProject({
    "data-source.ts": `import { DataSource } from "typeorm";
      import { SnakeNamingStrategy } from "typeorm-naming-strategies";
      new DataSource({ type: "better-sqlite3", database: "app.sqlite", entityPrefix: "app_", namingStrategy: new SnakeNamingStrategy() });`,
  });
  runSql(`${dir}/app.sqlite`, shop);
  const generated = await generateInto(dir, `${dir}/app.sqlite`, {}, {}, unitIn(dir));
  expect(generated.skipped).toEqual([{ table: "other", reason: `its name lacks the data source's prefix "app_"` }]);
  expect(generated.texts["AppToyBox.ts"].match(/@Entity.*|name: "\w+"/g)).toEqual([
    '@Entity("toy_box")',
    'name: "lidSize"',
  ]);
  const { SnakeNamingStrategy } = await import("typeorm-naming-strategies");
  const options = { database: generated.database, entityPrefix: "app_", namingStrategy: new SnakeNamingStrategy() };
  const files = Object.keys(generated.texts).map((name) => `src/${name}`);
  const { dataSource } = await realTypeorm(dir, "1.1.4", options, { files });
  expect([...(await loadFailures(dataSource)), ...(await pendingStatements(dataSource))]).toEqual([]);
});

test("lazy relations load on Active Record classes, whose methods no column hides", async () => {
  const generated = await generateFrom(shop, {}, { lazyRelations: true, activeRecord: true, index: true });
  const dataSource = await start(generated, "1.1.4", {}, true);
  const box = await dataSource.getMetadata("AppToyBox").target.findOneBy({ id: 2 });
  const maker = await box.maker;
  expect(maker).toMatchObject({ fullName: "Ada", saveValue: "yes" });
  expect(await maker.appToyBoxes).toMatchObject([{ lidSize: 0.5 }]);
  await Object.assign(maker, { fullName: "Bo" }).save();
  expect(await dataSource.query("SELECT full_name FROM app_maker")).toEqual([{ full_name: "Bo" }]);
  expect(await pendingStatements(dataSource)).toEqual([]);
});
