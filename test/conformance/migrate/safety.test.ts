import { describe, expect, test } from "vitest";
import { installedKinds } from "../../support/sql-databases";
import { benchOn, migrationClass } from "./bench";

const dog = (members, options = "") =>
  `@Entity(${options}) export class Dog { @PrimaryGeneratedColumn() id!: number; ${members} }`;
const toy = `@Entity() export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, { onDelete: "CASCADE" }) dog!: Dog;
}`;
const size = (...values) => `@Column({ type: "simple-enum", enum: ${JSON.stringify(values)} }) size!: string;`;

describe.each(installedKinds)("%s", (kind) => {
  test("what can lose data is commented out, and the rest runs", async () => {
    const bench = await benchOn(kind);
    await bench.create(dog(`@Index() @Column() secret!: string; @Column() chip!: string; ${size("s", "m", "l")}`));
    await bench.run(
      `INSERT INTO dog (secret, chip, size) VALUES ('bone', '007', 's'); CREATE INDEX by_hand ON dog (size);`,
    );
    const code = dog(
      `@Column({ nullable: true }) chip!: number; ${size("s", "l", "xl")} @Column({ default: 4 }) legs!: number;`,
    );
    const careful = await bench.plan(code);
    expect(careful.withheld.map((reason) => /`(.*?)`/.exec(reason)[1]).sort()).toEqual([
      "by_hand",
      "dog.chip",
      "dog.secret",
      "dog.size",
    ]);
    for (const reason of careful.withheld) expect(careful.script).toContain(`-- ${reason}`);
    await bench.apply(careful.script);
    await bench.run("INSERT INTO dog (secret, size) VALUES ('ball', 'xl')");
    expect(await bench.rows("SELECT secret, chip, size, legs FROM dog ORDER BY id")).toEqual([
      "bone 007 s 4",
      "ball null xl 4",
    ]);

    const { file } = await bench.plan(code, { allowDataLoss: true });
    expect(file.text).toContain("`dog.secret` comes back without its values");
    const dataSource = await bench.start(code, { migrations: [migrationClass(file)] });
    await dataSource.runMigrations();
    expect(await bench.rows("SELECT chip, size FROM dog ORDER BY id")).toEqual(["7 s", "null xl"]);
    expect(await bench.pending(code)).toEqual([]);
    await dataSource.undoLastMigration();
    expect(await bench.rows("SELECT secret, chip, size FROM dog ORDER BY id")).toEqual(["null 7 s", "null null xl"]);
  });

  test("the commented statements run once the marks are taken off", async () => {
    const bench = await benchOn(kind);
    await bench.create(dog(`@Column({ unique: true }) secret!: string; ${size("s", "m", "l")}`));
    await bench.run(`INSERT INTO dog (secret, size) VALUES ('bone', 's')`);
    const code = dog(size("s", "l", "xl"));
    const { script } = await bench.plan(code);
    await bench.apply(script.replace(/^-- (?![A-Z][a-z]|`)/gm, ""));
    expect(await bench.rows("SELECT * FROM dog")).toEqual(["1 s"]);
    expect(await bench.pending(code)).toEqual([]);
  });

  test.each([
    [
      "a new column without a default",
      "@Column({ nullable: true }) name!: string; @Column() legs!: number;",
      /is new, NOT NULL/,
    ],
    ["NULL under a new NOT NULL", "@Column() name!: string;", /becomes NOT NULL/],
  ])("%s stops the script, with nothing changed", async (_, members, note) => {
    const bench = await benchOn(kind);
    await bench.create(dog("@Column({ nullable: true }) name!: string;") + toy);
    await bench.run(`INSERT INTO dog (name) VALUES (NULL), ('Rex'); INSERT INTO toy ("dogId") VALUES (1);`);
    const original = await bench.catalogue();
    const { script, notes } = await bench.plan(dog(members) + toy.replace("CASCADE", "SET NULL"));
    expect(notes).toEqual([expect.stringMatching(note)]);
    expect(await bench.attempt(script)).toMatch(/null|no value/i);
    expect(await bench.catalogue()).toEqual(original);
    expect(await bench.rows(`SELECT name FROM dog ORDER BY id`)).toEqual(["null", "Rex"]);
    expect(await bench.rows(`SELECT "dogId" FROM toy`)).toEqual(["1"]);
  });

  test("a new foreign key stops at a row without a parent", async () => {
    const bench = await benchOn(kind);
    await bench.create(dog("") + toy.replace('onDelete: "CASCADE"', "createForeignKeyConstraints: false"));
    await bench.run(`INSERT INTO toy ("dogId") VALUES (9)`);
    const original = await bench.catalogue();
    expect(await bench.attempt((await bench.plan(dog("") + toy)).script)).toMatch(/refers? to a row|foreign key/);
    expect(await bench.catalogue()).toEqual(original);
  });

  test("a table or an enum value is renamed only when that is accepted", async () => {
    const bench = await benchOn(kind);
    const links = "@ManyToMany(() => Toy) @JoinTable() toys!: object[];";
    await bench.create(dog(size("tiny", "l") + links) + toy);
    await bench.run(
      `INSERT INTO dog (size) VALUES ('tiny'); INSERT INTO toy ("dogId") VALUES (1); INSERT INTO dog_toys_toy VALUES (1, 1);`,
    );
    const original = await bench.catalogue();
    const code = dog(size("s", "l") + links, '"hound"') + toy;
    const offered = await bench.plan(code);
    expect(offered.renames).toMatchObject([
      { kind: "table", id: "dog", to: "hound", applied: false },
      { kind: "table", id: "dog_toys_toy", to: "hound_toys_toy", applied: false },
    ]);
    expect(offered.script).not.toMatch(/(ALTER|DROP|RENAME) TABLE .dog/);

    const { file, withheld } = await bench.plan(code, { renames: () => true });
    expect(withheld).toEqual([]);
    const dataSource = await bench.start(code, { migrations: [migrationClass(file)] });
    await dataSource.runMigrations();
    expect(await bench.rows(`SELECT size FROM hound JOIN hound_toys_toy ON "houndId" = id`)).toEqual(["s"]);
    expect(await bench.pending(code)).toEqual([]);
    await dataSource.undoLastMigration();
    expect(await bench.rows("SELECT size FROM dog")).toEqual(["tiny"]);
    expect(await bench.catalogue()).toEqual(original);
  });

  test("a declined rename adds the new column and keeps the old one", async () => {
    const bench = await benchOn(kind);
    await bench.run("CREATE TABLE dog (id integer PRIMARY KEY, nick text); INSERT INTO dog VALUES (1, 'Rex');");
    const code = dog(`@Column({ type: "text", nullable: true }) nickname!: string;`);
    await bench.apply((await bench.plan(code, { renames: () => false })).script);
    await bench.run("INSERT INTO dog (nickname) VALUES ('Fido')");
    expect(await bench.rows("SELECT id, nick, nickname FROM dog ORDER BY id")).toEqual(["1 Rex null", "2 null Fido"]);
  });

  test("a key widens along with the keys and views that rest on it", async () => {
    const bench = await benchOn(kind);
    const coded = (type) => `@Entity() export class Dog { @PrimaryColumn(${type}) id!: string; }${toy}`;
    await bench.create(coded('"int"'));
    await bench.run(`INSERT INTO dog VALUES (5); INSERT INTO toy ("dogId") VALUES (5);
      CREATE VIEW ids AS SELECT id FROM dog; CREATE VIEW more_ids AS SELECT id FROM ids;`);
    const code = coded("{ type: 'varchar', length: 20 }");
    await bench.apply((await bench.plan(code)).script);
    expect(await bench.rows(`SELECT more_ids.id FROM more_ids JOIN toy ON "dogId" = more_ids.id`)).toEqual(["5"]);
    expect(await bench.pending(code)).toEqual([]);
  });

  test("unmapped, unsynchronized and unknown things get no statement", async () => {
    const bench = await benchOn(kind);
    await bench.run(
      "CREATE TABLE audit (note text); CREATE TABLE cat (tail text); CREATE TABLE dog (id int NOT NULL, x text)",
    );
    const code = `@Entity({ synchronize: false }) export class Cat { @PrimaryColumn() id!: number; }
      @Entity() export class Dog { @Column("int") id!: number; @Column({ name: String(Math.random()) }) name!: string; }`;
    const { isEmpty, omissions, script } = await bench.plan(code, { allowDataLoss: true });
    expect(isEmpty).toBe(true);
    expect(omissions).toHaveLength(1);
    expect(script).toMatch(/^-- Left out: the column for `name`.*src\/entities.ts:3.*\n$/);
  });
});

// The others take a failed script back by themselves.
describe.each(installedKinds.filter((kind) => kind === "mariadb"))("%s", (kind) => {
  test("keys on new columns stop the script only where the rows would break them", async () => {
    const bench = await benchOn(kind);
    const legs = "@Column() legs!: number;";
    await bench.create(dog(legs));
    await bench.run("INSERT INTO dog (legs) VALUES (3), (4)");
    const original = await bench.catalogue();
    const cat = "@Entity() export class Cat { @PrimaryColumn() id!: number; }";
    const tag = (options) => `@Column({ type: "int", ${options} }) tag!: number;`;
    const computed = (sql) => tag(`unique: true, asExpression: "${sql}", generatedType: "STORED"`);
    const refersTo = (target, name = "id") =>
      `@ManyToOne(() => ${target}) @JoinColumn({ name: "tag", referencedColumnName: "${name}" }) friend!: object;`;
    const code = `@Column({ type: "int", nullable: true, unique: true }) code!: number;`;
    const attempt = async (members) => bench.attempt((await bench.plan(dog(legs + members) + cat)).script);
    const stopped = [
      tag("default: 1, unique: true"),
      tag("default: 9") + refersTo("Dog"),
      tag("default: 1") + refersTo("Cat"),
      tag("default: 1") + code + refersTo("Dog", "code"),
      computed("legs * 0"),
    ];
    for (const members of stopped) {
      expect.soft(await attempt(members), members).toContain("Stopped because dog.tag");
      expect.soft(await bench.catalogue(), members).toEqual(original);
    }
    const sound = `${tag("default: 1")} ${refersTo("Dog")} ${code}
      @Column({ type: "uuid", unique: true, default: () => "(uuid())" }) token!: string;
      ${computed("legs * 2").replace("tag", "toes")}`;
    const both = `@Unique(["tag", "legs"]) ${dog(legs + sound)}`;
    await bench.apply((await bench.plan(both)).script);
    expect(await bench.rows("SELECT tag, code, toes FROM dog ORDER BY id")).toEqual(["1 null 6", "1 null 8"]);
  });
});
