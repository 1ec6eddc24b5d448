import { readFileSync, existsSync } from "node:fs";
import { basename } from "node:path";
import { sqlite } from "../../server/src/db/sqlite/dialect";
import { planGeneration } from "../../server/src/workspace/generation";
import { tempProject, writeFiles } from "./project";
import { runSql } from "./sqlite";

export function fixtureSql(name: string) {
  return readFileSync(new URL(`../fixtures/${name}.sqlite.sql`, import.meta.url), "utf8");
}

export async function schemaOf(file: string) {
  const database = sqlite.open(`sqlite:${file}`);
  try {
    return await database.readSchema();
  } finally {
    await database.close();
  }
}

/** Plans entities for a database file, and writes them into the project's `src`. */
export async function generateInto(dir: string, database: string, request = {}) {
  const textOf = (file) => (existsSync(file) ? readFileSync(file, "utf8") : undefined);
  const schema = await schemaOf(database);
  const result = planGeneration({ outDir: `${dir}/src`, ...request }, { schema, dialect: sqlite, textOf });
  const texts = Object.fromEntries(result.files.map(({ path, text }) => [basename(path), text]));
  writeFiles(`${dir}/src`, texts);
  return { ...result, texts, dir, database, schema };
}

/** A project with a database made by `sql`, and the entities generated from it. */
export async function generateFrom(sql: string, request = {}, files = {}) {
  const dir = tempProject(files);
  runSql(`${dir}/app.sqlite`, sql);
  return generateInto(dir, `${dir}/app.sqlite`, request);
}
