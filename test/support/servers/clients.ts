import mysql from "mysql2/promise";
import pg from "pg";
import { admin, type ServerKind } from "./programs";

/** Runs SQL as the administrator on a connection of its own, and gives the rows. */
export async function execute(kind: ServerKind, port: number, database: string | undefined, sql: string) {
  const address = { host: "127.0.0.1", port, ...admin };
  if (kind === "postgres") {
    const client = new pg.Client({ ...address, database: database ?? "postgres", ssl: false });
    client.on("error", () => undefined);
    await client.connect();
    try {
      return [await client.query(sql)].flat().at(-1).rows;
    } finally {
      await client.end();
    }
  }
  const connection = await mysql.createConnection({ ...address, database, multipleStatements: true });
  try {
    return (await connection.query(sql))[0];
  } finally {
    await connection.end().catch(() => undefined);
  }
}
