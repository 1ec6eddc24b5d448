/** Keeps `typeorm_metadata` in step, without which TypeORM would drop and make again a view or a computed column. */
import type { Ddl } from "../../../db/ddl";
import type { Table } from "../../../model/schema";
import type { SchemaContext } from "../schema/context";
import { supportFor } from "../schema/support";

export function recordsBetween(
  context: SchemaContext,
  gone: Table[],
  come: Table[],
  ddl: Ddl,
  exists: (table: Table) => boolean,
): Record<"up" | "down", string[]> {
  const [records] = supportFor(context, [...gone, ...come], ddl).tables;
  if (!records) return { up: [], down: [] };
  const rowsOf = (tables: Table[]): string[] => supportFor(context, tables, ddl).rows;
  const forget = (tables: Table[]): string[] => [
    ...new Set(tables.flatMap((table) => deletions(context, records, table, ddl))),
  ];
  if (exists(records)) {
    const stale = forget([...gone, ...come]);
    return { up: [...stale, ...rowsOf(come)], down: [...stale, ...rowsOf(gone)] };
  }
  if (rowsOf(come).length === 0) return { up: [], down: [] };
  // TypeORM's runner makes the table by itself before it runs a migration, if an entity needs it.
  const create = ddl.createTable(records).map((sql) => sql.replace(/^CREATE TABLE/, "$& IF NOT EXISTS"));
  return { up: [...create, ...rowsOf(come)], down: forget(come) };
}

function deletions(context: SchemaContext, records: Table, table: Table, ddl: Ddl): string[] {
  const subjects = table.kind === "view" ? [undefined] : table.columns.filter(({ computed }) => computed);
  return subjects.map((column) => {
    const cells = Object.entries(context.driver.metadataRow(table, column, ddl, context));
    const conditions = [
      `${ddl.qualified({ name: "type" })} ${column ? "= 'GENERATED_COLUMN'" : "IN ('VIEW', 'MATERIALIZED_VIEW')"}`,
      ...cells.flatMap(([name, value]) => (value === undefined ? [] : `${ddl.qualified({ name })} = ${value}`)),
    ];
    return `DELETE FROM ${ddl.qualified(records)} WHERE ${conditions.join(" AND ")}`;
  });
}
