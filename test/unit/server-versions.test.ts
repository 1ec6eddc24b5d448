/** What differs between versions of PostgreSQL, and between MySQL and MariaDB. */
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { clausesWith } from "../../server/src/db/ddl-clauses";
import { readCatalogue as readMySql } from "../../server/src/db/mysql/catalogue";
import { mariadb, mysql } from "../../server/src/db/mysql/dialect";
import { readCatalogue as readPostgres } from "../../server/src/db/postgres/catalogue";
import { postgres } from "../../server/src/db/postgres/dialect";
import { emptyTable } from "../../server/src/model/schema";
import { databaseWith, openUrl, readLive } from "../support/live";
import { serverMissing } from "../support/servers";

/** Answers each query with the rows of the first pattern that it matches. */
const catalogueOf = (answers) => async (sql) => answers.find(([pattern]) => pattern.test(sql))?.[1] ?? [];

const clauses = clausesWith(postgres.quote);
const constraintsOf = ({ primaryKey, uniques, checks, foreignKeys }) => [
  clauses.primaryKey(primaryKey),
  ...uniques.map(clauses.unique),
  ...checks.map(clauses.check),
  ...foreignKeys.map(clauses.foreignKey),
];

describe.skipIf(serverMissing("postgres"))("PostgreSQL", () => {
  test("a constraint is put back with every clause that this version has", async () => {
    const database = await databaseWith("postgres");
    const [{ version }] = await database.query("SELECT current_setting('server_version_num')::int / 10000 AS version");
    const constraints = [
      [13, "PRIMARY KEY (a, b) INCLUDE (c)"],
      [13, "CHECK (a > 0) NOT VALID"],
      [13, "FOREIGN KEY (c, b) REFERENCES t MATCH FULL DEFERRABLE NOT VALID"],
      [15, "UNIQUE NULLS NOT DISTINCT (c)"],
      [15, "FOREIGN KEY (a, c) REFERENCES t ON DELETE SET NULL (c)"],
      [18, "CHECK (b > 0) NOT ENFORCED"],
      [18, "FOREIGN KEY (b, c) REFERENCES t NOT ENFORCED"],
      [18, "UNIQUE (r, s WITHOUT OVERLAPS)"],
      [18, "FOREIGN KEY (r, PERIOD s) REFERENCES t (r, PERIOD s)"],
    ].flatMap(([since, sql]) => (version >= since ? [sql] : []));
    const create = (list) => `DROP TABLE IF EXISTS t; CREATE TABLE t (a int, b int, c int, r int4range, s daterange);
      ${list.map((sql) => `ALTER TABLE t ADD ${sql};`).join("")}`;
    const definitions = () =>
      database.query("SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 't'::regclass ORDER BY 1");
    await database.run(create(constraints));
    const original = await definitions();
    // It is the driver's to read, and would refuse the connection without TLS.
    vi.stubEnv("PGSSLNEGOTIATION", "direct");
    const live = await readLive(database.url);
    vi.unstubAllEnvs();
    await database.run(create(constraintsOf(live.table("t"))));
    expect(await definitions()).toEqual(original);
  });
});

test("rows in the form that PostgreSQL 18 gives them", async () => {
  const column = {
    relation: 1,
    typeId: 3904,
    type: "int4range",
    expression: null,
    reported: null,
    identity: "",
    generated: "",
  };
  const key = { relation: 1, columns: [1, 2], enforced: true, validated: true, temporal: true };
  const foreign = { target: 1, targetColumns: [1, 2], onDelete: "a", onUpdate: "a", enforced: false, validated: false };
  const { tables } = await readPostgres(
    catalogueOf([
      [/server_version_num/, [{ version: 180000, searchPath: "public", schemas: ["public"] }]],
      [/pg_get_viewdef/, [{ id: 1, schema: "public", name: "t", kind: "r", parent: null }]],
      [
        /attidentity/,
        [
          { ...column, number: 1, name: "a" },
          { ...column, number: 2, name: "b" },
          { ...column, number: 3, name: "c", generated: "v", expression: "a" },
        ],
      ],
      [
        /conenforced/,
        [
          { ...key, name: "p", kind: "p" },
          { ...key, ...foreign, name: "f", kind: "f" },
        ],
      ],
    ]),
  );
  expect(constraintsOf(tables[0])).toEqual([
    'CONSTRAINT "p" PRIMARY KEY ("a", "b" WITHOUT OVERLAPS)',
    'CONSTRAINT "f" FOREIGN KEY ("a", PERIOD "b") REFERENCES "public"."t" ("a", PERIOD "b") ON DELETE NO ACTION ON UPDATE NO ACTION NOT ENFORCED',
  ]);
  const virtual = tables[0].columns[2];
  expect(virtual.computed).toEqual({ expression: "a", stored: false });
  expect(postgres.alter.mustRecreate(virtual, { ...virtual, computed: undefined }, [])).toBe(true);
});

describe.skipIf(serverMissing("mariadb"))("MariaDB", () => {
  test.each([mariadb, mysql])("what is invisible stays so in the DDL of $label", async ({ ddl }) => {
    const sql = "CREATE TABLE t (a int, b text DEFAULT 'x' INVISIBLE, c char(36) DEFAULT uuid(), INDEX i (a) IGNORED)";
    const database = await databaseWith("mariadb", sql);
    const original = await database.query("SHOW CREATE TABLE t");
    await database.run(`DROP TABLE t; ${ddl.createTable((await readLive(database.url)).table("t"))}`);
    expect(await database.query("SHOW CREATE TABLE t")).toEqual(original);
  });

  test("a check goes and comes back around a rename, as MySQL needs it to", async () => {
    const database = await databaseWith("mariadb", "CREATE TABLE t (a text, CONSTRAINT k CHECK (a <> '`a`'))");
    const table = (await readLive(database.url)).table("t");
    const original = await database.query("SHOW CREATE TABLE t");
    const renamed = { ...table, columns: [{ ...table.columns[0], name: "b" }] };
    const [up] = mysql.alter.renameColumn(table, table.columns[0], "b");
    expect(up).toContain("DROP CONSTRAINT `k`, RENAME COLUMN `a` TO `b`, ADD CONSTRAINT `k` CHECK (`b` <> '`a`')");
    await database.run(`${up}; ${mysql.alter.renameColumn(renamed, renamed.columns[0], "a")}`);
    expect(await database.query("SHOW CREATE TABLE t")).toEqual(original);
  });
});

describe("MySQL 8", () => {
  test("rows in its form give DDL that keeps all that they say", async () => {
    const row = { table: "t", nullable: "YES", default: null, extra: "", charset: null, collation: null, srid: null };
    const part = {
      table: "t",
      nonUnique: 1,
      expression: null,
      method: "BTREE",
      order: "A",
      prefix: null,
      invisible: 0,
    };
    const garbled = (text) => Buffer.from(text).toString("latin1");
    const { tables } = await readMySql(
      catalogueOf([
        [/VERSION\(\)/, [{ version: "8.4.3", database: "app", lowerCaseTableNames: 0 }]],
        [/\.TABLES /, [{ name: "t", kind: "BASE TABLE" }]],
        [
          /\.COLUMNS /,
          [
            { ...row, name: "my_row_id", type: "bigint unsigned", nullable: "NO", extra: "auto_increment INVISIBLE" },
            { ...row, name: "a", type: "point", srid: 4326 },
            { ...row, name: "b", type: "text", default: garbled("_utf8mb4\\'né ￥\\'"), extra: "DEFAULT_GENERATED" },
            { ...row, name: "c", type: "binary(2)", default: "0x" },
          ],
        ],
        [
          /IS_VISIBLE/,
          [
            { ...part, name: "PRIMARY", column: "my_row_id" },
            { ...part, name: "i", column: "c", method: "", invisible: 1 },
          ],
        ],
        [/t\.ENFORCED/, [{ table: "t", name: "k", text: "(`b` <> _utf8mb4\\'é\\')", enforced: "NO" }]],
      ]),
    );
    expect(
      mysql.ddl
        .createTable(tables[0])[0]
        .split(/,?\n */)
        .slice(1, -1),
    ).toEqual([
      "`my_row_id` bigint UNSIGNED NOT NULL AUTO_INCREMENT INVISIBLE",
      "`a` point NULL /*!80003 SRID 4326 */",
      "`b` text NULL DEFAULT (_utf8mb4'né ￥')",
      "`c` binary(2) NULL DEFAULT ''",
      "INDEX `i` (`c`) /*!80000 INVISIBLE */ /*M!100600 IGNORED */",
      "CONSTRAINT `k` CHECK ((`b` <> _utf8mb4'é')) NOT ENFORCED",
      "PRIMARY KEY (`my_row_id`)",
    ]);
  });

  test.each([
    ["varchar", "'it''s'", "'it''s'"],
    ["decimal", "-1.5", "-1.5"],
    ["bit", "b'1'", "b'1'"],
    ["datetime", "CURRENT_TIMESTAMP(6)", "CURRENT_TIMESTAMP(6)"],
    ["text", "NULL", "NULL"],
    ["json", "('[]')", "('[]')"],
    ["json", "'[]'", "('[]')"],
    ["date", "now()", "(now())"],
    ["char", "uuid()", "(uuid())"],
  ])("a default of %s, %s, is written %s", (type, sql, written) => {
    const table = { ...emptyTable("table", "t"), primaryKey: { columns: ["c"] } };
    const definition = mysql.ddl.columnDefinition({ name: "c", type, nullable: true, default: sql }, table);
    expect(definition).toBe(`\`c\` ${type} NOT NULL DEFAULT ${written}`);
  });

  /** Greets without TLS, answers the login with `demand`, and refuses whatever comes next. */
  async function serverThatSends(demand) {
    const packet = (number, text) => Buffer.from(`${String.fromCharCode(text.length, 0, 0, number)}${text}`, "latin1");
    const greeting = `\n8.4.3\0\x01\0\0\0saltsalt\0\xff\xf7\xff\x02\0\xff\0\x15${"\0".repeat(10)}saltsaltsalt\0caching_sha2_password\0`;
    const server = createServer((socket) => {
      const replies = [packet(2, demand), packet(4, "\xff\x15\x04#28000Access denied")];
      socket.on("error", () => {}).write(packet(0, greeting));
      socket.on("data", () => socket.write(replies.shift() ?? ""));
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    return `mysql://ann:tiger@127.0.0.1:${server.address().port}/app`;
  }

  test.each([
    ["allowPublicKeyRetrieval=true", "\x01\x04"],
    ["enableCleartextPlugin=true", "\xfemysql_clear_password\0"],
  ])("a login that needs %s says so, and goes on with it", async (parameter, demand) => {
    const url = await serverThatSends(demand);
    await expect(openUrl(url).readSchema()).rejects.toThrow(`${parameter} in the URL`);
    await expect(openUrl(`${url}?${parameter}`).readSchema()).rejects.toThrow("the password was not accepted");
  });

  test("a way to log in that the driver lacks is named", async () => {
    const url = await serverThatSends("\xfeclient_ed25519\0salt");
    await expect(openUrl(url).readSchema()).rejects.toThrow("logs in with client_ed25519, which is not supported");
  });
});
