/** Times "Open Data" on a million rows, through the workspace facade. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createWorkspace } from "../../server/src/workspace/workspace";
import { freshDatabase } from "../support/servers";
import { runSql } from "../support/sqlite";

const RUNS = 5;
const ORDERS = `CREATE TABLE customer (id integer PRIMARY KEY, name varchar(40));
  CREATE TABLE orders (id integer PRIMARY KEY, customer integer REFERENCES customer (id), code varchar(20),
    total decimal(10, 2), note text);
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000)
  INSERT INTO customer SELECT i, 'Customer ' || i FROM n;
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000)
  INSERT INTO orders SELECT i, i % 1000 + 1, 'C' || (i * 1009 % 1000003), i * 271 % 99991 / 100.0, 'Note on order ' || i FROM n;
  CREATE INDEX by_code ON orders (code);
  ANALYZE;`;

async function median(work) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return Math.round(times.sort((a, b) => a - b)[RUNS >> 1]);
}

async function measure(dir, url) {
  const workspace = createWorkspace({ folders: [dir], trusted: true });
  workspace.setSavedConnections([{ url, units: [] }]);
  await workspace.connect();
  const { rows } = workspace;
  const source = { connection: workspace.connections()[0].id, table: { name: "orders" } };
  const page = (request, filter = {}) => rows.page({ source, filter }, { limit: 100, ...request });
  const where = (column, operator, value) => ({ conditions: [{ column, operator, value }] });
  const steps = {
    "First page": () => page({}),
    "Last page": () => page({ fromEnd: true }),
    Count: () => rows.count({ source }),
    "Sort, indexed": () => page({ order: [{ column: "code" }] }),
    "Sort, not indexed": () => page({ order: [{ column: "total" }] }),
    "Filter, indexed": () => page({}, where("code", "=", "C1009")),
    "Filter by contains": () => page({}, where("note", "contains", "999999")),
    Search: () => page({}, { search: "999999" }),
  };
  const results = {};
  for (const [name, step] of Object.entries(steps)) results[name] = await median(step);
  await workspace.close();
  return results;
}

const dir = mkdtempSync(join(tmpdir(), "entity-lens-"));
try {
  runSql(join(dir, "orders.sqlite"), ORDERS);
  console.log("SQLite, in ms", await measure(dir, `sqlite:${join(dir, "orders.sqlite")}`));
  const database = await freshDatabase("postgres");
  await database.run(ORDERS);
  console.log("PostgreSQL, in ms", await measure(dir, database.url));
} finally {
  rmSync(dir, { recursive: true, force: true });
}
