import { existsSync, renameSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { dialectForUrl } from "../../server/src/db/dialects";
import { anyDatabase, databaseKinds, isMissing, runaway } from "../support/sql-databases";
import { runSql } from "../support/sqlite";
import { tempDatabasePath } from "../support/temp-database";

const DOGS = "CREATE TABLE dog (id int PRIMARY KEY, name varchar(40)); INSERT INTO dog VALUES (1, 'Rex');";

async function open(url, options) {
  const session = await dialectForUrl(url).openSession(url, options);
  onTestFinished(() => session.close());
  return session;
}

const names = async (database) => (await database.query("SELECT name FROM dog ORDER BY id")).map(({ name }) => name);
const failureOf = (promise) =>
  promise.then(
    () => ({ reason: "none" }),
    (error) => error,
  );

const number = (text) => ({ number: text });
const exact = {
  sqlite: [
    ["bigint", number("9223372036854775807"), "number"],
    ["real", number("1.0"), "number"],
    ["real", number("0.30000000000000004"), "number"],
    ["datetime", "2024-02-29 23:59:59.123456", "temporal"],
    ["blob", { hex: "00ff" }, "binary"],
  ],
  postgres: [
    ["bigint", "9223372036854775807", "number"],
    ["numeric(30,10)", "12345678901234567890.1234567890", "number"],
    ["timestamp", "2024-02-29 23:59:59.123456", "temporal"],
    ["timetz", "23:59:59.123456+05:45", "temporal"],
    ["json", '{"a":  9007199254740993}', "json"],
    ["boolean", "true", "boolean"],
    ["int[]", "{1,NULL}", "text"],
    ["bytea", { hex: "00ff" }, "binary"],
  ],
  mariadb: [
    ["bigint unsigned", "18446744073709551615", "number"],
    ["decimal(30,10)", "12345678901234567890.1234567890", "number"],
    ["float", "0.1", "number"],
    ["double", "0.30000000000000004", "number"],
    ["datetime(6)", "2024-02-29 23:59:59.000010", "temporal"],
    ["time(3)", "-100:00:00.500", "temporal"],
    ["json", '{"a":  9007199254740993}', "json"],
    ["point", { hex: "000000000101000000000000000000f03f0000000000000040" }, "binary"],
    ["blob", { hex: "00ff" }, "binary"],
  ],
};

const endless = {
  sqlite: ["WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n"],
  postgres: ["SELECT generate_series(1, 9000000000000)"],
  mariadb: ["SELECT * FROM seq_1_to_9000000000000", "SELECT * FROM seq_1_to_9000000000000 LIMIT 8000000000000"],
};

const lifts = {
  sqlite: ["PRAGMA query_only = 0", "BEGIN IMMEDIATE", "BEGIN"],
  postgres: [
    "SET default_transaction_read_only = off",
    "SET SESSION CHARACTERISTICS AS TRANSACTION READ WRITE",
    "RESET ALL",
    "BEGIN READ WRITE",
    "SET TRANSACTION READ WRITE",
    "RESET transaction_read_only",
    "COMMIT AND CHAIN",
  ],
  mariadb: [
    "SET SESSION TRANSACTION READ WRITE",
    "SET TRANSACTION READ WRITE",
    "SET tx_read_only = 0",
    "START TRANSACTION READ WRITE",
    "SET autocommit = 0",
    "BEGIN",
  ],
};

describe.for(databaseKinds)("a session on %s", (kind) => {
  const it = test.skipIf(isMissing(kind));

  it("binds and gives back values exactly, with or without parameters", async () => {
    const cases = [...exact[kind], ["text", `'"\\?$1<b>🐕`, "text"], ["text", null, "text"]];
    const { url } = await anyDatabase(kind, `CREATE TABLE t (${cases.map(([type], i) => `c${i} ${type}`)})`);
    const { placeholder } = dialectForUrl(url);
    const session = await open(url, { writable: true });
    const parameters = cases.map(([, value]) => value);
    const inserted = await session.run(`INSERT INTO t VALUES (${cases.map((_, i) => placeholder(i))})`, { parameters });
    expect(inserted.affected).toBe(1);
    const plain = await session.run("SELECT * FROM t");
    expect(plain.rows).toEqual([parameters]);
    expect(plain.columns.map((column) => column.kind)).toEqual(cases.map(([, , wanted]) => wanted));
    const where = `WHERE c0 = ${placeholder(0)}`;
    expect(await session.run(`SELECT * FROM t ${where}`, { parameters: [parameters[0]] })).toEqual(plain);
    expect((await session.run(`UPDATE t SET c0 = c0 ${where}`, { parameters: [parameters[0]] })).affected).toBe(1);
    expect((await session.run("SELECT 'x' AS a, 'y' AS a")).rows).toEqual([["x", "y"]]);
    await expect(session.run(`SELECT nope FROM t ${where}`, { parameters: ["1"] })).rejects.toMatchObject({
      offset: 7,
    });
  });

  it("caps a query without an end, but never a write", async () => {
    const database = await anyDatabase(kind, DOGS);
    const session = await open(database.url, { writable: true });
    for (const sql of endless[kind]) {
      const { rows, capped } = await session.run(sql, { maxRows: 3 });
      expect([rows.length, capped]).toEqual([3, true]);
    }
    expect((await session.run("SELECT * FROM dog", { maxRows: 1 })).capped).toBe(false);
    await session.run("INSERT INTO dog VALUES (2, 'a'), (3, 'b'), (4, 'c') RETURNING id", { maxRows: 1 });
    expect(await names(database)).toEqual(["Rex", "a", "b", "c"]);
    expect(await session.run("SELECT name FROM dog", { maxCharacters: 1 })).toMatchObject({
      rows: [["Rex"]],
      capped: true,
    });
  });

  it("stays read-only whatever was typed before", async () => {
    const database = await anyDatabase(kind, DOGS);
    const session = await open(database.url, { writable: false });
    for (const lift of [...lifts[kind], "COMMIT"]) {
      await failureOf(session.run(lift));
      for (const write of ["DELETE FROM dog", "DROP TABLE dog"]) {
        expect((await failureOf(session.run(write))).reason, `${write} after ${lift}`).toBe("read-only");
      }
    }
    await expect(session.run(`COMMIT; ${lifts[kind][0]}; DELETE FROM dog`)).rejects.toThrow();
    expect(await names(database)).toEqual(["Rex"]);
  });

  it("keeps a transaction through a failure, and rolls it back on closing", async () => {
    const database = await anyDatabase(kind, DOGS);
    const session = await open(database.url, { writable: true });
    await session.begin("SERIALIZABLE");
    await session.run("INSERT INTO dog VALUES (2, 'Kept')");
    await expect(session.run("INSERT INTO dog VALUES (2, 'Twice')")).rejects.toMatchObject({ reason: "failed" });
    for (const sql of ["SAVEPOINT mine", "DELETE FROM dog", "ROLLBACK TO mine"]) await session.run(sql);
    expect([session.inTransaction, await names(database)]).toEqual([true, ["Rex"]]);
    await session.commit();
    await session.run("BEGIN");
    await session.run("DELETE FROM dog");
    expect(session.inTransaction).toBe(true);
    await session.close();
    expect([session.ended, await names(database)]).toEqual([true, ["Rex", "Kept"]]);
  });

  it("stops a statement and goes on", async () => {
    const database = await anyDatabase(kind, DOGS);
    const session = await open(database.url, { writable: true });
    await session.begin();
    await session.run("DELETE FROM dog");
    const stopped = await failureOf(session.run(runaway[kind], { signal: AbortSignal.timeout(50) }));
    expect([stopped.reason, session.inTransaction]).toEqual(["cancelled", kind !== "sqlite"]);
    expect((await session.run("SELECT name FROM dog")).rows).toEqual(kind === "sqlite" ? [["Rex"]] : []);
    const running = failureOf(session.run(runaway[kind]));
    await sleep(20);
    await session.close();
    expect((await running).reason).toBe("cancelled");
  });

  if (kind === "sqlite") return;

  it("tells when the server ends it, and keeps the password out of a refusal", async () => {
    const database = await anyDatabase(kind, DOGS);
    const onLost = vi.fn();
    const session = await open(database.url, { writable: true, onLost });
    await session.begin();
    const [[id]] = (await session.run(kind === "postgres" ? "SELECT pg_backend_pid()" : "SELECT CONNECTION_ID()")).rows;
    await database.run(kind === "postgres" ? `SELECT pg_terminate_backend(${id})` : `KILL ${id}`);
    await vi.waitFor(() => expect(onLost).toHaveBeenCalledOnce(), 10_000);
    expect([session.ended, session.inTransaction]).toEqual([true, false]);
    await expect(session.commit()).rejects.toMatchObject({ reason: "lost" });
    const wrong = database.url.replace(/:[^:@]*@/, ":hunter2@");
    await expect(open(wrong, { writable: false })).rejects.toThrow(/^(?!.*hunter2).*password was not accepted/);
  });
});

describe("a session on a SQLite file", () => {
  test("creates no file", async () => {
    const other = tempDatabasePath();
    await expect(open(`sqlite:${other}`, { writable: true })).rejects.toThrow("does not exist");
    const session = await open((await anyDatabase("sqlite", DOGS)).url, { writable: false });
    for (const sql of [`VACUUM INTO '${other}'`, `ATTACH '${other}' AS other`]) {
      await expect(session.run(sql)).rejects.toThrow();
    }
    expect(existsSync(other)).toBe(false);
    runSql(other, DOGS);
    await session.run(`ATTACH '${other}' AS other`);
    await expect(session.run("DELETE FROM other.dog")).rejects.toMatchObject({ reason: "read-only" });
  });

  test("enforces foreign keys, follows a replaced file, and leaves no journal after a cancelled write", async () => {
    const database = await anyDatabase("sqlite", DOGS);
    const session = await open(database.url, { writable: true });
    runSql(`${database.file}.new`, `${DOGS} CREATE TABLE toy (dog REFERENCES dog, filler)`);
    renameSync(`${database.file}.new`, database.file);
    await expect(session.run("INSERT INTO toy VALUES (9, 0)")).rejects.toThrow("FOREIGN KEY");
    await session.run("PRAGMA cache_size = 1");
    await session.begin();
    await session.run("INSERT INTO toy VALUES (1, zeroblob(200000))");
    await failureOf(session.run(runaway.sqlite, { signal: AbortSignal.timeout(20) }));
    expect(await database.query("SELECT * FROM toy")).toEqual([]);
  });
});
