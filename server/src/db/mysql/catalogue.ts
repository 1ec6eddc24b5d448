import { groupBy, type Group } from "../../model/groups";
import {
  type Check,
  emptyTable,
  type ForeignKey,
  type Index,
  type ReferentialAction,
  type Schema,
  type Table,
  type Unmapped,
} from "../../model/schema";
import type { Query } from "../network/driver";
import { codeOf } from "../network/failures";
import { buildTables } from "../rows";
import * as queries from "./catalogue-queries";
import type {
  CheckRow,
  ColumnRow,
  ForeignKeyPartRow,
  IndexPartRow,
  RuleRow,
  ServerRow,
  TableRow,
  TextRow,
} from "./catalogue-queries";
import { buildColumn, expressionText } from "./columns";
import { quote } from "./names";

/** Each map is by the name of a table. */
interface Lookup {
  database: string;
  onMariaDb: boolean;
  /** The tables whose every column the user may see. Undefined when that is all of them. */
  granted?: Set<string>;
  columns: Map<string, ColumnRow[]>;
  indexParts: Map<string, IndexPartRow[]>;
  foreignKeyParts: Map<string, ForeignKeyPartRow[]>;
  rules: Map<string, RuleRow[]>;
  checks: Map<string, CheckRow[]>;
  views: Map<string, TextRow[]>;
  partitions: Map<string, TextRow[]>;
  insertTriggers: Map<string, TextRow[]>;
}

/** Only the URL's database is read: a server may hold thousands of others that are no business of this project. */
export async function readCatalogue(query: Query): Promise<Schema> {
  const { version, database, lowerCaseTableNames } = (await query<ServerRow>(queries.serverQuery))[0]!;
  const names = async (sql: string): Promise<string[]> => (await query<{ name: string }>(sql)).map(({ name }) => name);
  const byTable = async <Row extends { table: string }>(sql: string | undefined): Promise<Map<string, Row[]>> =>
    groupBy(sql === undefined ? [] : await query<Row>(sql), (row) => row.table);

  const seesAll = await seesWholeDatabase(query);
  const tables = (await query<TableRow>(queries.tablesQuery)).filter(({ kind }) => kind !== "SEQUENCE");
  const lookup: Lookup = {
    database,
    onMariaDb: queries.isMariaDb(version),
    granted: seesAll ? undefined : new Set(await names(queries.grantedTablesQuery)),
    columns: await byTable(queries.columnsQuery(version)),
    indexParts: await byTable(queries.indexPartsQuery(version)),
    foreignKeyParts: await byTable(queries.foreignKeyPartsQuery),
    rules: await byTable(queries.rulesQuery),
    checks: await byTable(queries.checksQuery(version)),
    views: await byTable(queries.viewsQuery),
    insertTriggers: await byTable(queries.insertTriggersQuery),
    partitions: await byTable(queries.partitionsQuery),
  };
  const unmapped = (await names(queries.unmappedQuery)) as Unmapped[];
  return {
    defaultSchema: database,
    schemas: await names(queries.schemasQuery),
    fullyListed: seesAll ? [database] : [],
    ignoresTableCase: Number(lowerCaseTableNames) !== 0,
    unmapped: unmapped.length > 0 ? unmapped : undefined,
    tables: await buildTables(tables, (row) => buildTable(row, lookup)),
  };
}

async function seesWholeDatabase(query: Query): Promise<boolean> {
  try {
    await query(queries.accessProbe);
  } catch (error) {
    if (codeOf(error) === "ER_TABLEACCESS_DENIED_ERROR") return false;
    if (codeOf(error) !== "ER_NO_SUCH_TABLE") throw error;
  }
  return true;
}

function buildTable(row: TableRow, lookup: Lookup): Table {
  const { name } = row;
  const table = emptyTable<never>(row.kind.endsWith("VIEW") ? "view" : "table", name);
  table.schema = lookup.database;
  const columns = lookup.columns.get(name);
  if (!columns) {
    // The server may put its error where the comment would be.
    const error = row.engine === null && row.comment !== "VIEW" ? row.comment : undefined;
    table.unreadable = error || "it refers to something that is missing, or that this user may not see";
    return table;
  }
  table.columns = columns.map((column) => buildColumn(column, row, lookup.onMariaDb));
  table.mayHideColumns = lookup.granted?.has(name) === false || undefined;
  if (table.kind === "view") {
    // It is empty without the SHOW VIEW privilege.
    table.definition = lookup.views.get(name)?.[0]?.text || undefined;
    return table;
  }
  table.engine = row.engine ?? undefined;
  table.comment = row.comment || undefined;
  table.systemVersioned = row.kind === "SYSTEM VERSIONED" || undefined;
  table.amendsInserts = lookup.insertTriggers.has(name) || undefined;
  table.partitionBy = lookup.partitions.get(name)?.[0]?.text;
  for (const parts of byName(lookup.indexParts.get(name))) {
    const index = buildIndex(parts);
    if (index.name === "PRIMARY") table.primaryKey = { columns: index.columns };
    else table.indexes.push(index);
  }
  table.foreignKeys = byName(lookup.foreignKeyParts.get(name)).map((parts) => buildForeignKey(parts, lookup));
  table.checks = (lookup.checks.get(name) ?? []).map((check) => ({
    name: check.name,
    expression: expressionText(check.text, lookup.onMariaDb),
    leniency: check.enforced === "NO" ? "NOT ENFORCED" : undefined,
  }));
  if (lookup.onMariaDb) recogniseJson(table);
  return table;
}

function byName<Row extends { name: string }>(rows: Row[] = []): Group<Row>[] {
  return [...groupBy(rows, (row) => row.name).values()];
}

/** A unique constraint is a unique index here, to the server and to ORMs alike. */
function buildIndex(parts: Group<IndexPartRow>): Index {
  const [{ name, nonUnique, method, invisible }] = parts;
  const hasPrefixes = method !== "SPATIAL" && parts.some(({ prefix }) => prefix !== null);
  return {
    name,
    columns: parts.map(({ column, expression }) => column ?? expressionText(expression ?? "", false)),
    hasExpressions: parts.some(({ column }) => column === null) || undefined,
    unique: Number(nonUnique) === 0,
    // MySQL gives no name for a method that is the storage engine's own.
    method: method === "BTREE" ? undefined : method.toLowerCase() || undefined,
    invisible: Number(invisible) === 1 || undefined,
    descending: parts.some(({ order }) => order === "D") ? parts.map(({ order }) => order === "D") : undefined,
    prefixLengths: hasPrefixes ? parts.map(({ prefix }) => (prefix === null ? undefined : Number(prefix))) : undefined,
  };
}

function buildForeignKey(parts: Group<ForeignKeyPartRow>, lookup: Lookup): ForeignKey {
  const [{ table, name, targetSchema, target }] = parts;
  const rule = lookup.rules.get(table)?.find((row) => row.name === name);
  return {
    name,
    columns: parts.map(({ column }) => column),
    target: { schema: targetSchema, name: target, columns: parts.map(({ targetColumn }) => targetColumn) },
    onDelete: (rule?.onDelete ?? "RESTRICT") as ReferentialAction,
    onUpdate: (rule?.onUpdate ?? "RESTRICT") as ReferentialAction,
    actionsHidden: !rule || undefined,
  };
}

/** MariaDB stores `json` as `longtext` with a check of its own. */
function recogniseJson(table: Table): void {
  for (const column of table.columns.filter(({ type }) => type === "longtext")) {
    const validates = ({ expression }: Check): boolean => expression === `json_valid(${quote(column.name)})`;
    if (!table.checks.some(validates)) continue;
    Object.assign(column, { type: "json", charset: undefined, collation: undefined });
    table.checks = table.checks.filter((check) => !validates(check));
  }
}
