import type { Box, Diagram, Link } from "../../diagram/diagram";
import { tableName } from "../../diagram/wording";
import type { LiveDatabase } from "../../diff/live";
import { groupBy } from "../../model/groups";
import { qualifiedKey } from "../../model/names";
import { ifKnown } from "../../model/unknown";
import type { TableRef } from "../../model/draft";
import type { Table } from "../../model/schema";
import type { RuleContext } from "../../rules/rule";
import { allTables } from "../ddl";
import { markDrift, sureDifferences } from "./drift";
import { boxColumn, plainLinks, referenceOf, sourcesOf } from "./tables";

/** A partition is drawn as the table that it is part of. */
export function tableId(live: LiveDatabase, { schema, name }: TableRef): string | undefined {
  const table = live.table(name, schema);
  return table && (table.partitionOf ? tableId(live, table.partitionOf) : qualifiedKey(table));
}

/** `contexts` are those of the units that are checked against it, by `id`. They give the code and the drift. */
export function diagramOfDatabase(live: LiveDatabase, contexts: Map<string, RuleContext>): Diagram {
  const tables = live.schema.tables.filter(({ partitionOf }) => !partitionOf);
  const units = [...contexts].filter(([, { unit }]) => unit.entityRefs().length > 0);
  const namesAllTables = units.length > 0 && units.every(([, context]) => knowsItsTables(context));
  const drawn = tables.map((table) => {
    const [box, links] = [boxOf(table, live), linksOf(table, live)];
    const isMapped = units.some(([unit, context]) => markMapping(table, box, links, unit, context));
    if (namesAllTables && !isMapped && !units.some(([, { unit }]) => unit.sync.isBookkeeping(table.name))) {
      box.drift = "only-in-database";
      box.notes.push("No entity maps it.");
    }
    return { box, links };
  });
  const links = drawn.flatMap((each) => each.links);
  const referred = groupBy(
    links.filter(({ kind }) => kind === "key"),
    ({ to }) => to,
  );
  const boxes = drawn.map(({ box }): Box =>
    box.kind === "link" && referred.has(box.id) ? { ...box, kind: "table" } : box,
  );
  return { title: live.label, boxes, links };
}

function knowsItsTables({ unit }: RuleContext): boolean {
  return allTables(unit).every(({ name }) => ifKnown(name) !== undefined);
}

function boxOf(table: Table, { schema, dialect }: LiveDatabase): Box {
  const { name, unreadable, partitionBy, columns, foreignKeys } = table;
  const ref = { schema: table.schema === schema.defaultSchema ? undefined : table.schema, name };
  const onlyPairs =
    foreignKeys.length === 2 && columns.every((column) => foreignKeys.some((key) => key.columns.includes(column.name)));
  return {
    id: qualifiedKey(table),
    kind: onlyPairs ? "link" : table.kind,
    name: tableName(ref),
    table: ref,
    columns: columns.map((column) => boxColumn(column, table, dialect.id)),
    incomplete: unreadable !== undefined || table.mayHideColumns,
    notes: [
      ...(unreadable === undefined ? [] : [`It cannot be read: ${unreadable}`]),
      ...(partitionBy === undefined ? [] : [`It is partitioned by ${partitionBy}.`]),
    ],
  };
}

function linksOf(table: Table, live: LiveDatabase): Link[] {
  const from = qualifiedKey(table);
  const keys = table.foreignKeys.flatMap((key): Link[] => {
    const target = live.table(key.target.name, key.target.schema);
    if (!target || target.partitionOf) return [];
    // SQLite keeps a key's names in the letter case that they were written in.
    const spelt = (of: Table, names: string[]): string[] => names.map((name) => live.column(of, name)?.name ?? name);
    const reference = referenceOf(table, spelt(table, key.columns), key);
    return [{ from, to: qualifiedKey(target), ...reference, referenced: spelt(target, key.target.columns) }];
  });
  return [
    ...keys,
    ...plainLinks(
      "reads",
      from,
      sourcesOf(table).map((source) => tableId(live, source)),
    ),
  ];
}

/** Whether the unit maps the table. */
function markMapping(table: Table, box: Box, links: Link[], unit: string, context: RuleContext): boolean {
  const mappings = context.mappingsOf(table);
  const mapping = mappings.find(({ origin }) => origin?.role === "entity") ?? mappings[0];
  const { database } = context;
  if (!mapping?.origin || !database) return false;
  const { entity, property } = mapping.origin;
  box.code = { unit, file: entity.nameAt.file, name: entity.name, property: property?.path };
  for (const { name, origin } of mapping.columns) {
    const actual = typeof name === "string" ? database.column(table, name) : undefined;
    const column = actual && box.columns.find((each) => each.name === actual.name);
    if (column) column.property = origin?.property?.path;
  }
  for (const difference of sureDifferences(context.unit.rootOf(entity), context))
    if ("live" in difference && difference.live === table)
      markDrift({ side: "database", dialect: database.dialect.id, boxes: [box], links }, difference);
  return true;
}
