// The process that holds one session's connection. session.ts has the shapes of its messages.
/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types are in JSDoc */
import { statSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { collectRows } from "../result-rows.mjs";
import { loadDriver } from "./driver.mjs";

const LOCK_WAIT_MS = 3000;
const KINDS = [
  ["boolean", /bool/i],
  ["temporal", /date|time/i],
  ["json", /json/i],
  ["number", /int|real|floa|doub|num|dec/i],
  ["binary", /blob/i],
];

// In mid-query this thread cannot notice that the server has gone, so another looks.
const WATCHDOG = `setInterval(() => {
  if (process.ppid !== ${process.ppid}) process.kill(process.pid, "SIGKILL");
}, 500)`;
new Worker(WATCHDOG, { eval: true }).unref();

/** @type {import("better-sqlite3").Database | undefined} */
let database;
let openedFile;

process.on("disconnect", () => database?.close());
process.on("message", async (/** @type {import("./session").Request} */ request) => {
  const outcome = await open(request)
    .then(() => ({ result: run(request) }))
    .catch(({ code, message }) => ({ error: { code, message } }));
  if (process.connected) process.send({ ...outcome, inTransaction: database?.inTransaction ?? false });
});

/** A file that was replaced, as by a script that seeds it, is opened again. */
async function open({ file, writable }) {
  if (database?.inTransaction) return;
  const { ino } = statSync(file, { bigint: true });
  if (database?.open && ino === openedFile) return;
  database?.close();
  const Driver = await loadDriver();
  database = new Driver(file, { readonly: !writable, fileMustExist: true, timeout: LOCK_WAIT_MS });
  database.defaultSafeIntegers().pragma("foreign_keys = ON");
  openedFile = ino;
}

/** @returns {import("../sql-session").SqlResult} */
function run({ sql, writable, readOnly, parameters = [], ...limits }) {
  const statement = database.prepare(sql);
  const values = parameters.map(boundValue);
  // Opening the file read-only is not enough, since VACUUM INTO writes another.
  if (writes(statement) && (!writable || (readOnly && !database.inTransaction))) {
    throw Object.assign(new Error("attempt to write a readonly database"), { code: "SQLITE_READONLY" });
  }
  if (statement.reader) return read(statement, values, limits);
  const { changes, lastInsertRowid } = statement.run(values);
  const insertedId = changes > 0 && /^\s*(INSERT|REPLACE)\b/i.test(sql) ? String(lastInsertRowid) : undefined;
  return { columns: [], rows: [], capped: false, affected: changes, insertedId };
}

/** SQLite counts some questions as writes, such as that for the journal mode. */
function writes({ readonly, reader, source }) {
  return !readonly && !(reader && /^\s*(PRAGMA|EXPLAIN)\b/i.test(source));
}

function read(statement, values, limits) {
  const declared = statement.columns();
  const { result, add } = collectRows([], limits);
  let count = 0;
  for (const row of statement.raw().iterate(values)) {
    count++;
    // A write has to reach its end, where it may still fail.
    if (!add(row.map(cellOf)) && statement.readonly) break;
  }
  result.columns = declared.map(({ name, type }, index) => ({ name, kind: kindOf(type, result.rows, index) }));
  if (writes(statement)) result.affected = count;
  return result;
}

/** An expression has no declared type, so its first value tells. */
function kindOf(type, rows, index) {
  if (type) return KINDS.find(([, pattern]) => pattern.test(type))?.[0] ?? "text";
  const cell = rows.find((row) => row[index] !== null)?.[index] ?? "";
  return typeof cell === "string" ? "text" : "hex" in cell ? "binary" : "number";
}

/** A REAL keeps its point, so that it is one again when it is bound. */
function cellOf(value) {
  if (value === null || typeof value === "string") return value;
  if (typeof value === "bigint") return { number: String(value) };
  if (typeof value !== "number") return { hex: value.toString("hex") };
  return {
    number: String(value)
      .replace(/^-?\d+$/, "$&.0")
      .replace("Infinity", "9e999"),
  };
}

function boundValue(cell) {
  if (cell === null || typeof cell === "string") return cell;
  if ("hex" in cell) return Buffer.from(cell.hex, "hex");
  const integer = /^[+-]?\d+$/.test(cell.number) ? BigInt(cell.number) : undefined;
  return integer !== undefined && BigInt.asIntN(64, integer) === integer ? integer : Number(cell.number);
}
