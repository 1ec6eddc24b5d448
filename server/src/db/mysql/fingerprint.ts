import type { Query } from "../network/driver";
import * as queries from "./catalogue-queries";

/**
 * No counter or timestamp here follows every change, so the server sums up the catalogue's own rows and sends one line.
 * Partitions are left out: nothing compares them, and listing them opens every table.
 */
export async function readFingerprint(query: Query): Promise<string> {
  const { version } = (await query<queries.ServerRow>(queries.serverQuery))[0]!;
  const checks = queries.checksQuery(version);
  const sums = [
    sumOf(queries.tablesQuery, "name kind engine collation comment"),
    sumOf(queries.viewsQuery, "table text"),
    sumOf(queries.insertTriggersQuery, "table text"),
    sumOf(
      withPosition(queries.columnsQuery(version), "ORDINAL_POSITION"),
      "table position name type nullable default extra expression charset collation comment srid",
    ),
    sumOf(
      withPosition(queries.indexPartsQuery(version), "SEQ_IN_INDEX"),
      "table name position nonUnique column expression method order prefix invisible",
    ),
    sumOf(
      withPosition(queries.foreignKeyPartsQuery, "ORDINAL_POSITION"),
      "table name position column targetSchema target targetColumn",
    ),
    sumOf(queries.rulesQuery, "table name onDelete onUpdate"),
    ...(checks ? [sumOf(checks, "table name text enforced")] : []),
  ];
  const [row] = await query<{ fingerprint: string }>(`SELECT CONCAT_WS(' ', ${sums.join(", ")}) AS fingerprint`);
  return `${version} ${row!.fingerprint}`;
}

/** A sum is blind to the order of its rows. */
function withPosition(sql: string, column: string): string {
  return sql.replace("SELECT", `SELECT ${column} AS \`position\`,`);
}

/** Not `GROUP_CONCAT`, which is cut short without an error. */
function sumOf(sql: string, fields: string): string {
  const values = fields.split(" ").map((field) => `QUOTE(CAST(\`${field}\` AS BINARY))`);
  const hash = `CAST(CONV(LEFT(SHA2(CONCAT(${values.join(", ")}), 256), 15), 16, 10) AS UNSIGNED)`;
  return `(SELECT COALESCE(SUM(${hash}), 0) FROM (${sql}) AS listed)`;
}
