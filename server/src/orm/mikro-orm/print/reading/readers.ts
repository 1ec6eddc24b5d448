import type { DialectId, Table } from "../../../../model/schema";
import { placed, type Target } from "../target";
import { readMySql } from "./mysql";
import { readPostgres } from "./postgres";
import { plainReading, type Reading } from "./reading";
import { readSqlite } from "./sqlite";

const readers: Record<DialectId, (table: Table, target: Target, plain: Reading) => Reading> = {
  sqlite: readSqlite,
  postgres: readPostgres,
  mysql: readMySql,
  mariadb: readMySql,
};

export function readingOf(table: Table, target: Target): Reading {
  return readers[target.dialect.id](table, target, plainReading(table, target, placed(table, target)));
}
