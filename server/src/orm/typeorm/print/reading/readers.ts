import type { DialectId } from "../../../../model/schema";
import { mysqlReader } from "./mysql";
import { postgresReader } from "./postgres";
import type { Reader } from "./reading";
import { sqliteReader } from "./sqlite";

export const readers: Record<DialectId, Reader> = {
  sqlite: sqliteReader,
  postgres: postgresReader,
  mysql: mysqlReader,
  mariadb: mysqlReader,
};
