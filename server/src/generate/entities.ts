/** From a live schema to drafts of the entities that map it. */
import type { Dialect } from "../db/dialect";
import type { Drafts, SkippedTable } from "../model/draft";
import type { Schema, Table } from "../model/schema";
import { startEntity, type EntityInProgress } from "./columns";
import { identityOf, referencesOf, uniqueColumnSets } from "./keys";
import { findLinks } from "./links";
import { nameClasses } from "./names";
import { addRelations } from "./relations";
import { selectTables, type FoldName } from "./selection";

/** Throws when one of `wanted` matches no table. A table that cannot be mapped is skipped. */
export function draftEntities(schema: Schema, dialect: Dialect, wanted?: string[]): Drafts {
  const fold: FoldName = (name, of) => dialect.foldName(name, of, schema);
  const { chosen, bookkeeping } = selectTables(schema.tables, wanted, fold);
  const notes = bookkeeping.map(({ name }) => `${name} is left out as migration bookkeeping. Name it to include it.`);

  const tablesByName = new Map(schema.tables.map((table) => [fold(table.name, "table"), table]));
  const readable = new Set(chosen.filter((table) => whyUnreadable(table) === undefined));
  const references = [...readable]
    .flatMap((table) => referencesOf(table, tablesByName, fold, notes))
    .filter(({ to }) => readable.has(to));
  const links = findLinks(references);
  const linkTables = new Set(links.map((link) => link.table));

  const mapped = new Set<Table>();
  const skipped: SkippedTable[] = [];
  for (const table of chosen.filter((table) => !linkTables.has(table))) {
    const reason = whyUnreadable(table) ?? whyUnidentified(table);
    if (reason === undefined) mapped.add(table);
    else skipped.push({ table: table.name, reason });
  }
  notes.push(...[...mapped].flatMap(borrowedKeyNote));

  const related = references.filter(({ from, to }) => mapped.has(from) && mapped.has(to));
  const started = new Map<Table, EntityInProgress>();
  for (const [table, className] of nameClasses([...mapped])) {
    const own = related.filter(({ from }) => from === table);
    started.set(table, startEntity(table, className, own));
  }
  const entityOf = (table: Table): EntityInProgress => started.get(table)!;
  addRelations(related, links, entityOf);
  return { dialect: dialect.id, entities: [...mapped].map((table) => entityOf(table).draft), skipped, notes };
}

function whyUnreadable(table: Table): string | undefined {
  if (table.unreadable !== undefined) return `the database cannot describe it: ${table.unreadable}`;
  const columns = new Set(table.columns.map((column) => column.name));
  if (columns.size === 0) return "it has no columns";
  const indexed = table.indexes.filter((index) => !index.hasExpressions).map((index) => index.columns);
  const missing = [...uniqueColumnSets(table), ...indexed].flat().find((name) => !columns.has(name));
  return missing === undefined ? undefined : `a key or index uses ${missing}, which is not among its columns`;
}

function whyUnidentified(table: Table): string | undefined {
  if (table.kind === "view" || identityOf(table)) return undefined;
  return "it has no primary key, and no unique key over required columns";
}

function borrowedKeyNote(table: Table): string[] {
  const identity = table.primaryKey ? undefined : identityOf(table);
  if (!identity) return [];
  return [`${table.name} has no primary key, so its unique key (${identity.columns.join(", ")}) serves as one.`];
}
