import { readFileSync } from "node:fs";
import { dialectForUrl } from "../../server/src/db/dialects";
import { draftSteps } from "../../server/src/generate/entities";
import { finish } from "../../server/src/model/steps";
import { defaultConventions } from "../../server/src/model/conventions";
import { printSteps } from "../../server/src/orm/typeorm/print";
import { analyse } from "./implied";
import { tempProject, writeFiles } from "./project";
import { runSql } from "./sqlite";

export function fixtureSql(name: string, dialect = "sqlite") {
  return readFileSync(new URL(`../fixtures/${name}.${dialect}.sql`, import.meta.url), "utf8");
}

export async function schemaAt(url: string) {
  const dialect = dialectForUrl(url);
  const database = dialect.open(dialect.normalizeUrl(url, process.cwd()));
  try {
    return { dialect, schema: await database.readSchema() };
  } finally {
    await database.close();
  }
}

export async function schemaOf(file: string) {
  return (await schemaAt(`sqlite:${file}`)).schema;
}

/** A unit with the ORM version of a project, and the options of its data source if it has one. */
export function unitIn(dir: string, orm = "typeorm") {
  const { project } = analyse(dir);
  const inventory = project.inventories.find((each) => each.orm.id === orm);
  const info = {
    name: "",
    root: dir,
    orm,
    ormVersion: project.source.packages.versionOf(inventory.orm.packageName, dir),
  };
  const settings = { info, options: inventory.dataSources()[0]?.options };
  const none = () => [];
  return inventory.reader.createUnit({ settings: () => settings, members: none, lists: none, definitions: none });
}

export function print({ schema, dialect }, choices = {}, options = {}, unit = undefined) {
  const drafts = finish(draftSteps(schema, dialect, choices));
  const printed = finish(
    (unit?.printSteps ?? printSteps)(drafts, { ...defaultConventions, folder: "/src", ...options }),
  );
  const texts = Object.fromEntries(printed.files.map(({ name, text }) => [name, text]));
  return { ...printed, texts, associations: drafts.associations };
}

/** Generates from a database file into the project's `src`. */
export async function generateInto(dir: string, database: string, choices = {}, options = {}, unit = undefined) {
  const live = await schemaAt(`sqlite:${database}`);
  const printed = print(live, choices, { folder: `${dir}/src`, ...options }, unit);
  writeFiles(`${dir}/src`, printed.texts);
  return { ...printed, dir, database, schema: live.schema };
}

/** A project with a database made by `sql`, and the entities generated from it. */
export async function generateFrom(sql: string, choices = {}, options = {}, files = {}) {
  const dir = tempProject(files);
  runSql(`${dir}/app.sqlite`, sql);
  return generateInto(dir, `${dir}/app.sqlite`, choices, options);
}
