import { loadDriver } from "../../server/src/db/sqlite/driver.mjs";

/** The better-sqlite3 constructor that is safe on the running Node. */
export const SqliteDriver = await loadDriver();

/** Runs a script against a database file, which is created if it is missing. */
export function runSql(file: string, sql: string) {
  const database = new SqliteDriver(file);
  try {
    database.exec(sql);
  } finally {
    database.close();
  }
}
