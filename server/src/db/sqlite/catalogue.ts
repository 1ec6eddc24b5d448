import { groupBy, type Group } from "../../model/groups";
import { emptyTable, type ForeignKey, type Index, type Schema, type Table } from "../../model/schema";
import { buildTables } from "../rows";
import type { Catalogue, ColumnRow, ForeignKeyPartRow, IndexPartRow, ObjectRow } from "./catalogue-queries";
import { buildColumn } from "./columns";
import { type KeyDefinition, parseIndex, parseTable, parseViewQuery } from "./definitions";
import { foldName, sameNames } from "./names";
import type { Attempt } from "./worker-client";

interface Lookup {
  /** By folded name, as foreign keys may spell it in any case. */
  columns: Map<string, Attempt<ColumnRow>>;
  indexSql: Map<string, string>;
  indexParts: Map<string, IndexPartRow[]>;
  foreignKeyParts: Map<string, ForeignKeyPartRow[]>;
}

export async function buildSchema(catalogue: Catalogue): Promise<Schema> {
  const lookup: Lookup = {
    columns: new Map(catalogue.columns.map((attempt) => [foldName(attempt.key), attempt])),
    indexSql: new Map(catalogue.objects.filter(({ type }) => type === "index").map(({ name, sql }) => [name, sql])),
    indexParts: groupBy(catalogue.indexParts, (row) => row.table),
    foreignKeyParts: groupBy(catalogue.foreignKeyParts, (row) => row.table),
  };
  // These are the private storage of full-text and R-tree tables.
  const shadowTables = new Set(catalogue.shadowTables.map(({ name }) => name));
  const objects = catalogue.objects.filter((row) => !isAttached(row) && !shadowTables.has(row.name));
  const inOrder = catalogue.objects.filter(isAttached).sort((a, b) => a.position - b.position);
  const attached = groupBy(inOrder, (row) => foldName(row.owner));
  return {
    tables: await buildTables(objects, (row) => (row.type === "view" ? buildView : buildTable)(row, lookup)),
    wordings: objects.map(({ name, sql }) => ({
      name,
      create: sql,
      attached: (attached.get(foldName(name)) ?? []).map((row) => ({ kind: row.type, name: row.name, sql: row.sql })),
    })),
  };
}

function isAttached(row: ObjectRow): row is ObjectRow & { type: "index" | "trigger" } {
  return row.type === "index" || row.type === "trigger";
}

function buildView({ name, sql }: ObjectRow, lookup: Lookup): Table {
  const { rows = [], error } = lookup.columns.get(foldName(name)) ?? {};
  const columns = rows.map((row) => buildColumn(row, undefined, false));
  return { ...emptyTable<never>("view", name), columns, definition: parseViewQuery(sql), unreadable: error };
}

function buildTable({ name, sql }: ObjectRow, lookup: Lookup): Table {
  const { rows = [], error } = lookup.columns.get(foldName(name)) ?? {};
  if (error !== undefined) return { ...emptyTable<never>("table", name), unreadable: error };
  const definition = parseTable(sql);
  const keyColumns = primaryKeyOf(rows);
  const indexes = [...groupBy(lookup.indexParts.get(name) ?? [], (row) => row.index).values()];
  const foreignKeys = [...groupBy(lookup.foreignKeyParts.get(name) ?? [], (row) => row.id).values()];
  // The one primary key that needs no index of its own is another name for the rowid.
  const keyIsRowid = keyColumns.length === 1 && !indexes.some(([first]) => first.origin === "pk");
  return {
    kind: "table",
    name,
    columns: rows
      .filter((row) => row.hidden !== 1)
      .map((row) => buildColumn(row, definition, keyIsRowid && row.pk > 0)),
    primaryKey: keyColumns.length > 0 ? { name: definition.primaryKey?.name, columns: keyColumns } : undefined,
    // From the text, since SQLite keeps one index for constraints that repeat each other or the primary key.
    uniques: definition.uniques.map((key) => ({ ...key, columns: key.columns.map((column) => spell(column, rows)) })),
    indexes: indexes.filter(([first]) => first.origin === "c").map((parts) => buildIndex(parts, lookup)),
    foreignKeys: foreignKeys.map((parts, index) => buildForeignKey(parts, definition.foreignKeys[index], lookup)),
    checks: definition.checks,
    exclusions: [],
    withoutRowid: definition.withoutRowid || undefined,
  };
}

function buildIndex(parts: Group<IndexPartRow>, lookup: Lookup): Index {
  const [{ index: name, unique }] = parts;
  const written = parseIndex(lookup.indexSql.get(name) ?? "");
  return {
    name,
    columns: parts.map((part, position) => part.column ?? written.parts[position] ?? ""),
    hasExpressions: parts.some((part) => part.column === null) || undefined,
    unique: unique === 1,
    where: written.where,
  };
}

function buildForeignKey(
  parts: Group<ForeignKeyPartRow>,
  written: KeyDefinition | undefined,
  lookup: Lookup,
): ForeignKey {
  const [first] = parts;
  const columns = parts.map((part) => part.from);
  const declared = written && sameNames(written.columns, columns) ? written : undefined;
  const { key: name = first.target, rows = [] } = lookup.columns.get(foldName(first.target)) ?? {};
  const targetColumns = first.to === null ? primaryKeyOf(rows) : parts.map((part) => spell(part.to ?? "", rows));
  return {
    name: declared?.name,
    deferrable: declared?.deferrable,
    columns,
    target: { name, columns: targetColumns },
    onDelete: first.on_delete,
    onUpdate: first.on_update,
  };
}

function primaryKeyOf(rows: ColumnRow[]): string[] {
  return rows
    .filter((row) => row.pk > 0)
    .sort((a, b) => a.pk - b.pk)
    .map((row) => row.name);
}

/** A column's name as its table declares it, so that callers can compare names exactly. */
function spell(written: string, rows: ColumnRow[]): string {
  if (rows.some((row) => row.name === written)) return written;
  const folded = foldName(written);
  return rows.find((row) => foldName(row.name) === folded)?.name ?? written;
}
