import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { dialectById, dialectForUrl } from "../../server/src/db/dialects";
import { sqlite } from "../../server/src/db/sqlite/dialect";
import { liveDatabase } from "../../server/src/diff/live";
import { runSql, SqliteDriver } from "../support/sqlite";
import { tempDatabasePath } from "../support/temp-database";

function read(file, signal?) {
  const database = sqlite.open(`sqlite:${file}`);
  onTestFinished(() => database.close());
  return database.readSchema(signal);
}

async function tablesOf(sql) {
  const file = tempDatabasePath();
  runSql(file, sql);
  return Object.fromEntries((await read(file)).tables.map((table) => [table.name, table]));
}

describe("the catalogue", () => {
  test("columns", async () => {
    const tables = await tablesOf(`CREATE TABLE t (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name VARCHAR ( 64 ) NOT NULL DEFAULT 'it''s, (CHECK)' COLLATE NOCASE,
      price Decimal(10, 2) DEFAULT -1.5,
      seen datetime(6) DEFAULT (datetime('now')),
      big UNSIGNED   BIG INT DEFAULT NULL,
      untyped,
      twice int GENERATED ALWAYS AS (CAST(price AS int) * 2) STORED,
      loud AS (upper(name))
    )`);
    expect(Object.keys(tables)).toEqual(["t"]);
    expect(tables.t.columns).toEqual([
      { name: "id", type: "integer", nullable: false, generation: "increment" },
      { name: "name", type: "varchar", length: 64, nullable: false, default: "'it''s, (CHECK)'", collation: "NOCASE" },
      { name: "price", type: "decimal", precision: 10, scale: 2, nullable: true, default: "-1.5" },
      { name: "seen", type: "datetime", precision: 6, nullable: true, default: "datetime('now')" },
      { name: "big", type: "unsigned big int", nullable: true },
      { name: "untyped", type: "", nullable: true },
      { name: "twice", type: "int", nullable: true, computed: { expression: "CAST(price AS int) * 2", stored: true } },
      { name: "loud", type: "", nullable: true, computed: { expression: "upper(name)", stored: false } },
    ]);
    expect(tables.t.checks).toEqual([]);
  });

  test("primary keys", async () => {
    const { rowid, text, late, pair, none } = await tablesOf(`
      CREATE TABLE rowid (id INTEGER CONSTRAINT pk_rowid PRIMARY KEY);
      CREATE TABLE text (id TEXT PRIMARY KEY);
      CREATE TABLE late (id INTEGER, PRIMARY KEY (id AUTOINCREMENT));
      CREATE TABLE pair (a INT, b INT, CONSTRAINT [pk pair] PRIMARY KEY (B DESC, a)) STRICT, WITHOUT ROWID;
      CREATE TABLE none (a)`);
    expect(rowid.primaryKey).toEqual({ name: "pk_rowid", columns: ["id"] });
    expect(rowid.columns).toEqual([{ name: "id", type: "integer", nullable: false }]);
    expect(text.columns[0].nullable).toBe(true);
    expect(late.columns[0].generation).toBe("increment");
    expect(pair).toMatchObject({ primaryKey: { name: "pk pair", columns: ["b", "a"] }, withoutRowid: true });
    expect(pair.indexes).toEqual([]);
    expect(none.primaryKey).toBeUndefined();
  });

  test("constraint names, past comments, strings and every kind of quote", async () => {
    const tables = await tablesOf(`CREATE TABLE "a (""b" ( -- CONSTRAINT no UNIQUE (x),
      "unique" TEXT CONSTRAINT required NOT NULL UNIQUE, /* CHECK (0), */
      [x,y] INT CONSTRAINT 'positive' CHECK ([x,y] > 0 AND "unique" <> ')'),
      \`é\`\`\` INT,
      CONSTRAINT "one""of" UNIQUE ([X,Y] COLLATE NOCASE, \`é\`\`\`) CONSTRAINT no_comma CHECK (1),
      CHECK (2 -- two
      ))`);
    expect(tables['a ("b'].uniques).toEqual([{ columns: ["unique"] }, { name: 'one"of', columns: ["x,y", "é`"] }]);
    expect(tables['a ("b'].checks).toEqual([
      { name: "positive", expression: `[x,y] > 0 AND "unique" <> ')'` },
      { name: "no_comma", expression: "1" },
      { expression: "2" },
    ]);
  });

  test("foreign keys, with targets spelt as they are declared", async () => {
    const { child } = await tablesOf(`
      CREATE TABLE Parent (Id INTEGER PRIMARY KEY, A, B, UNIQUE (A, B));
      CREATE TABLE child (
        p CONSTRAINT inline REFERENCES PARENT ON DELETE SET NULL NOT DEFERRABLE, x, y,
        CONSTRAINT pair FOREIGN KEY (X, y) REFERENCES parent (a, b) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
        FOREIGN KEY (x) REFERENCES gone (id));
      ALTER TABLE child ADD COLUMN added CONSTRAINT later REFERENCES child (p)`);
    const actions = { onDelete: "NO ACTION", onUpdate: "NO ACTION" };
    expect(child.foreignKeys).toEqual([
      { ...actions, name: "inline", columns: ["p"], target: { name: "Parent", columns: ["Id"] }, onDelete: "SET NULL" },
      { ...actions, name: "later", columns: ["added"], target: { name: "child", columns: ["p"] } },
      {
        ...actions,
        name: "pair",
        columns: ["x", "y"],
        target: { name: "Parent", columns: ["A", "B"] },
        onUpdate: "CASCADE",
        deferrable: "INITIALLY DEFERRED",
      },
      { ...actions, columns: ["x"], target: { name: "gone", columns: ["id"] } },
    ]);
  });

  test("indexes", async () => {
    const { t } = await tablesOf(`CREATE TABLE t (a UNIQUE, b);
      CREATE INDEX plain ON t (B DESC, a);
      CREATE UNIQUE INDEX partial ON t (b) WHERE (a > 0) AND b IS NOT NULL;
      CREATE INDEX computed ON t (substr(a, 1, 2) DESC, b)`);
    expect(t.indexes).toEqual([
      { name: "plain", columns: ["b", "a"], unique: false },
      { name: "partial", columns: ["b"], unique: true, where: "(a > 0) AND b IS NOT NULL" },
      { name: "computed", columns: ["substr(a, 1, 2)", "b"], unique: false, hasExpressions: true },
    ]);
  });

  test("a broken view or virtual table costs only itself", async () => {
    const file = tempDatabasePath();
    const writer = new SqliteDriver(file).unsafeMode();
    writer.exec(`CREATE TABLE t (a INT); CREATE TABLE gone (a);
      CREATE VIEW good (b) AS SELECT a AS b FROM t; CREATE VIEW broken AS SELECT a FROM gone; DROP TABLE gone;
      CREATE VIRTUAL TABLE search USING fts5(body, tokenize = 'porter');
      PRAGMA writable_schema = ON;
      INSERT INTO sqlite_master VALUES ('table', 'vectors', 'vectors', 0, 'CREATE VIRTUAL TABLE vectors USING vec0(v)')`);
    writer.close();
    expect((await read(file)).tables).toMatchObject([
      { name: "broken", kind: "view", columns: [], unreadable: "no such table: main.gone" },
      { name: "good", kind: "view", columns: [{ name: "b", type: "int" }], definition: "SELECT a AS b FROM t" },
      { name: "search", kind: "table", columns: [{ name: "body" }] },
      { name: "t", columns: [{ name: "a" }] },
      { name: "vectors", columns: [], unreadable: "no such module: vec0" },
    ]);
  });

  test("reading leaves the file as it was", async () => {
    const file = tempDatabasePath();
    runSql(file, "CREATE TABLE t (a)");
    const before = readFileSync(file);
    await read(file);
    expect(readFileSync(file)).toEqual(before);
    expect(readdirSync(dirname(file))).toEqual(["app.sqlite"]);
  });
});

describe("a file that cannot be read", () => {
  test("missing, and not created", async () => {
    const file = tempDatabasePath();
    await expect(read(file)).rejects.toThrow(`The SQLite file ${file} does not exist.`);
    expect(readdirSync(dirname(file))).toEqual([]);
  });

  test("not SQLite", async () => {
    const file = tempDatabasePath();
    writeFileSync(file, "name,breed\n".repeat(100));
    await expect(read(file)).rejects.toThrow(`${file} is not a SQLite database`);
  });

  test("a directory", async () => {
    const file = tempDatabasePath();
    mkdirSync(file);
    await expect(read(file)).rejects.toThrow(`${file} is a directory`);
  });

  test("locked, and cancelled while waiting for the lock", async () => {
    const file = tempDatabasePath();
    const writer = new SqliteDriver(file).exec("CREATE TABLE t (a); BEGIN EXCLUSIVE");
    onTestFinished(() => void writer.close());
    await expect(read(file)).rejects.toThrow("is locked by another process");
    await expect(read(file, AbortSignal.timeout(20))).rejects.toThrow("was cancelled");
  });
});

describe("URLs and names", () => {
  test.each(["sqlite:data/a b.db", "SQLite:./data/a b.db", "sqlite://data/a b.db", "sqlite:///app/data/a b.db"])(
    "%s",
    (url) => {
      const normalized = dialectForUrl(url).normalizeUrl(url, "/app");
      expect(normalized).toMatch(/^sqlite:([a-z]:)?\/app\/data\/a b\.db$/);
      expect(sqlite.describe(normalized).label).toBe("a b.db");
    },
  );

  test("a SQLite URL must name a file", () => {
    expect(() => sqlite.normalizeUrl("sqlite:", "/app")).toThrow("names no file");
    expect(() => sqlite.normalizeUrl("sqlite::memory:", "/app")).toThrow("in-memory");
  });

  test.each(["oracle://scott:tiger@db/app", "scott:tiger@db/app", "tiger.db"])("%s is refused, not repeated", (url) => {
    expect(() => dialectForUrl(url)).toThrow('must start with "sqlite:"');
    expect(() => dialectForUrl(url)).not.toThrow(/scott|tiger/);
  });

  test("the rowid and SQLite's own tables are never missing", async () => {
    const tables = await tablesOf("CREATE TABLE a (x); CREATE TABLE b (x PRIMARY KEY) WITHOUT ROWID");
    const live = liveDatabase({ tables: Object.values(tables) }, sqlite, "app");
    expect([live.lacksColumn(tables.a, "ROWID"), live.lacksColumn(tables.b, "rowid")]).toEqual([false, true]);
    expect([live.lacksTable("sqlite_sequence"), live.lacksTable("c")]).toEqual([false, true]);
  });

  test("dialects are found by id", () => {
    expect([dialectById("sqlite"), dialectById("oracle")]).toEqual([sqlite, undefined]);
  });

  test("quoting and letter case follow SQLite", async () => {
    const names = ['Say "É"', 'Say "é"'];
    const tables = await tablesOf(names.map((name) => `CREATE TABLE ${sqlite.quote(name)} (a);`).join(""));
    expect(Object.keys(tables).map((name) => sqlite.foldName(name, "table", { tables: [] }))).toEqual([
      'say "É"',
      'say "é"',
    ]);
  });
});
