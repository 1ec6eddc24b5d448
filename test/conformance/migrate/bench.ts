/** A database with rows in it, and the means to plan a change to it and to run that as a user would. */
import { spawnSync } from "node:child_process";
import ts from "typescript";
import { expect } from "vitest";
import { withImports } from "../../support/entities";
import { openUrl } from "../../support/live";
import { openWorkspace, tempProject } from "../../support/project";
import { pendingStatements, realTypeorm } from "../../support/real-typeorm";
import { anyDatabase } from "../../support/sql-databases";

const hasSqliteClient = !spawnSync("sqlite3", ["-version"]).error;

/** With none of the options that make a client stop at an error. */
function clientOf(kind, { url, typeormOptions: { database, port, username, password } }) {
  if (kind === "sqlite") return ["sqlite3", "-cmd", "PRAGMA foreign_keys = ON", database];
  if (kind === "postgres") return ["psql", "-Xq", url];
  return ["mariadb", "--no-defaults", "-h127.0.0.1", `-P${port}`, `-u${username}`, `-p${password}`, database];
}

function projectOf(code, version) {
  return tempProject({
    "package.json": JSON.stringify({ name: "fixture", dependencies: { typeorm: version } }),
    "src/entities.ts": withImports(code),
  });
}

export async function benchOn(kind, version = "1.1.4") {
  const database = await anyDatabase(kind);
  /** The tests quote names in the standard way. */
  const spelt = (sql) => (kind === "mariadb" ? sql.replaceAll('"', "`") : sql);

  async function start(code, options = {}) {
    const all = { ...database.typeormOptions, ...options };
    const { dataSource, error } = await realTypeorm(projectOf(code, version), version, all);
    if (error) throw error;
    return dataSource;
  }

  /** What the client printed on standard error. */
  async function attempt(script) {
    if (kind === "sqlite" && !hasSqliteClient) return database.run(script).then(() => "", String);
    const [program, ...args] = clientOf(kind, database);
    const { stderr, error } = spawnSync(program, args, { input: script, encoding: "utf8" });
    if (error) throw error;
    return stderr.replace(/^(NOTICE|WARNING).*\n/gm, "");
  }

  return {
    url: database.url,
    start,
    attempt,
    run: (sql) => database.run(spelt(sql)),
    /** Each row as text, so that it does not matter how a driver gives numbers. */
    rows: async (sql) => (await database.query(spelt(sql))).map((row) => Object.values(row).map(String).join(" ")),
    create: async (code) => (await start(code, { synchronize: true })).destroy(),
    apply: async (script) => expect(await attempt(script), script).toBe(""),
    async plan(code, request = {}) {
      const workspace = await openWorkspace(projectOf(code, version), { overrides: { url: database.url } });
      return workspace.migration(request);
    },
    /** What TypeORM would still change. */
    async pending(code) {
      const dataSource = await start(code);
      return pendingStatements(dataSource).finally(() => dataSource.destroy());
    },
    /** All that the catalogue says, in an order that does not depend on how it came about. */
    async catalogue() {
      const { tables, enums = [] } = await openUrl(database.url).readSchema();
      const lines = tables
        .filter(({ name }) => name !== "migrations" && name !== "typeorm_metadata")
        .flatMap((table) =>
          Object.entries(table).flatMap(([key, value]) =>
            [value].flat().map((it) => `${table.name} ${key} ${JSON.stringify(it)}`),
          ),
        );
      return [...lines, ...enums.map((type) => JSON.stringify(type))].sort();
    },
  };
}

export function migrationClass({ text }) {
  const { outputText } = ts.transpileModule(text, { compilerOptions: { module: "commonjs", target: "es2021" } });
  const exports = {};
  new Function("exports", outputText)(exports);
  return Object.values(exports)[0];
}
