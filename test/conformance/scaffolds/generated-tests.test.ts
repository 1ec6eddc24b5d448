// Runs the tests that are generated, in the runners that they are generated for.
import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { compile, ownModules } from "../../support/compile";
import { writeFiles } from "../../support/project";
import { packages, realTypeorm } from "../../support/real-typeorm";
import { serverMissing } from "../../support/servers";
import { anyDatabase, databaseKinds, isMissing } from "../../support/sql-databases";
import { SqliteDriver } from "../../support/sqlite";
import { shop, shopEntities } from "./shop";
import { dataSource, manifest, openScaffolds } from "./support";

const subjects = ["Line", "Order", "Customer", "Book", "Code"];
const sqlitePackage = Number(process.versions.napi) >= 10 ? "better-sqlite3" : "better-sqlite3-node20";

const runners = {
  vitest: {
    // A pattern, which the test must not leave to TypeORM to load.
    entities: '[__dirname + "/model.ts"]',
    args: [`${ownModules}/vitest/vitest.mjs`, "run", "--maxWorkers=1", "--no-isolate", "--dir=src"],
    passed: /Tests\s+5 passed \(5\)/,
  },
  "node --test": {
    entities: `[${shopEntities}]`,
    // One process for all the files, since each would load TypeORM again.
    args: ["--test", "--test-reporter=tap", "all.js"],
    passed: /# pass 5\n# fail 0/,
  },
};

function install(dir, version) {
  mkdirSync(`${dir}/node_modules`);
  const linked = { typeorm: packages[version], vitest: "vitest" };
  for (const [name, own] of Object.entries(linked))
    symlinkSync(`${ownModules}/${own}`, `${dir}/node_modules/${name}`, "junction");
}

async function run(dir, args, env = {}) {
  const options = { cwd: dir, env: { PATH: process.env.PATH, NO_COLOR: "1", ...env } };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options).catch((failure) => failure);
  return stdout + stderr;
}

/** Checks the types, and leaves JavaScript beside each file for Node's own runner. */
function build(dir, version, tests) {
  const { errors, output } = compile(dir, { aliases: { typeorm: packages[version] }, typeCheck: true });
  expect(errors).toEqual([]);
  const scripts = [...output].map(([file, text]) => [file.replace(`${dir}/src`, "out").replace(/ts$/, "js"), text]);
  const all = tests.map((name) => `require("./${name.replace("src", "out").replace(/\.ts$/, "")}");`).join("\n");
  writeFiles(dir, { ...Object.fromEntries(scripts), "all.js": all });
}

/** Has a row and a column that no entity maps: dropping or synchronizing would show. */
async function driftedDatabase(dir, version, options) {
  const { error, dataSource } = await realTypeorm(
    dir,
    version,
    { ...options, synchronize: true, ...(options.type === "better-sqlite3" && { driver: SqliteDriver }) },
    { files: ["src/model.ts"], entities: shopEntities },
  );
  expect(error).toBeUndefined();
  await dataSource.query("INSERT INTO country VALUES ('kept')");
  await dataSource.query("ALTER TABLE country ADD extra int");
  const tables = dataSource.entityMetadatas.map(({ tableName }) => tableName);
  return async () => {
    const runner = dataSource.createQueryRunner();
    const rows = [];
    for (const table of tables) rows.push(await runner.query(`SELECT * FROM ${dataSource.driver.escape(table)}`));
    const made = [await runner.hasTable("migrations"), await runner.hasTable("query-result-cache")];
    await runner.release();
    return { rows, made };
  };
}

describe.each(databaseKinds)("the generated test on %s", (dialect) => {
  test.skipIf(isMissing(dialect)).each(Object.keys(runners))("passes in %s, and changes nothing", async (script) => {
    const { entities, args, passed } = runners[script];
    // Each database and each runner meets both versions.
    const version = (script === "vitest") === (dialect === "postgres") ? "0.3.31" : "1.1.4";
    const { typeormOptions: options } = await anyDatabase(dialect);
    const driver = dialect === "sqlite" ? `driver: require(${JSON.stringify(`${ownModules}/${sqlitePackage}`)}),` : "";
    const reckless = "synchronize: true, dropSchema: true, migrationsRun: true";
    const { dir, generate } = await openScaffolds({
      "package.json": manifest({ typeorm: version }, { scripts: { test: script } }),
      "src/model.ts": shop(dialect),
      "src/data-source.ts": dataSource(
        `${JSON.stringify(options).slice(1, -1)}, ${driver} ${reckless}, entities: ${entities}`,
        `import { ${shopEntities} } from "./model";`,
      ),
    });
    const plans = subjects.map((name) => generate(name));
    expect(plans.flatMap(({ notes }) => notes)).toEqual([]);
    const contents = await driftedDatabase(dir, version, options);
    const before = await contents();
    expect(before.rows.flat()).toContainEqual({ code: "kept", extra: null });

    const tests = plans.map(({ names }) => names[1]);
    if (script !== "vitest") build(dir, version, tests);
    install(dir, version);
    expect(await run(dir, args)).toMatch(passed);
    expect(await contents()).toEqual(before);
  });
});

test.skipIf(serverMissing("postgres"))("a data source that starts as it loads is left alone", async () => {
  const { typeormOptions: options } = await anyDatabase("postgres");
  const started = dataSource(
    `${JSON.stringify(options).slice(1, -1)}, dropSchema: true, entities: [${shopEntities}]`,
    `import { ${shopEntities} } from "./model";`,
  );
  const { dir, generate } = await openScaffolds({
    "src/model.ts": shop("postgres"),
    "src/data-source.ts": `${started}\nfunction connect() { return app.initialize(); }\nvoid connect();\n`,
  });
  const { names, notes } = generate("Line");
  expect(notes).toEqual([expect.stringContaining("Set TEST_DATABASE")]);
  const contents = await driftedDatabase(dir, "1.1.4", options);
  const before = await contents();
  build(dir, "1.1.4", [names[1]]);
  install(dir, "1.1.4");

  const { username, password, host, port, database } = options;
  const TEST_DATABASE = `postgres://${username}:${password}@${host}:${port}/${database}`;
  expect(await run(dir, runners["node --test"].args, { TEST_DATABASE })).toMatch(/# pass 1\n# fail 0/);
  expect(await contents()).toEqual(before);
});
