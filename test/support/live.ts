import { onTestFinished } from "vitest";
import { dialectForUrl } from "../../server/src/db/dialects";
import { liveDatabase } from "../../server/src/diff/live";
import { freshDatabase } from "./servers";

/** A database on a server, which goes when the test ends. */
export async function databaseWith(kind, sql = "", server = undefined) {
  const database = await freshDatabase(kind, server);
  onTestFinished(database.drop);
  await database.run(sql);
  return database;
}

/** The same, for a test that creates a schema more than once. */
export async function serverDatabase(kind) {
  const database = await databaseWith(kind);
  const emptying =
    kind === "postgres"
      ? "DROP SCHEMA public CASCADE; CREATE SCHEMA public"
      : `DROP DATABASE ${database.name}; CREATE DATABASE ${database.name}`;
  return { options: database.typeormOptions, empty: () => database.run(emptying) };
}

export function openUrl(url) {
  const dialect = dialectForUrl(url);
  const database = dialect.open(dialect.normalizeUrl(url, process.cwd()));
  onTestFinished(() => database.close());
  return database;
}

export async function readLive(url) {
  return liveDatabase(await openUrl(url).readSchema(), dialectForUrl(url), "live");
}

/** The URL of a new account, which has no privileges until the test grants them. */
export async function newUser(database, password = "guest-secret") {
  const { type, port } = database.typeormOptions;
  const name = `${database.name}_user`;
  const literal = `'${password.replaceAll("'", "''")}'`;
  await database.run(`CREATE USER ${name} ${type === "postgres" ? "PASSWORD" : "IDENTIFIED BY"} ${literal}`);
  return { name, url: `${type}://${name}:${encodeURIComponent(password)}@127.0.0.1:${port}/${database.name}` };
}

/** Columns by name, without the fields that most of them share. */
export function columnsOf(table) {
  const brief = ({ name, nullable, ...rest }) => [name, nullable ? rest : { ...rest, nullable }];
  return Object.fromEntries(table.columns.map(brief));
}
