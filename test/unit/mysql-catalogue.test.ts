import { describe, expect, onTestFinished, test } from "vitest";
import { checksQuery, indexPartsQuery } from "../../server/src/db/mysql/catalogue-queries";
import { buildColumn } from "../../server/src/db/mysql/columns";
import { columnsOf, databaseWith, newUser, readLive } from "../support/live";
import { freshDatabase, privateServer, serverMissing } from "../support/servers";

const read = async (sql) => readLive((await databaseWith("mariadb", sql)).url);

describe.skipIf(serverMissing("mariadb"))("MariaDB", () => {
  test("types have a size only where one was declared or matters", async () => {
    const live = await read(String.raw`CREATE TABLE t (a integer, b bigint unsigned, c boolean, d varchar(20),
      e numeric(9,2), f datetime(6), g text, h enum('it''s', 'a,b)', 'c\\d'), i set('x'), j json, k longtext,
      l int(4) zerofill, m char(2) CHARACTER SET latin1, n text COLLATE utf8mb4_bin, o year, p double)`);
    expect(columnsOf(live.table("t"))).toEqual({
      a: { type: "int" },
      b: { type: "bigint", unsigned: true },
      c: { type: "tinyint", width: 1 },
      d: { type: "varchar", length: 20 },
      e: { type: "decimal", precision: 9, scale: 2 },
      f: { type: "datetime", precision: 6 },
      g: { type: "text" },
      h: { type: "enum", enum: { values: ["it's", "a,b)", "c\\d"] } },
      i: { type: "set", enum: { values: ["x"] } },
      j: { type: "json" },
      k: { type: "longtext" },
      l: { type: "int", width: 4, unsigned: true, zerofill: true },
      m: { type: "char", length: 2, charset: "latin1", collation: "latin1_swedish_ci" },
      n: { type: "text", collation: "utf8mb4_bin" },
      o: { type: "year" },
      p: { type: "double" },
    });
    expect(live.table("t").checks).toEqual([]);
  });

  test("defaults, generation and comments", async () => {
    const live = await read(`CREATE TABLE t (a int AUTO_INCREMENT PRIMARY KEY, b char(4) DEFAULT 'NULL' COMMENT 'Größe',
      c int DEFAULT 0, d int AS (c * 2) STORED, e datetime DEFAULT now() ON UPDATE now()) COMMENT 'Table'`);
    expect(live.table("t")).toMatchObject({ comment: "Table", engine: "InnoDB" });
    expect(columnsOf(live.table("t"))).toEqual({
      a: { type: "int", nullable: false, generation: "increment" },
      b: { type: "char", length: 4, default: "'NULL'", comment: "Größe" },
      c: { type: "int", default: "0" },
      d: { type: "int", computed: { expression: "`c` * 2", stored: true } },
      e: { type: "datetime", default: "current_timestamp()", onUpdate: "current_timestamp()" },
    });
  });

  test("constraints and indexes", async () => {
    const live = await read(`CREATE TABLE p (a int, b int, PRIMARY KEY (b, a));
      CREATE TABLE t (a int, b int, s text, CONSTRAINT positive CHECK (a > 0), UNIQUE i1 (s(9), a), FULLTEXT i2 (s),
        CONSTRAINT up FOREIGN KEY (b, a) REFERENCES p (b, a) ON DELETE CASCADE)`);
    const { checks, foreignKeys, indexes } = live.table("t");
    expect(live.table("p").primaryKey).toEqual({ columns: ["b", "a"] });
    expect(checks).toEqual([{ name: "positive", expression: "`a` > 0" }]);
    const target = { schema: live.schema.defaultSchema, name: "p", columns: ["b", "a"] };
    expect(foreignKeys).toEqual([
      { name: "up", columns: ["b", "a"], target, onDelete: "CASCADE", onUpdate: "RESTRICT" },
    ]);
    expect(indexes).toEqual([
      { name: "i1", columns: ["s", "a"], unique: true, prefixLengths: [9, undefined] },
      { name: "i2", columns: ["s"], unique: false, method: "fulltext" },
      { name: "up", columns: ["b", "a"], unique: false },
    ]);
  });

  test("views, partitions, versioned tables and pseudo-columns", async () => {
    const live = await read(`CREATE TABLE p (id int PRIMARY KEY) PARTITION BY HASH (id) PARTITIONS 2;
      CREATE TABLE h (a int) WITH SYSTEM VERSIONING; CREATE SEQUENCE s; CREATE VIEW v AS SELECT 1 AS one;
      CREATE TABLE gone (a int); CREATE VIEW broken AS SELECT a FROM gone; DROP TABLE gone`);
    expect(live.schema.tables.map(({ name }) => name)).toEqual(["broken", "h", "p", "v"]);
    expect(live.table("p").partitionBy).toBe("HASH (`id`)");
    expect(live.table("v")).toMatchObject({ kind: "view", definition: "select 1 AS `one`" });
    expect(live.table("broken").unreadable).toMatch(/invalid|missing/);
    const lacks = (table) => ["_rowid", "ROW_END"].map((name) => live.lacksColumn(live.table(table), name));
    expect([lacks("p"), lacks("h")]).toEqual([
      [false, true],
      [true, false],
    ]);
  });

  test.for([0, 1])("letter case with lower_case_table_names=%i, through a mysql: URL", async (setting, { skip }) => {
    skip(setting === 0 && process.platform !== "linux");
    // On Linux the shared server has 0.
    const server = setting === 0 ? undefined : await privateServer("mariadb", ["--lower-case-table-names=1"]);
    if (server) onTestFinished(server.stop);
    const database = await freshDatabase("mariadb", server);
    await database.run("CREATE TABLE Dog (Name text)");
    const live = await readLive(database.url.replace("mariadb:", "mysql:"));
    expect([live.lacksTable("Dog"), live.lacksTable("DOG")]).toEqual([false, setting === 0]);
    expect(live.lacksColumn(live.table("Dog"), "NAME")).toBe(false);
  });

  test("nothing is missing where the user cannot look", async () => {
    const database = await databaseWith(
      "mariadb",
      "CREATE TABLE a (x int, y int); CREATE TABLE b (x int); CREATE TABLE c (x int)",
    );
    const user = await newUser(database);
    await database.run(`GRANT SELECT (x) ON a TO ${user.name}; GRANT SELECT ON b TO ${user.name}`);
    const partial = await readLive(user.url);
    expect([partial.table("c"), partial.lacksTable("c")]).toEqual([undefined, false]);
    expect(["a", "b"].map((name) => partial.lacksColumn(partial.table(name), "y"))).toEqual([false, true]);

    const role = `${user.name}_role`;
    await database.run(`CREATE ROLE ${role}; GRANT SELECT ON ${database.name}.* TO ${role};
      GRANT ${role} TO ${user.name}; SET DEFAULT ROLE ${role} FOR ${user.name}`);
    const whole = await readLive(user.url);
    expect([whole.lacksTable("d"), whole.lacksTable("d", database.name)]).toEqual([true, true]);
    expect(whole.lacksTable("d", "another_database")).toBe(false);
  });

  test("a user who may only select is shown keys, and never a wrong action", async () => {
    const database = await databaseWith(
      "mariadb",
      "CREATE TABLE t (id int PRIMARY KEY, up int UNIQUE, j json, FOREIGN KEY (up) REFERENCES t (id) ON DELETE CASCADE)",
    );
    const user = await newUser(database);
    await database.run(`GRANT SELECT ON ${database.name}.* TO ${user.name}`);
    const table = (await readLive(user.url)).table("t");
    expect(table).toMatchObject({ primaryKey: { columns: ["id"] }, indexes: [{ unique: true }] });
    expect(table.foreignKeys.map((key) => key.actionsHidden || key.onDelete === "CASCADE")).toEqual([true]);
  });
});

describe("rows in the form that MySQL 8 gives them", () => {
  const row = { name: "c", nullable: "YES", default: null, extra: "", charset: null, collation: null, srid: null };

  test.each([
    ["varchar(9)", "it's", "", "'it''s'"],
    ["varchar(9)", "", "", "''"],
    ["varchar(9)", "NULL", "", "'NULL'"],
    ["varchar(20)", "CURRENT_TIMESTAMP", "", "'CURRENT_TIMESTAMP'"],
    ["decimal(9,2)", "0.00", "", "0.00"],
    ["bit(1)", "b'1'", "", "b'1'"],
    ["datetime(6)", "CURRENT_TIMESTAMP(6)", "DEFAULT_GENERATED on update CURRENT_TIMESTAMP(6)", "CURRENT_TIMESTAMP(6)"],
    ["json", String.raw`_utf8mb4\'[]\'`, "DEFAULT_GENERATED", "(_utf8mb4'[]')"],
  ])("%s with the default %j", (type, value, extra, expected) => {
    const column = buildColumn({ ...row, type, default: value, extra }, {}, false);
    expect(column).toMatchObject({ default: expected, computed: undefined });
  });

  test("only what a version has is asked for", () => {
    const versions = ["5.7.44-log", "8.0.12", "8.0.16", "8.4.0", "9.1.0"];
    expect(versions.map((version) => checksQuery(version) !== undefined)).toEqual([false, false, true, true, true]);
    expect(indexPartsQuery("8.0.13")).toContain("EXPRESSION AS");
    expect(indexPartsQuery("11.4.2-MariaDB")).not.toContain("EXPRESSION AS");
  });
});
