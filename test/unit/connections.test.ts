import { copyFileSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { sqlite } from "../../server/src/db/sqlite/dialect";
import { emptyTable } from "../../server/src/model/schema";
import { createConnections } from "../../server/src/workspace/connections/connections";
import { runSql, SqliteDriver } from "../support/sqlite";
import { tempDatabasePath } from "../support/temp-database";

function setUp({ file = tempDatabasePath(), watching = true } = {}) {
  const url = `sqlite:${file}`;
  const events = [];
  const namesIn = (schema) => schema?.tables.map((table) => table.name).join();
  const connections = createConnections({
    onSchema: (_url, schema) => events.push(`schema ${namesIn(schema)}`),
    onChange: watching ? () => events.push(connections.summaryOf(url)?.state ?? "removed") : undefined,
  });
  onTestFinished(() => connections.close());
  const seen = () => connections.summaryOf(url).error ?? namesIn(connections.summaryOf(url).schema);
  return {
    file,
    url,
    events,
    connections,
    sync: (open = true, source = "discovered") => connections.sync([{ url, source, open }]),
    eventually: () => expect.poll(seen, { timeout: 30_000 }),
  };
}

function openWriter(file, sql) {
  const writer = new SqliteDriver(file).exec(sql);
  onTestFinished(() => void writer.close());
  return writer;
}

function mockDatabase(readSchema) {
  const database = { readSchema: vi.fn(readSchema), watch: vi.fn(), close: vi.fn(async () => {}) };
  const open = vi.spyOn(sqlite, "open").mockReturnValue(database);
  onTestFinished(() => open.mockRestore());
  return database;
}

describe("syncing", () => {
  test("offered, opened, left alone and removed", async () => {
    const { file, url, events, connections, sync } = setUp();
    runSql(file, "CREATE TABLE a (x)");
    await sync(false);
    const opening = sync();
    expect(connections.summaryOf(url)).toMatchObject({ label: "app.sqlite", dialect: "sqlite", state: "connecting" });
    await opening;
    const summary = connections.summaryOf(url);
    await sync();
    await connections.refresh();
    expect(connections.summaryOf(url)).toBe(summary);
    await connections.sync([]);
    expect(events).toEqual(["offered", "connecting", "schema a", "connected", "schema undefined", "removed"]);
  });

  test("a new source keeps the connection, and opening beats offering", async () => {
    const database = mockDatabase(async () => ({ tables: [] }));
    const { url, connections, sync } = setUp({ watching: false });
    await sync();
    await connections.sync([
      { url, source: "config", open: false },
      { url, source: "saved", open: true },
    ]);
    expect(connections.summaryOf(url)).toMatchObject({ source: "saved", state: "connected" });
    expect(database.readSchema).toHaveBeenCalledOnce();
    expect(database.watch).not.toHaveBeenCalled();
  });

  test("a slow read does not overwrite a later one, and waiting reads are merged", async () => {
    const delays = [50, 0];
    const database = mockDatabase(() => {
      const delay = delays.shift();
      return sleep(delay, { tables: [emptyTable("table", delay ? "old" : "new")] });
    });
    const { events, connections, sync } = setUp({ watching: false });
    const opening = sync();
    await vi.waitUntil(() => database.readSchema.mock.calls.length > 0, { interval: 1 });
    await Promise.all([opening, connections.refresh(), connections.refresh()]);
    expect(events).toEqual(["schema old", "schema new"]);
    expect(database.readSchema).toHaveBeenCalledTimes(2);
  });

  test("a read that ends after its connection was removed is dropped", async () => {
    const database = mockDatabase(() => sleep(20, { tables: [] }));
    const { events, connections, sync } = setUp();
    await Promise.all([sync(), connections.sync([])]);
    expect(events).toEqual(["connecting", "removed"]);
    expect(database.close).toHaveBeenCalledOnce();
  });
});

describe("watching a SQLite file", () => {
  test("a table made by a writer that stays open: with a journal, with a log, and behind a symbolic link", async () => {
    const [journalled, logged, linked] = [setUp(), setUp(), setUp()];
    const target = tempDatabasePath();
    const writers = [
      openWriter(journalled.file, "PRAGMA journal_mode = delete; CREATE TABLE a (x)"),
      ...[logged.file, target].map((file) => openWriter(file, "PRAGMA journal_mode = wal; CREATE TABLE a (x)")),
    ];
    symlinkSync(target, linked.file);
    for (const { sync } of [journalled, logged, linked]) await sync();
    // Long enough for the watchers to go quiet, so that only the write can wake them.
    await sleep(3000);
    for (const writer of writers) writer.exec("CREATE TABLE b (x)");
    await journalled.eventually().toBe("a,b");
    await logged.eventually().toBe("a,b");
    await linked.eventually().toBe("a,b");
  });

  test("the file appears, is replaced, overwritten, spoilt and deleted", async () => {
    const { file, sync, eventually } = setUp({ file: `${dirname(tempDatabasePath())}/later/app.sqlite` });
    await sync();
    await eventually().toContain("does not exist");
    mkdirSync(dirname(file));
    runSql(file, "CREATE TABLE a (x)");
    await eventually().toBe("a");
    runSql(`${file}.b`, "CREATE TABLE b (x)");
    renameSync(`${file}.b`, file);
    await eventually().toBe("b");
    runSql(`${file}.c`, "CREATE TABLE c (x)");
    copyFileSync(`${file}.c`, file);
    await eventually().toBe("c");
    writeFileSync(file, "text ".repeat(100));
    await eventually().toContain("not a SQLite database");
    rmSync(file);
    await eventually().toContain("does not exist");
  });

  test("a lock that is released without a write", async () => {
    const { file, sync, eventually } = setUp();
    const writer = openWriter(file, "CREATE TABLE a (x); BEGIN EXCLUSIVE");
    await sync();
    await eventually().toContain("locked");
    writer.exec("ROLLBACK");
    await eventually().toBe("a");
  });

  test("a file that is locked or gone for a while keeps its last known schema", async () => {
    const { file, events, connections, sync, eventually } = setUp();
    const writer = openWriter(file, "CREATE TABLE a (x)");
    await sync();
    writer.exec("BEGIN EXCLUSIVE");
    await connections.refresh();
    await eventually().toContain("locked");
    writer.exec("ROLLBACK");
    await eventually().toBe("a");
    renameSync(file, `${file}.away`);
    await eventually().toContain("does not exist");
    renameSync(`${file}.away`, file);
    await eventually().toBe("a");
    expect(events).toEqual(["connecting", "schema a", "connected", "stale", "connected", "stale", "connected"]);
  });

  test("neither rows nor its own reading count as a change", async () => {
    const file = tempDatabasePath();
    runSql(file, "PRAGMA journal_mode = wal; CREATE TABLE a (x)");
    const database = sqlite.open(`sqlite:${file}`);
    onTestFinished(() => database.close());
    const onChange = vi.fn();
    await database.readSchema();
    database.watch(onChange);
    for (let row = 0; row < 10; row++) {
      runSql(file, `INSERT INTO a VALUES (${row})`);
      await sleep(100);
    }
    expect(onChange).not.toHaveBeenCalled();
    runSql(file, "ALTER TABLE a ADD y");
    await expect.poll(() => onChange, { timeout: 30_000 }).toHaveBeenCalledOnce();
  });
});
