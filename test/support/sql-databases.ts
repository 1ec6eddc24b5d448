import { databaseWith } from "./live";
import { serverMissing } from "./servers";
import { runSql, SqliteDriver } from "./sqlite";
import { tempDatabasePath } from "./temp-database";

export const databaseKinds = ["sqlite", "postgres", "mariadb"];

export const isMissing = (kind) => kind !== "sqlite" && serverMissing(kind);

export const installedKinds = databaseKinds.filter((kind) => !isMissing(kind));

/** Statements that would run for hours, and give no row meanwhile. */
export const runaway = {
  sqlite: "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n",
  postgres: "SELECT pg_sleep(9999)",
  mariadb: "SELECT SLEEP(9999)",
};

/** A database of any kind, which goes when the test ends. `query` sees only what is committed. */
export async function anyDatabase(kind, sql = "") {
  if (kind !== "sqlite") return databaseWith(kind, sql);
  const file = tempDatabasePath();
  runSql(file, sql);
  const query = async (text) => {
    const database = new SqliteDriver(file, { readonly: true });
    try {
      return database.prepare(text).all();
    } finally {
      database.close();
    }
  };
  const typeormOptions = { type: "better-sqlite3", database: file };
  return { file, url: `sqlite:${file}`, typeormOptions, run: async (text) => runSql(file, text), query };
}
