// The process that talks to SQLite. It only runs queries; worker-client.ts has the shapes of its messages.
/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types are in JSDoc */
import { loadDriver } from "./driver.mjs";

const LOCK_WAIT_MS = 1000;

let driver;

process.on("message", async (request) => {
  const response = await answer(request);
  if (process.connected) process.send(response);
});

/**
 * @param {import("./worker-client").Request} request
 * @returns {Promise<import("./worker-client").Response>}
 */
async function answer({ id, file, queries }) {
  try {
    const Driver = await (driver ??= loadDriver());
    // Opened anew each time: the file may have been replaced, and on Windows an open one cannot be deleted.
    const database = new Driver(file, { readonly: true, fileMustExist: true, timeout: LOCK_WAIT_MS });
    try {
      database.exec("BEGIN");
      const results = Object.entries(queries).map(([name, query]) => [name, run(database, query)]);
      return { id, results: Object.fromEntries(results) };
    } finally {
      database.close();
    }
  } catch (error) {
    return { id, error: { code: error.code, message: error.message } };
  }
}

/**
 * @param {import("better-sqlite3").Database} database
 * @param {import("./worker-client").Query} query
 */
function run(database, { sql, forEach }) {
  const statement = database.prepare(sql);
  if (forEach === undefined) return statement.all();
  const keys = database.prepare(forEach).pluck().all();
  return keys.map((key) => {
    try {
      return { key, rows: statement.all(key) };
    } catch (error) {
      return { key, rows: [], error: error.message };
    }
  });
}
