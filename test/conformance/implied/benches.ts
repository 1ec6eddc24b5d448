/** A bench is one throwaway database that model after model is created in. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { dialectById } from "../../../server/src/db/dialects";
import { driver as postgresDriver } from "../../../server/src/db/postgres/driver";
import type { DialectId, Schema } from "../../../server/src/model/schema";
import { freshDatabase, serverMissing } from "../../support/servers";
import { SqliteDriver } from "../../support/sqlite";

export interface Bench {
  dialect: DialectId;
  url: string;
  typeormOptions: Record<string, unknown>;
  /** Empties the database without an ORM's help, and runs these. `schemas` are those that they may make. */
  refill(statements: string[], schemas: string[]): Promise<void>;
  /** Empties the database, and gives it the schemas that the data source's entities name, if asked. */
  reset(dataSource, withSchemas: boolean): Promise<void>;
  /** With the database's own name taken out, so that readings from different runs compare. */
  read(): Promise<Schema>;
  close(): Promise<void>;
}

export function benchMissing(dialect: DialectId) {
  return dialect !== "sqlite" && serverMissing(dialect === "postgres" ? "postgres" : "mariadb");
}

/** For `mysql`, the server is MariaDB too. */
export function openBench(dialect: DialectId): Promise<Bench> {
  return dialect === "sqlite" ? sqliteBench() : dialect === "postgres" ? postgresBench() : mariadbBench(dialect);
}

async function sqliteBench(): Promise<Bench> {
  const folder = mkdtempSync(join(tmpdir(), "entity-lens-"));
  const file = join(folder, "bench.sqlite");
  const { open, quote } = dialectById("sqlite")!;
  const reader = open(`sqlite:${file}`);
  const prepareDatabase = (database) => database.exec("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY");
  function empty(database) {
    const objects = database
      .prepare("SELECT type, name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'")
      .all();
    const drops = objects.map(({ type, name }) => `DROP ${type} ${quote(name)};`).join("");
    database.exec(`PRAGMA foreign_keys = OFF; BEGIN; ${drops} COMMIT; PRAGMA foreign_keys = ON`);
  }
  return {
    dialect: "sqlite",
    url: `sqlite:${file}`,
    typeormOptions: { type: "better-sqlite3", database: file, driver: SqliteDriver, prepareDatabase },
    reset: async ({ driver }) => empty(driver.databaseConnection),
    async refill(statements) {
      const database = new SqliteDriver(file);
      try {
        prepareDatabase(database);
        empty(database);
        for (const statement of statements) database.exec(statement);
      } finally {
        database.close();
      }
    },
    read: () => reader.readSchema(),
    async close() {
      await reader.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

const namesOf = (dataSource, option: "schema" | "database"): string[] => [
  ...new Set<string>(dataSource.entityMetadatas.flatMap((entity) => entity[option] ?? [])),
];

async function postgresBench(): Promise<Bench> {
  const database = await freshDatabase("postgres");
  const { quote } = dialectById("postgres")!;
  // A new session takes longer than a model does, so all data sources share one.
  const pool = new pg.Pool({ connectionString: database.url, max: 1, idleTimeoutMillis: 0, options: "-c jit=off" });
  class SharedPool {
    connect = pool.connect.bind(pool);
    on = () => undefined;
    end = (done) => done();
  }
  let resets = 0;
  async function empty(schemas: string[]) {
    const { rows } = await pool.query(
      "SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'",
    );
    await pool.query(
      [
        ...rows.map(({ nspname }) => `DROP SCHEMA ${quote(nspname)} CASCADE`),
        ...[...new Set(["public", ...schemas])].map((name) => `CREATE SCHEMA ${quote(name)}`),
      ].join(";"),
    );
    if (++resets % 100 === 0) await pool.query("VACUUM");
  }
  return {
    dialect: "postgres",
    url: database.url,
    typeormOptions: { ...database.typeormOptions, driver: { ...pg, Pool: SharedPool } },
    async refill(statements) {
      await empty([]);
      await pool.query(statements.join(";\n"));
    },
    async reset(dataSource, withSchemas) {
      await empty(withSchemas ? namesOf(dataSource, "schema") : []);
      // Installs the extensions again.
      if (withSchemas) await dataSource.driver.afterConnect();
    },
    async read() {
      const query = async (sql: string) => (await pool.query(sql)).rows;
      await postgresDriver.restrict(query, 60_000);
      return postgresDriver.readCatalogue(query).finally(() => query("ROLLBACK"));
    },
    close: () => pool.end().then(database.drop),
  };
}

async function mariadbBench(dialect: DialectId): Promise<Bench> {
  const database = await freshDatabase("mariadb");
  const { open, quote } = dialectById("mariadb")!;
  const reader = open(database.url);
  const system = ["mysql", "sys", "information_schema", "performance_schema"];
  const own = new Set([database.name]);
  const dropAll = () =>
    `SET foreign_key_checks = 0; ${[...own].map((name) => `DROP DATABASE IF EXISTS ${quote(name)};`).join("")}`;
  return {
    dialect,
    url: database.url,
    typeormOptions: { ...database.typeormOptions, type: dialect, multipleStatements: true, poolSize: 1 },
    refill(statements, schemas) {
      for (const name of schemas) if (!system.includes(name)) own.add(name);
      const start = `${dropAll()} CREATE DATABASE ${database.name}; USE ${database.name}; SET foreign_key_checks = 1`;
      return database.run([start, ...statements].join(";\n"));
    },
    async reset(dataSource, withSchemas) {
      const named = namesOf(dataSource, "database").filter((name) => !system.includes(name));
      for (const name of named) own.add(name);
      const creates = [database.name, ...(withSchemas ? named : [])].map((name) => `CREATE DATABASE ${quote(name)};`);
      await dataSource.query(`${dropAll()} ${creates.join("")} USE ${database.name}; SET foreign_key_checks = 1`);
    },
    async read() {
      const schema = await reader.readSchema();
      const tables = schema.tables.filter((table) => own.has(table.schema ?? database.name));
      return JSON.parse(JSON.stringify({ ...schema, tables }).replaceAll(database.name, "bench"));
    },
    close: () => reader.close().then(() => database.run(dropAll())),
  };
}
