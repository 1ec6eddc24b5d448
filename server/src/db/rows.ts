/** A catalogue is read in bulk. These turn its rows into tables. */
import { setImmediate as yieldToRequests } from "node:timers/promises";
import type { Table } from "../model/schema";

const TABLES_BETWEEN_YIELDS = 100;

/** Lets other requests run meanwhile. */
export async function buildTables<Row>(rows: Row[], build: (row: Row) => Table): Promise<Table[]> {
  const tables: Table[] = [];
  for (const row of rows) {
    if (tables.push(build(row)) % TABLES_BETWEEN_YIELDS === 0) await yieldToRequests();
  }
  return tables;
}
