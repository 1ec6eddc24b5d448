import type { DialectId, Schema, Table } from "../model/schema";
import type { Alter } from "./alter";
import type { Ddl } from "./ddl";
import type { Equivalence } from "./equivalence";
import type { RowsSql } from "./rows-sql";
import type { IsolationLevel, SessionOptions, SqlSession } from "./sql-session";
import type { SqlSyntax } from "./syntax";

/** All that one database means to the rest of the server. */
export interface Dialect {
  id: DialectId;
  label: string;
  /** URL schemes, without the colon. */
  schemes: string[];
  /** Whether a database is a file on this machine, and so may be opened without asking. */
  local: boolean;
  quote(name: string): string;
  ddl: Ddl;
  alter: Alter;
  equivalence: Equivalence;
  syntax: SqlSyntax;
  rows: RowsSql;
  /** Two table, schema or column names mean the same thing to the database when this makes them equal. */
  foldName(name: string, of: "table" | "column", live: Schema): string;
  /** The columns that a query may name although the table does not declare them. */
  pseudoColumns(table: Table): string[];
  /** Whether a name may be one of the database's own tables, which no schema lists. */
  isSystemTable?(name: string, schema: string | undefined): boolean;
  /** One spelling for each database, with a relative path resolved against `baseDir`. Throws a readable error. */
  normalizeUrl(url: string, baseDir: string): string;
  /** A short name and a longer one for people. Neither holds a password. */
  describe(url: string): { label: string; detail: string };
  /** Touches nothing until it is read or watched. */
  open(url: string): Database;
  /** Creates no database. Rejects with one sentence that names the cause and holds no password. */
  openSession(url: string, options: SessionOptions): Promise<SqlSession>;
  /** How a statement names `parameters[index]`. Use each once and in order, since `?` cannot say which it means. */
  placeholder(index: number): string;
  /** Those that differ on this database, from the weakest. */
  isolationLevels: IsolationLevel[];
}

export interface Database {
  /** Read-only and off the request loop. Rejects with one sentence that names the cause and holds no password. */
  readSchema(signal?: AbortSignal): Promise<Schema>;
  /** Calls back when the schema may have changed, also when the database appears or goes away. Only files tell. */
  watch?(onChange: () => void): void;
  /**
   * For a database that cannot be watched: a cheap value that changes with the schema and not with the rows.
   * Undefined when the server answers but cannot work it out. Rejects as `readSchema` does.
   */
  fingerprint?(): Promise<string | undefined>;
  close(): Promise<void>;
}
