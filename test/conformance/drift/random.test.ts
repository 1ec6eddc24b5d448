/** Random drift on real databases, with the real TypeORM as the judge of both ways to mend it. */
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { saveEdits } from "../../support/edits";
import { findingsOf, openWorkspace, tempProject, writeFiles } from "../../support/project";
import { loadFailures, pendingStatements, realTypeorm, typeormVersions } from "../../support/real-typeorm";
import { anyDatabase, databaseKinds, isMissing } from "../../support/sql-databases";
import { randomDrift } from "./random-drift";

const seed = Number(process.env.CONFORMANCE_SEED ?? 1);
const numRuns = Number(process.env.CONFORMANCE_MODELS ?? 4);
const samples = fc.sample(randomDrift, { seed, numRuns }).map((sample, index) => ({
  ...sample,
  index,
  version: typeormVersions[index % typeormVersions.length],
  title: sample.changes.map(({ how, side }) => `${how} in the ${side}`).join(", "),
}));

/** Some of the defaults never settle, which is reported whatever the database has. */
const driftIn = (workspace) => findingsOf(workspace).filter(({ rule }) => rule !== "default-never-settles");

/** The database as TypeORM makes it from one side, with rows, and a project that holds the other side. */
async function drifted(dialect, { code, databaseCode, tables, version }) {
  const manifest = { "package.json": JSON.stringify({ dependencies: { typeorm: version } }) };
  const dir = tempProject({ ...manifest, "src/model.ts": code });
  const database = await anyDatabase(dialect);
  const start = async (folder, options = {}, judgeOptions = {}) => {
    const verdict = await realTypeorm(folder, version, { ...database.typeormOptions, ...options }, judgeOptions);
    expect([verdict.error, ...verdict.typeErrors]).toEqual([undefined]);
    return verdict.dataSource;
  };

  const maker = await start(tempProject({ ...manifest, "src/model.ts": databaseCode }), { synchronize: true });
  const quote = (name) => maker.driver.escape(name);
  for (const { name, rows } of tables) {
    const values = rows.map((row) => `(${Object.values(row).map((value) => `'${value}'`)})`);
    await maker.query(`INSERT INTO ${quote(name)} (${Object.keys(rows[0]).map(quote)}) VALUES ${values}`);
  }
  await maker.destroy();
  const workspace = await openWorkspace(dir, { overrides: { url: database.url } });
  return { dir, database, workspace, start };
}

/** `moved` is whether the columns have the code's names. Numbers are compared as such, since their scale may change. */
async function expectRows(dataSource, tables, moved) {
  const plain = (value) => (Number.isNaN(Number(value)) ? value : Number(value));
  for (const { name, rows, moves } of tables) {
    const found = await dataSource.query(`SELECT * FROM ${dataSource.driver.escape(name)}`);
    const kept = Object.keys(rows[0]).filter((column) => !(column in moves) || moves[column]);
    const now = (column) => (moved && moves[column]) || column;
    const byId = (a, b) => a.id - b.id;
    expect(
      found.toSorted(byId).map((row) => kept.map((column) => plain(row[now(column)]))),
      name,
    ).toEqual(rows.map((row) => kept.map((column) => plain(row[column]))));
  }
}

/** What TypeORM would still run after creating the code's tables itself is not ours to mend. */
async function expectSettled(dialect, dataSource, { code, version }) {
  const pending = await pendingStatements(dataSource);
  if (pending.length === 0) return;
  const dir = tempProject({ "src/model.ts": code });
  const { typeormOptions } = await anyDatabase(dialect);
  const own = await realTypeorm(dir, version, { ...typeormOptions, synchronize: true });
  expect(pending.toSorted()).toEqual((await pendingStatements(own.dataSource)).sort());
}

function explain({ code, databaseCode }) {
  onTestFinished(({ task }) => {
    if (task.result?.state === "fail") console.error(`The code:\n${code}\nThe database is from:\n${databaseCode}`);
  });
}

describe.each(databaseKinds)("on %s", (dialect) => {
  describe.skipIf(isMissing(dialect)).each(samples)("model $index: $title", (sample) => {
    test("each change is reported, and our script mends the database", async () => {
      explain(sample);
      const { database, workspace, start, dir } = await drifted(dialect, sample);
      const findings = driftIn(workspace);
      for (const { entity, subject } of sample.changes) {
        const speaksOf = ({ message }) => message.includes(entity) && message.includes(subject);
        expect(findings.some(speaksOf), `${entity}.${subject} in ${findings.map(({ message }) => message)}`).toBe(true);
      }
      expect(findings.length, findings.map(({ message }) => message).join("\n")).toBeLessThanOrEqual(
        sample.changes.length,
      );

      const { script } = await workspace.migration({ allowDataLoss: true });
      await database.run(script);
      const dataSource = await start(dir);
      await expectRows(dataSource, sample.tables, true);
      await expectSettled(dialect, dataSource, sample);
      await workspace.refresh();
      expect(driftIn(workspace)).toEqual([]);
    });

    test("our fixes mend the code", async () => {
      explain(sample);
      const { workspace, start, dir } = await drifted(dialect, sample);
      for (let left = driftIn(workspace), rounds = left.length; left.length > 0; left = driftIn(workspace)) {
        const [{ message, fixes }] = left;
        expect(fixes, message).not.toEqual([]);
        expect(rounds--, `a fix did not settle: ${message}`).toBeGreaterThan(0);
        saveEdits(workspace, workspace.editsFor(fixes[0]));
      }
      expect(await loadFailures(await start(dir, {}, { typeCheck: true }))).toEqual([]);
    });

    test("the migration runs up and down, and loses nothing unasked", async () => {
      explain(sample);
      const { workspace, start, dir } = await drifted(dialect, sample);
      const before = driftIn(workspace).map(({ message }) => message);
      const { file } = await workspace.migration({ folder: `${dir}/migrations`, name: "mend" });
      writeFiles("/", { [file.path]: file.text });
      const { classes } = await realTypeorm(dir, sample.version, { entities: [] });
      const migrations = Object.values(classes).filter((type) => "up" in type.prototype);
      const dataSource = await start(dir, { migrations }, { typeCheck: true });

      expect(await dataSource.runMigrations()).toHaveLength(1);
      await expectRows(dataSource, sample.tables, true);
      await dataSource.undoLastMigration();
      const everyColumn = sample.tables.map((table) => ({ ...table, moves: {} }));
      await expectRows(dataSource, everyColumn, false);
      await workspace.refresh();
      expect(driftIn(workspace).map(({ message }) => message)).toEqual(before);
    });
  });
});
