/** Starts built entities in a process of their own, so that Node itself loads them. Jobs come in and verdicts go out as JSON. */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadDriver } from "../../../server/src/db/sqlite/driver.mjs";

async function loadFailures(dataSource) {
  const failures = [];
  for (const { target, name, relations } of dataSource.entityMetadatas.filter(({ isJunction }) => !isJunction)) {
    for (const path of ["", ...relations.map(({ propertyPath }) => propertyPath)]) {
      const found = dataSource.getRepository(target).find({ relations: path ? { [path]: true } : {} });
      await found.catch((error) => failures.push(`${name}.${path}: ${error.message}`));
    }
  }
  return failures;
}

async function start({ dir, options, loads }) {
  delete globalThis.typeormMetadataArgsStorage;
  const { DataSource } = createRequire(join(dir, "package.json"))("typeorm");
  const entities = [];
  for (const name of readdirSync(dir).filter((file) => file.endsWith(".js"))) {
    const module = await import(pathToFileURL(join(dir, name)));
    entities.push(...Object.values(module.default ?? module).filter((value) => typeof value === "function"));
  }
  const driver = options.type === "better-sqlite3" ? { driver: await loadDriver() } : {};
  const dataSource = await new DataSource({ ...options, ...driver, entities }).initialize();
  try {
    const { upQueries } = await dataSource.driver.createSchemaBuilder().log();
    return { pending: upQueries.map(({ query }) => query), failures: loads ? await loadFailures(dataSource) : [] };
  } finally {
    await dataSource.destroy();
  }
}

const verdicts = [];
for (const job of JSON.parse(readFileSync(0, "utf8")))
  verdicts.push(await start(job).catch((error) => ({ pending: [], failures: [`does not start: ${error.message}`] })));
process.stdout.write(JSON.stringify(verdicts));
