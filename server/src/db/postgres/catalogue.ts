import { groupBy } from "../../model/groups";
import {
  type Deferrable,
  emptyTable,
  type ForeignKey,
  type Index,
  type Leniency,
  type ReferentialAction,
  type Schema,
  type Table,
} from "../../model/schema";
import type { Query } from "../network/driver";
import { buildTables } from "../rows";
import * as queries from "./catalogue-queries";
import type {
  ActionCode,
  ColumnRow,
  CommentRow,
  ConstraintRow,
  IndexRow,
  Place,
  RelationRow,
  ServerRow,
  TypeRow,
} from "./catalogue-queries";
import { buildColumn, buildDomain, type UserTypes, withReportedDefault } from "./columns";
import { foldName } from "./names";

const DESCENDING = 1;

const ACTIONS: Record<ActionCode, ReferentialAction> = {
  a: "NO ACTION",
  r: "RESTRICT",
  c: "CASCADE",
  n: "SET NULL",
  d: "SET DEFAULT",
};

/** A number is the id of a table, and a string the key of a place. */
interface Lookup {
  relations: Map<number, RelationRow>;
  columns: Map<number, ColumnRow[]>;
  constraints: Map<number, ConstraintRow[]>;
  indexes: Map<number, IndexRow[]>;
  comments: Map<string, string>;
  sequenceOwners: Set<string>;
  types: UserTypes;
}

export async function readCatalogue(query: Query): Promise<Schema> {
  const server = (await query<ServerRow>(queries.serverQuery))[0]!;
  const relations = await query<RelationRow>(queries.relationsQuery);
  const types = await query<TypeRow>(queries.typesQuery);
  const lookup: Lookup = {
    relations: new Map(relations.map((row) => [row.id, row])),
    columns: groupBy(await query<ColumnRow>(queries.columnsQuery), (row) => row.relation),
    constraints: groupBy(await query<ConstraintRow>(queries.constraintsQuery(server.version)), (row) => row.relation),
    indexes: groupBy(await query<IndexRow>(queries.indexesQuery(server.version)), (row) => row.relation),
    comments: new Map((await query<CommentRow>(queries.commentsQuery)).map((row) => [keyOf(row), row.comment])),
    sequenceOwners: new Set((await query<Place>(queries.sequenceOwnersQuery)).map(keyOf)),
    types: new Map(types.flatMap((row) => [row.id, row.arrayId].map((id) => [id, row]))),
  };
  const searchPath = searchPathOf(server);
  return {
    defaultSchema: server.currentSchema ?? searchPath[0] ?? "public",
    schemas: server.schemas,
    searchPath,
    tables: await buildTables(relations, (row) => buildTable(row, lookup)),
    enums: types
      .filter(({ kind }) => kind === "e")
      .map(({ schema, name, labels }) => ({ schema, name, values: labels })),
    domains: types.filter(({ kind }) => kind === "d").map(buildDomain),
    unmapped: server.unmapped ?? undefined,
    wordings: relations.flatMap(({ schema, name, settings }) =>
      settings?.length
        ? [{ schema, name, attached: settings.map((sql) => ({ kind: "setting" as const, name, sql })) }]
        : [],
    ),
  };
}

function keyOf({ relation, number }: Place): string {
  return `${relation}.${number}`;
}

/** Not `current_schemas()`, which leaves out those that this user may not use although the application may. */
function searchPathOf({ searchPath, user, schemas }: ServerRow): string[] {
  const names = [...searchPath.matchAll(/"((?:[^"]|"")*)"|[^\s,]+/g)].map(([bare, quoted]) =>
    foldName(quoted?.replaceAll('""', '"') ?? bare.replace(/[A-Z]/g, (letter) => letter.toLowerCase())),
  );
  return [...new Set(names.map((name) => (name === "$user" ? user : name)))].filter((name) => schemas.includes(name));
}

function buildTable(row: RelationRow, lookup: Lookup): Table {
  const table = emptyTable<never>(row.kind === "v" || row.kind === "m" ? "view" : "table", row.name);
  table.schema = row.schema;
  table.columns = (lookup.columns.get(row.id) ?? []).map((column) => {
    const key = keyOf(column);
    const built = buildColumn(column, lookup.types, lookup.sequenceOwners.has(key), lookup.comments.get(key));
    return withReportedDefault(built, column, row);
  });
  table.indexes = (lookup.indexes.get(row.id) ?? []).map((index) => buildIndex(index, lookup));
  table.comment = lookup.comments.get(keyOf({ relation: row.id, number: 0 }));
  table.definition = row.definition?.trim().replace(/;$/, "");
  table.materialized = row.kind === "m" || undefined;
  table.amendsInserts = row.amendsInserts || undefined;
  table.partitionBy = row.partitionBy ?? undefined;
  const parent = row.parent === null ? undefined : lookup.relations.get(row.parent);
  table.partitionOf = parent && { schema: parent.schema, name: parent.name, bound: row.bound ?? "" };
  for (const constraint of lookup.constraints.get(row.id) ?? []) addConstraint(table, constraint, lookup);
  return table;
}

function columnNames(relation: number, numbers: number[] | null, lookup: Lookup): string[] {
  const columns = lookup.columns.get(relation) ?? [];
  return (numbers ?? []).map((number) => columns.find((column) => column.number === number)?.name ?? "");
}

function deferrableOf({ deferrable, deferred }: ConstraintRow): Deferrable | undefined {
  if (!deferrable) return undefined;
  return deferred ? "INITIALLY DEFERRED" : "INITIALLY IMMEDIATE";
}

function leniencyOf({ enforced, validated }: ConstraintRow): Leniency | undefined {
  if (!enforced) return "NOT ENFORCED";
  return validated ? undefined : "NOT VALID";
}

/** Those that are set. A migration takes two constraints for one if they are deeply equal, and most have none of these. */
function rarerClauses(row: ConstraintRow, lookup: Lookup): Partial<ForeignKey> {
  const names = (numbers?: number[] | null): string[] | undefined =>
    numbers ? columnNames(row.relation, numbers, lookup) : undefined;
  const clauses = {
    include: names(row.indexColumns?.slice(row.columns?.length)),
    nullsNotDistinct: row.nullsNotDistinct,
    temporal: row.temporal,
    resetColumns: names(row.resetColumns),
    matchFull: row.matchFull,
    leniency: leniencyOf(row),
  };
  return Object.fromEntries(Object.entries(clauses).filter(([, value]) => value));
}

function addConstraint(table: Table, row: ConstraintRow, lookup: Lookup): void {
  const { name } = row;
  const deferrable = deferrableOf(row);
  const columns = columnNames(row.relation, row.columns, lookup);
  const expression = row.expression ?? "";
  const rest = rarerClauses(row, lookup);
  switch (row.kind) {
    case "p":
      table.primaryKey = { name, columns, deferrable, ...rest };
      break;
    case "u":
      table.uniques.push({ name, columns, deferrable, ...rest });
      break;
    case "c":
      table.checks.push({ name, expression, ...rest });
      break;
    case "x":
      table.exclusions.push({ name, deferrable, expression: expression.replace(/^EXCLUDE | DEFERRABLE[A-Z ]*$/g, "") });
      break;
    case "f": {
      const { schema, name: targetName = "" } = lookup.relations.get(row.target) ?? {};
      const target = { schema, name: targetName, columns: columnNames(row.target, row.targetColumns, lookup) };
      const [onDelete, onUpdate] = [ACTIONS[row.onDelete], ACTIONS[row.onUpdate]];
      table.foreignKeys.push({ name, columns, deferrable, target, onDelete, onUpdate, ...rest });
    }
  }
}

function buildIndex(row: IndexRow, lookup: Lookup): Index {
  const names = columnNames(row.relation, row.columns, lookup);
  const columns = names.slice(0, row.keyCount).map((name, position) => name || (row.parts?.[position] ?? ""));
  const descending = row.options.map((flags) => (flags & DESCENDING) !== 0);
  return {
    name: row.name,
    columns,
    hasExpressions: row.parts !== null || undefined,
    unique: row.unique,
    where: row.where ?? undefined,
    method: row.method === "btree" ? undefined : row.method,
    descending: descending.includes(true) ? descending : undefined,
    include: names.length > row.keyCount ? names.slice(row.keyCount) : undefined,
    nullsNotDistinct: row.nullsNotDistinct || undefined,
    invalid: !row.valid || undefined,
  };
}
