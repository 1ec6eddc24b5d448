import type { Table } from "../../model/schema";
import type { Dialect } from "../dialect";
import { serverDialect } from "../network/server-dialect";
import { alterWith } from "./alter";
import { mariadbDdl, mysqlDdl } from "./ddl";
import { driver } from "./driver";
import { equivalenceFor } from "./equivalence";
import { foldName, quote } from "./names";
import { rows } from "./rows";
import { syntax } from "./syntax";

/** The two differ in what an ORM creates. The reader asks the server which it is, so either URL reaches either. */
function dialect(id: "mysql" | "mariadb", label: string): Dialect {
  const socketExample = "?socket=/run/mysqld/mysqld.sock";
  const ddl = id === "mysql" ? mysqlDdl : mariadbDdl;
  return {
    id,
    schemes: [id],
    quote,
    ddl,
    alter: alterWith(ddl, { checksHoldColumns: id === "mysql" }),
    equivalence: equivalenceFor({ jsonIsText: id === "mariadb" }),
    syntax,
    rows,
    foldName,
    pseudoColumns,
    placeholder: () => "?",
    isolationLevels: ["READ UNCOMMITTED", "READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"],
    ...serverDialect({ label, scheme: id, defaultPort: 3306, userNamesDatabase: false, socketExample }, driver),
  };
}

/** `_rowid` is another name for a key of one integer column. */
function pseudoColumns({ columns, primaryKey, indexes, systemVersioned }: Table): string[] {
  const [name, second] = (primaryKey ?? indexes.find(({ unique }) => unique))?.columns ?? [];
  const key = second === undefined ? columns.find((column) => column.name === name) : undefined;
  const hasRowid = key !== undefined && !key.nullable && /^(tiny|small|medium|big)?int$/.test(key.type);
  return [...(hasRowid ? ["_rowid"] : []), ...(systemVersioned ? ["row_start", "row_end"] : [])];
}

export const mysql = dialect("mysql", "MySQL");
export const mariadb = dialect("mariadb", "MariaDB");
