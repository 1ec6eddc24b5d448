import { describe, expect, test, vi } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver/node";
import { dialectById } from "../../server/src/db/dialects";
import { startEditor } from "../support/lsp-client";
import { openWorkspace, tempProject } from "../support/project";
import { anyDatabase, databaseKinds, isMissing, runaway } from "../support/sql-databases";
import { SqliteDriver } from "../support/sqlite";

const DOGS = "CREATE TABLE dog (id int PRIMARY KEY, name varchar(40)); INSERT INTO dog VALUES (1, 'Rex');";
const whole = (text) => ({ text, selection: { start: 0, end: text.length } });

async function consoleOn(kind, writable = true) {
  const database = await anyDatabase(kind, DOGS);
  const workspace = await openWorkspace(tempProject());
  workspace.setSavedConnections([{ url: database.url, units: [] }]);
  await workspace.connect();
  const [{ id: connection }] = workspace.connections();
  workspace.setWritable(writable ? [connection] : []);
  const told = [];
  const run = (text, { signal, ...options } = {}) =>
    workspace.sqlConsole.run({ console: "one", connection, ...whole(text), ...options }, signal, (said) =>
      told.push(said),
    );
  const last = async (...args) => (await run(...args)).outcomes.at(-1);
  const committed = async () => (await database.query("SELECT name FROM dog ORDER BY id")).map(({ name }) => name);
  return { database, workspace, connection, told, run, last, committed };
}

const irreversible = {
  sqlite: "VACUUM",
  postgres: "CREATE INDEX CONCURRENTLY i ON dog (name)",
  mariadb: "CREATE TABLE toy (id int)",
};
const routines = {
  sqlite: "CREATE TRIGGER adopt AFTER INSERT ON dog BEGIN UPDATE dog SET name = 'a;b'; SELECT 1; END;",
  postgres:
    "CREATE FUNCTION adopt() RETURNS int LANGUAGE plpgsql AS $$ BEGIN UPDATE dog SET name = 'a;b'; RETURN 1; END $$;",
  mariadb: "CREATE FUNCTION adopt() RETURNS int BEGIN IF 1 THEN UPDATE dog SET name = 'a;b'; END IF; RETURN 1; END;",
};

describe.for(databaseKinds)("the console on %s", (kind) => {
  const it = test.skipIf(isMissing(kind));

  it("reads without a transaction, and writes in one that outlasts a failure", async () => {
    const { run, last, committed, workspace } = await consoleOn(kind);
    const read = await run("SELECT name FROM dog UNION ALL SELECT 'more'", { maxRows: 1 });
    expect(read).toMatchObject({ transaction: undefined, outcomes: [{ table: { rows: [["Rex"]], capped: "rows" } }] });
    expect((await run("INSERT INTO dog VALUES (1, 'Twice')")).transaction).toBeUndefined();

    const script = "INSERT INTO dog VALUES (2, 'Bo');\nSELECT '🐕', d.nmae FROM dog d; DELETE FROM dog";
    const { outcomes, skipped, transaction } = await run(script, { isolation: "SERIALIZABLE" });
    expect(outcomes).toMatchObject([{ summary: "1 row affected" }, { failure: "failed" }]);
    expect(script.slice(outcomes[1].at.start, outcomes[1].at.end)).toBe("d.nmae");
    expect([skipped, transaction, await committed()]).toEqual([1, { writes: 1, isolation: "SERIALIZABLE" }, ["Rex"]]);
    const levels = {
      postgres: "SELECT upper(current_setting('transaction_isolation'))",
      mariadb:
        "SELECT trx_isolation_level FROM information_schema.innodb_trx WHERE trx_mysql_thread_id = CONNECTION_ID()",
    };
    if (levels[kind]) expect((await last(levels[kind])).table.rows).toEqual([["SERIALIZABLE"]]);
    expect((await workspace.sqlConsole.endTransaction("one", true)).transaction).toBeUndefined();
    expect(await committed()).toEqual(["Rex", "Bo"]);

    const typed = await run("BEGIN; DELETE FROM dog; BEGIN; ROLLBACK; DELETE FROM dog WHERE id = 2; COMMIT");
    expect(typed.outcomes.map(({ summary }) => summary).join()).toBe(
      "Transaction started,2 rows affected,Done,Rolled back,1 row affected,Committed",
    );
    expect([typed.transaction, await committed()]).toEqual([undefined, ["Rex"]]);

    await run(`${routines[kind]} COMMIT`, { confirmed: true });
    const hidden = await run(kind === "sqlite" ? "INSERT INTO dog VALUES (3, '')" : "SELECT adopt()");
    expect(hidden.transaction).toBeDefined();
    expect([(await last("SELECT name FROM dog WHERE id = 1")).table.rows, await committed()]).toEqual([
      [["a;b"]],
      ["Rex"],
    ]);
  });

  it("asks before what cannot be undone, and says what became of the transaction", async () => {
    const { run, last, committed } = await consoleOn(kind);
    expect((await run(`DELETE FROM dog; ${irreversible[kind]}`)).question).toContain("cannot be rolled back");
    await run("INSERT INTO dog VALUES (2, 'Bo')");
    if (kind === "mariadb") {
      expect((await run(irreversible[kind])).detail).toContain("also commits the open transaction, with its 1 write");
      expect((await last(irreversible[kind], { confirmed: true })).warning).toContain("was committed");
    } else {
      expect((await last(irreversible[kind])).summary).toContain("Commit or roll back first");
      expect(await last(`COMMIT; ${irreversible[kind]}`, { confirmed: true })).toMatchObject({ summary: "Done" });
    }
    expect(await committed()).toEqual(["Rex", "Bo"]);

    await run("DELETE FROM dog");
    const { outcomes, transaction } = await run(runaway[kind], { signal: AbortSignal.timeout(100) });
    expect(outcomes[0].failure).toBe("cancelled");
    if (kind === "sqlite")
      expect([transaction, outcomes[0].warning]).toEqual([undefined, expect.stringContaining("1 write undone")]);
    else expect([transaction.writes, outcomes[0].warning]).toEqual([1, undefined]);
  });

  it("rolls back and says so when its console closes or its rights go", async () => {
    const { run, last, told, committed, workspace, connection, database } = await consoleOn(kind);
    async function restore() {
      workspace.setConsents({});
      workspace.setSavedConnections([{ url: database.url, units: [] }]);
      await workspace.connect();
      expect((await run("DELETE FROM dog")).outcomes).toMatchObject([{ summary: "1 row affected" }]);
    }
    await run("DELETE FROM dog");
    await workspace.sqlConsole.closeOne("one");
    await run("DELETE FROM dog");
    workspace.setWritable([]);
    await workspace.connect();
    for (const sql of ["DELETE FROM dog", irreversible[kind]]) {
      expect(await last(sql)).toMatchObject({
        failure: "read-only",
        summary: expect.stringContaining("Allow writing"),
      });
    }
    workspace.setWritable([connection]);
    await run("DELETE FROM dog");
    workspace.setConsents({ [connection]: false });
    await workspace.connect();
    await expect(run("SELECT 1")).rejects.toThrow("not connected");
    await restore();
    workspace.setSavedConnections([]);
    await workspace.connect();
    await expect(run("SELECT 1")).rejects.toThrow("no longer exists");
    await restore();
    workspace.setTrusted(false);
    await expect(run("SELECT 1")).rejects.toThrow("trust");
    await workspace.close();
    expect(told.map((said) => /because (.*?)\./.exec(said)[1])).toEqual([
      "its console was closed",
      "the connection was made read-only",
      ...Array(3).fill("the database was disconnected"),
    ]);
    expect(await committed()).toEqual(["Rex"]);
  });

  if (kind === "sqlite") return;

  it("quotes every word that the server reserves", async () => {
    const database = await anyDatabase(kind, "");
    const words = await database.query(
      kind === "postgres"
        ? "SELECT upper(word) AS word FROM pg_get_keywords() WHERE catcode IN ('R', 'T')"
        : "SELECT word FROM information_schema.keywords WHERE word REGEXP '^[A-Z_0-9]+$'",
    );
    const bare = words.map(({ word }) => word).filter((word) => !dialectById(kind).syntax.reserved.has(word));
    if (kind === "postgres") return expect(bare).toEqual([]);
    const [row] = await database.query(`SELECT ${bare} FROM (SELECT ${bare.map((word) => `7 AS \`${word}\``)}) t`);
    expect(Object.values(row)).toEqual(bare.map(() => 7));
  });
});

test("a transaction that SQLite ends on an error, or PostgreSQL at its commit, is reported", async () => {
  const lite = await consoleOn("sqlite");
  expect((await lite.last("DELETE FROM dog WHERE 0; INSERT OR ROLLBACK INTO dog VALUES (1, '')")).warning).toContain(
    "rolled back",
  );
  if (isMissing("postgres")) return;
  const { last, database } = await consoleOn("postgres");
  await database.run("CREATE TABLE toy (dog int REFERENCES dog DEFERRABLE INITIALLY DEFERRED)");
  expect((await last("INSERT INTO toy VALUES (9); COMMIT")).warning).toContain("rolled back");
});

test("a runaway query on SQLite stalls no diagnostics, can be cancelled, and ends with the server", async () => {
  const { url, file } = await anyDatabase("sqlite", DOGS);
  const dir = tempProject({ "dog.ts": 'import { Entity } from "typeorm";\n@Entity() export class Dog {}' });
  const editor = await startEditor(dir);
  const state = { trusted: true, savedConnections: [{ url, units: [] }], writable: [url] };
  await editor.request("entityLens/setEditorState", state);
  const run = (text, ...token) =>
    editor.request("entityLens/runSql", { console: "one", connection: url, ...whole(text) }, ...token);
  const isLocked = () => {
    const database = new SqliteDriver(file, { timeout: 0 });
    try {
      return !database.exec("BEGIN IMMEDIATE");
    } catch {
      return true;
    } finally {
      database.close();
    }
  };
  const startRunaway = async (...token) => {
    await run("DELETE FROM dog");
    return { answer: run(runaway.sqlite, ...token) };
  };

  const cancellation = new CancellationTokenSource();
  const { answer } = await startRunaway(cancellation.token);
  await vi.waitFor(() => expect(editor.rules("dog.ts")).toEqual(["missing-primary-key"]), 30_000);
  await editor.open("dog.ts", "export class Dog {}");
  await vi.waitFor(() => expect(editor.rules("dog.ts")).toEqual([]), 30_000);
  cancellation.cancel();
  expect((await answer).outcomes[0].failure).toBe("cancelled");

  (await startRunaway()).answer.catch(() => undefined);
  await editor.request("entityLens/isolationLevels", { connection: url });
  expect(isLocked()).toBe(true);
  // Without a shutdown, the server exits at once.
  await editor.notify("exit");
  await vi.waitFor(() => expect(isLocked()).toBe(false), 30_000);
});
