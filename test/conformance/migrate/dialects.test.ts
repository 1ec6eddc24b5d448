import { describe, expect, test } from "vitest";
import { installedKinds, isMissing } from "../../support/sql-databases";
import { benchOn, migrationClass } from "./bench";

const dog = (members) => `@Entity() export class Dog { @PrimaryGeneratedColumn() id!: number; ${members} }`;

describe("a SQLite rebuild", () => {
  const code = dog(`@Column({ type: "text", nullable: true, default: "?" }) fullName!: string;`);
  async function handWritten() {
    const bench = await benchOn("sqlite");
    await bench.run(`
      CREATE TABLE dog (
        id INTEGER PRIMARY KEY AUTOINCREMENT, -- never reused
        full_name TEXT NOT NULL ON CONFLICT IGNORE CHECK (length(full_name) > 0),
        [odd, one] INT DEFAULT NULL REFERENCES dog ON DELETE SET DEFAULT NOT DEFERRABLE /* mother */,
        UNIQUE (full_name) ON CONFLICT REPLACE
      ) STRICT;
      CREATE TABLE toy (dog REFERENCES dog (id) ON DELETE CASCADE);
      CREATE TABLE log (line);
      CREATE INDEX by_name ON dog (lower(full_name) DESC) WHERE id > 0;
      CREATE VIEW names AS SELECT full_name AS name FROM dog;
      INSERT INTO dog (full_name) VALUES ('Rex'), ('Gone');
      DELETE FROM dog WHERE id = 2;
      INSERT INTO toy VALUES (1);
      CREATE TRIGGER born AFTER INSERT ON dog BEGIN INSERT INTO log VALUES (new.full_name); END;`);
    return bench;
  }

  test("keeps all that was written by hand, and carries a rename into it", async () => {
    const bench = await handWritten();
    const texts = () => bench.rows("SELECT sql FROM sqlite_master WHERE name <> 'migrations' ORDER BY name");
    const original = await texts();
    const { file, script } = await bench.plan(code);
    const dataSource = await bench.start(code, { migrations: [migrationClass(file)] });
    await dataSource.runMigrations();
    await dataSource.undoLastMigration();
    expect((await texts()).map((sql) => sql.replaceAll('"', ""))).toEqual(original);

    await bench.apply(script);
    await bench.run("INSERT INTO dog DEFAULT VALUES");
    expect(await bench.rows("SELECT id, fullName FROM dog ORDER BY id")).toEqual(["1 Rex", "3 ?"]);
    expect(
      await bench.rows("SELECT line FROM log UNION ALL SELECT dog FROM toy UNION ALL SELECT count(name) FROM names"),
    ).toEqual(["?", "1", "2"]);
    const schema = (await texts()).join("\n");
    for (const kept of [
      "-- never reused",
      "NOT DEFERRABLE /* mother */",
      "ON CONFLICT REPLACE",
      ") STRICT",
      'lower("fullName") DESC',
      'length("fullName")',
    ])
      expect(schema).toContain(kept);
  });

  test("keeps the wording of a key, an index and a collation that only get the ORM's names", async () => {
    const bench = await benchOn("sqlite");
    await bench.run(`CREATE TABLE dog (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE ON CONFLICT IGNORE);
      CREATE INDEX by_name ON dog (name DESC); INSERT INTO dog VALUES (7, 'Rex');`);
    await bench.apply((await bench.plan(dog("@Index() @Column({ unique: true }) name!: string;"))).script);
    await bench.run("INSERT INTO dog (name) VALUES ('REX')");
    expect(await bench.rows("SELECT * FROM dog")).toEqual(["7 Rex"]);
    expect(await bench.rows("SELECT sql FROM sqlite_master WHERE name LIKE 'IDX%'")).toEqual([
      expect.stringContaining("(name DESC)"),
    ]);
  });

  test("stops where the table has more than it was planned on", async () => {
    const bench = await handWritten();
    const { script } = await bench.plan(code);
    await bench.run("ALTER TABLE dog ADD COLUMN later TEXT DEFAULT 'kept'");
    expect(await bench.attempt(script)).toContain("this migration does not know");
    expect(await bench.rows("SELECT later FROM dog")).toEqual(["kept"]);
  });

  test("stops inside a transaction that keeps foreign keys on", async () => {
    const bench = await handWritten();
    const dataSource = await bench.start(code);
    const Migration = migrationClass((await bench.plan(code)).file);
    const nested = dataSource.transaction((outer) =>
      outer.transaction(({ queryRunner }) => new Migration().up(queryRunner)),
    );
    await expect(nested).rejects.toThrow("foreign keys must be off");
    expect(await bench.rows("SELECT dog FROM toy")).toEqual(["1"]);
  });

  test("stops rather than drop a column that a trigger needs", async () => {
    const bench = await handWritten();
    await bench.run("DROP VIEW names");
    expect(await bench.attempt((await bench.plan(dog(""), { allowDataLoss: true })).script)).toContain("born");
    expect(await bench.rows("SELECT full_name FROM dog")).toEqual(["Rex"]);
  });

  test("finds that column after an apostrophe in a comment", async () => {
    const bench = await benchOn("sqlite");
    await bench.run(`CREATE TABLE dog (id INTEGER PRIMARY KEY, name TEXT); CREATE TABLE log (line);
      CREATE TRIGGER born AFTER INSERT ON dog BEGIN /* the dog's first */ INSERT INTO log VALUES (new.name || '!'); END;`);
    expect(await bench.attempt((await bench.plan(dog(""), { allowDataLoss: true })).script)).toContain("born");
  });
});

describe.each(installedKinds.filter((kind) => kind !== "sqlite"))("%s", (kind) => {
  test("a view is made again only if it reads something else", async () => {
    const bench = await benchOn(kind);
    const coded = (query) => `${dog("@Column() name!: string; @Column() text!: string;")}
      @ViewEntity({ expression: "${query}" }) export class Names { @ViewColumn() id!: number; }`;
    const picky = coded("SELECT id FROM dog WHERE /* a dog's own */ name <> 'x' AND name <> 'it''s' AND text <> 'x'");
    await bench.create(picky);
    expect((await bench.plan(picky)).isEmpty).toBe(true);
    await bench.apply((await bench.plan(coded("SELECT id FROM dog"))).script);
    expect(await bench.pending(coded("SELECT id FROM dog"))).toEqual([]);
  });

  test("a value that does not fit is refused, not cut short", async () => {
    const bench = await benchOn(kind);
    await bench.create(dog("@Column({ type: 'text' }) name!: string;"));
    await bench.run("INSERT INTO dog (name) VALUES ('Rex the Third')");
    const { script } = await bench.plan(dog("@Column({ length: 3 }) name!: string;"), { allowDataLoss: true });
    expect(await bench.attempt(kind === "mariadb" ? `SET sql_mode = '';\n${script}` : script)).toMatch(/too long/);
    expect(await bench.rows("SELECT name FROM dog")).toEqual(["Rex the Third"]);
  });
});

describe.skipIf(isMissing("postgres"))("postgres", () => {
  test("a view in the way comes back with its options and grants", async () => {
    const bench = await benchOn("postgres");
    await bench.create(dog("@Column({ length: 9 }) name!: string;"));
    await bench.run(
      `CREATE VIEW names WITH (security_barrier) AS SELECT name FROM dog; GRANT SELECT ON names TO PUBLIC;`,
    );
    await bench.apply((await bench.plan(dog("@Column({ length: 90 }) name!: string;"))).script);
    const settings =
      "SELECT reloptions, has_table_privilege('public', oid, 'SELECT') FROM pg_class WHERE relname = 'names'";
    expect(await bench.rows(settings)).toEqual(["security_barrier=true true"]);
  });

  test("schemas, shared enums, arrays and counters", async () => {
    const bench = await benchOn("postgres");
    const sizes = (values) => `
      @Column({ type: "enum", enumName: "size", enum: ${values} }) size!: string;
      @Column({ type: "enum", enumName: "size", enum: ${values}, array: true }) sizes!: string[];`;
    await bench.create(`@Entity() @Check("known", "size <> 'l'") export class Dog {
      @PrimaryGeneratedColumn() id!: number; @Column() tag!: number; ${sizes('["s", "m", "l"]')} }`);
    await bench.run("INSERT INTO dog (tag, size, sizes) VALUES (41, 's', '{s,l}')");
    const code = `@Entity() @Check("known", "size <> 'l'") export class Dog {
        @PrimaryGeneratedColumn("identity", { type: "bigint" }) id!: string;
        @Column() @Generated("increment") tag!: number; ${sizes('["s", "l"]')} }
      @Entity({ schema: "farm" }) export class Cow { @PrimaryColumn({ type: "enum", enum: ["a"] }) id!: string; }`;
    await bench.apply((await bench.plan(code, { allowDataLoss: true })).script);
    await bench.run("INSERT INTO dog (size, sizes) VALUES ('s', '{}')");
    expect(await bench.rows("SELECT id, tag, sizes::text FROM dog ORDER BY id")).toEqual(["1 41 {s,l}", "2 42 {}"]);
    expect(await bench.rows("SELECT typname FROM pg_type WHERE typtype = 'e' ORDER BY 1")).toEqual([
      "cow_id_enum",
      "size",
    ]);
    expect(await bench.pending(code)).toEqual([]);
  });
});

describe.skipIf(isMissing("mariadb"))("mariadb", () => {
  test("a restated column keeps the check that is written on it", async () => {
    const bench = await benchOn("mariadb");
    await bench.run("CREATE TABLE dog (id int PRIMARY KEY AUTO_INCREMENT, age smallint NOT NULL CHECK (age > 0))");
    await bench.apply((await bench.plan(dog("@Column() age!: number;"))).script);
    await bench.run("INSERT INTO dog (age) VALUES (100000)");
    await expect(bench.run("INSERT INTO dog (age) VALUES (0)")).rejects.toThrow("CONSTRAINT");
  });

  test("the key of an unmapped table stops a change of type before it starts", async () => {
    const bench = await benchOn("mariadb");
    await bench.run(`CREATE TABLE dog (id smallint PRIMARY KEY AUTO_INCREMENT);
      CREATE TABLE audit (dog smallint, FOREIGN KEY (dog) REFERENCES dog (id))`);
    const original = await bench.catalogue();
    expect(await bench.attempt((await bench.plan(dog(""))).script)).toContain("of audit is in the way");
    expect(await bench.catalogue()).toEqual(original);
  });
});
