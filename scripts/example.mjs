// Makes the example's database, which is not kept in git.
import { existsSync, readFileSync, realpathSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadDriver } from "../server/src/db/sqlite/driver.mjs";

export const exampleDir = fileURLToPath(new URL("../example", import.meta.url));

/** Makes kennel.sqlite in `dir` and returns its path. One that is there already is kept: it may hold someone's changes. */
export async function createExampleDatabase(dir = exampleDir) {
  const file = join(dir, "kennel.sqlite");
  if (existsSync(file)) return file;
  const Driver = await loadDriver();
  const database = new Driver(":memory:").exec(readFileSync(join(exampleDir, "schema.sql"), "utf8"));
  const temporary = `${file}-${process.pid}`;
  writeFileSync(temporary, database.serialize());
  database.close();
  renameSync(temporary, file);
  return file;
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  try {
    await createExampleDatabase();
  } catch (error) {
    console.error(`Cannot make example/kennel.sqlite: ${error.message}.`);
    process.exitCode = 1;
  }
}
