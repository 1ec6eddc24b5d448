/** Many cases in one project and one database, with the real MikroORM as the judge of drift and of both ways to mend it. */
import { expect } from "vitest";
import { applyEdits } from "../../../support/edits";
import { findingsOf, openWorkspace, writeFiles } from "../../../support/project";
import { mikroOrmProject, mikroOrmVersions, realMikroOrm } from "../../../support/real-mikro-orm";
import { anyDatabase, databaseKinds, isMissing } from "../../../support/sql-databases";

export const setups = databaseKinds
  .filter((dialect) => !isMissing(dialect))
  .flatMap((dialect) => mikroOrmVersions.map((version) => ({ dialect, version })));

/** The database is what MikroORM makes of the files in `from`, and then runs `sql`. */
export async function bench({ dialect, version }, { files, from = undefined, sql = "", options = {} }) {
  const database = await anyDatabase(dialect, "");
  const { url } = database;
  const spelt = (text) => (dialect === "mariadb" ? text.replaceAll('"', "`") : text);
  if (from) {
    const made = await realMikroOrm(mikroOrmProject(version, from), version, { url }, ({ createSchema }) =>
      createSchema(),
    );
    expect(made.error).toBeUndefined();
  }
  await database.run(spelt(sql));
  const dir = mikroOrmProject(version, files);
  const workspace = await openWorkspace(dir, { overrides: { url } });
  const own = Object.keys(files).filter((name) => name.endsWith(".ts") && !name.includes("config"));

  async function judge(use, setup = {}) {
    const { error, typeErrors, value } = await realMikroOrm(dir, version, { url, files: own, options, ...setup }, use);
    expect.soft(typeErrors).toEqual([]);
    if (error) throw new Error(error.message);
    return value;
  }

  const apply = (edits) => write(applyEdits(edits, workspace.textOf));
  function write(texts) {
    writeFiles("/", texts);
    workspace.filesChanged(Object.keys(texts));
  }

  return {
    dir,
    workspace,
    judge,
    apply,
    run: (text) => database.run(spelt(text)),
    query: (text) => database.query(spelt(text)),
    text: (name) => workspace.textOf(`${dir}/${name}`),
    pending: () => judge(({ pending }) => pending()),
    drift() {
      expect(workspace.check().problems).toEqual([]);
      return findingsOf(workspace).filter(({ rule }) => rule.startsWith("db-"));
    },
    /** Runs "Update Entity from Table" on each entity, and gives a function that takes it back. */
    update() {
      const [{ id, entities }] = workspace.units();
      const before = Object.fromEntries(entities.map(({ at }) => [at.file, workspace.textOf(at.file)]));
      for (const { name, at } of entities) apply(workspace.updateEntity({ unit: id, file: at.file, name }).edits);
      return () => write(before);
    },
    /** Writes our migration, and gives a function that has the real Migrator run it up or down. */
    async migration(request = {}, migrations = {}) {
      const { file } = await workspace.migration({ folder: `${dir}/migrations`, ...request });
      writeFiles("/", { [file.path]: file.text });
      const setup = {
        files: [...own, file.path.slice(dir.length + 1)],
        options: { ...options, migrations: { snapshot: false, silent: true, ...migrations } },
      };
      async function migrate({ orm, exported, require, pending }, direction) {
        const { Migration, Migrator } = require("@mikro-orm/migrations");
        const classes = Object.values(exported).filter((each) => each.prototype instanceof Migration);
        orm.config.get("migrations").migrationsList = classes;
        const ran = await new Migrator(orm.em)[direction]();
        return { ran: ran.length, pending: await pending() };
      }
      return async (direction) => {
        const { ran, pending } = await judge(migrate, { ...setup, input: direction }).finally(() =>
          workspace.refresh(),
        );
        expect(ran).toBe(1);
        return pending;
      };
    },
  };
}

export function insertInto(table, rows) {
  const values = rows.map((row) => `(${Object.values(row).map((value) => `'${value}'`)})`);
  return `INSERT INTO "${table}" (${Object.keys(rows[0]).map((name) => `"${name}"`)}) VALUES ${values};\n`;
}

/** `moves` gives a column's present name, or undefined for one that is dropped. Numbers may change their scale. */
export async function expectRows(project, table, rows, moves = {}) {
  const plain = (value) => (Number.isNaN(Number(value)) ? value : Number(value));
  const kept = Object.keys(rows[0]).filter((column) => !(column in moves) || moves[column]);
  const found = await project.query(`SELECT * FROM "${table}" ORDER BY 1`);
  expect
    .soft(
      found.map((row) => kept.map((column) => plain(row[moves[column] ?? column]))),
      table,
    )
    .toEqual(rows.map((row) => kept.map((column) => plain(row[column]))));
}
