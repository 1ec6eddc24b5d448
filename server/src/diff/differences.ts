/** The one differ. Findings, migrations and fixes all read what it gives. */
import type { Column, ImpliedColumn, ImpliedTable, Table } from "../model/schema";
import { ifKnown, isUnknown } from "../model/unknown";
import { columnAspects, fillsItself, isSkipped, sameComment, type TablePair } from "./columns";
import { constraintDifferences, type ConstraintScope } from "./constraints";
import type { ConstraintDifference, Difference, TableAspect } from "./difference";
import { compareQueries, scopeOf } from "./expressions";
import type { LiveDatabase } from "./live";
import { likelyRenames, type NamedColumn } from "./renames";

export type { Difference, DifferenceOf } from "./difference";

/**
 * `sharers` are the unit's tables that map the same live one; what they declare is not undeclared.
 * Of a table that the ORM leaves alone, only what is missing is given, since that breaks queries.
 */
export function diffTable(implied: ImpliedTable, database: LiveDatabase, sharers: ImpliedTable[] = []): Difference[] {
  const { name, schema } = implied;
  if (isUnknown(name) || isUnknown(schema)) return [];
  const live = database.table(name, schema);
  if (!live) {
    if (!database.lacksTable(name, schema)) return [];
    return [
      { kind: "table-missing", implied, name, schema, schemaMissing: lacksSchema(schema, database) || undefined },
    ];
  }
  if (live.unreadable !== undefined) return [];

  const pair = { implied, live, database };
  const others = sharers.filter((other) => other !== implied);
  const missing = implied.columns.filter(isSure).filter((column) => database.lacksColumn(live, column.name));
  const isWhole = [implied, ...others].every(listsAllColumns) && implied.kind === "table" && live.kind === "table";
  const unmapped = isWhole ? unmappedColumns([implied, ...others], live, database) : [];
  const renames = likelyRenames(missing, unmapped, pair);
  const differences = missing.map((column): Difference => {
    return { kind: "column-missing", implied, live, column, name: column.name, renamedFrom: renames.get(column) };
  });
  if (implied.managed !== undefined && implied.managed !== true) return differences;

  const aspects = tableAspects(pair);
  if (aspects.length > 0) differences.unshift({ kind: "table-differs", implied, live, aspects });
  if (aspects.includes("kind")) return differences;
  for (const actual of unmapped) {
    const required = !actual.nullable && !live.amendsInserts && !fillsItself(actual, live, database);
    const renamedTo = missing.find((column) => renames.get(column) === actual);
    differences.push({ kind: "column-unmapped", implied, live, actual, required, renamedTo });
  }
  const scope = scopeFor(pair, renames);
  if (implied.kind === "table") differences.push(...changedColumns(scope));
  for (const constraint of changedConstraints(scope, others))
    differences.push({ kind: "constraint-differs", implied, live, ...constraint });
  return differences;
}

export function liveTableOf({ name, schema }: ImpliedTable, database: LiveDatabase): Table | undefined {
  return isUnknown(name) || isUnknown(schema) ? undefined : database.table(name, schema);
}

function lacksSchema(name: string | undefined, { schema, dialect }: LiveDatabase): boolean {
  const fold = (each: string): string => dialect.foldName(each, "table", schema);
  return name !== undefined && schema.schemas?.every((each) => fold(each) !== fold(name)) === true;
}

function isSure(column: ImpliedColumn): column is NamedColumn {
  const property = column.origin?.property;
  return !isUnknown(column.name) && !property?.doubt && !property?.decorator.condition;
}

function listsAllColumns({ gaps = [], columns }: ImpliedTable): boolean {
  return gaps.length === 0 && columns.every(({ name }) => !isUnknown(name));
}

function unmappedColumns(tables: ImpliedTable[], live: Table, database: LiveDatabase): Column[] {
  const mapped = new Set(
    tables.flatMap(({ columns }) => columns.map(({ name }) => database.column(live, name as string))),
  );
  return live.columns.filter((column) => !mapped.has(column) && !isSkipped(column.name, tables[0]!));
}

function tableAspects({ implied, live, database }: TablePair): TableAspect[] {
  const { kind, materialized, definition, comment } = implied;
  if (kind !== live.kind || (!isUnknown(materialized) && !materialized !== !live.materialized)) return ["kind"];
  if (kind === "table") return isUnknown(comment) || sameComment(comment, live.comment) ? [] : ["comment"];
  if (typeof definition !== "string" || live.definition === undefined) return [];
  return compareQueries(definition, live.definition, database.dialect.equivalence) === "differs" ? ["definition"] : [];
}

export function scopeFor({ implied, live, database }: TablePair, renames: Map<NamedColumn, Column>): ConstraintScope {
  const renamed = new Map([...renames].map(([{ name }, actual]) => [name, actual]));
  const names = [...live.columns, ...implied.columns].flatMap(({ name }) => (isUnknown(name) ? [] : name));
  const pairs = [...renamed].map(([name, actual]): [string, string] => [name, actual.name]);
  return {
    implied,
    live,
    database,
    sql: scopeOf(database.dialect.equivalence, names, pairs),
    columnFor: (name) => database.column(live, name) ?? renamed.get(name),
  };
}

function changedColumns(scope: ConstraintScope): Difference[] {
  const { implied, live } = scope;
  const compared = new Set<Column>();
  return implied.columns.filter(isSure).flatMap((column): Difference[] => {
    const actual = scope.columnFor(column.name);
    // Of two properties with one column, the first defines it.
    if (!actual || compared.has(actual) || isSkipped(actual.name, implied)) return [];
    compared.add(actual);
    const aspects = columnAspects(column, actual, scope, scope.sql);
    return aspects.length > 0 ? [{ kind: "column-differs", implied, live, column, actual, aspects }] : [];
  });
}

function changedConstraints(scope: ConstraintScope, others: ImpliedTable[]): ConstraintDifference[] {
  const { implied, live, database } = scope;
  if (live.mayHideColumns) return [];
  const undeclaredByOthers = others.map((other) =>
    constraintDifferences(scopeFor({ implied: other, live, database }, new Map())).filter(({ wanted }) => !wanted),
  );
  const isWhole = [implied, ...others].every(listsAllColumns);
  return constraintDifferences(scope).filter(({ of, wanted, actual }) => {
    const either = (wanted ?? actual)!;
    const columns = "columns" in either && of !== "primary-key" ? (ifKnown(either.columns) ?? []) : [];
    if (columns.some((name) => isSkipped(name, implied))) return false;
    // What is out of sight may be part of the key.
    if (wanted) return of !== "primary-key" || listsAllColumns(implied);
    return isWhole && undeclaredByOthers.every((list) => list.some((each) => each.actual === actual));
  });
}
