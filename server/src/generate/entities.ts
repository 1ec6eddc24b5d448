/** From a live schema to drafts of the entities that map it. */
import type { Dialect } from "../db/dialect";
import { liveDatabase, type LiveDatabase } from "../diff/live";
import type { DraftChoices, Drafts, EntityDraft, ExistingEntity, PlainKey, SkippedTable } from "../model/draft";
import { groupBy } from "../model/groups";
import type { ForeignKey, Schema, Table } from "../model/schema";
import { mapInSteps, type Steps } from "../model/steps";
import { addAssociations } from "./associations";
import { draftColumns } from "./columns";
import { addEnums } from "./enums";
import { identityOf, uniqueColumnSets, type Reference } from "./keys";
import { findLinks, type Link } from "./links";
import { nameClasses, propertyScope, typeScope } from "./names";
import { hasTargetsType, idOf, noRelation, referencesOf } from "./references";
import { nameRelations, type EntityOf } from "./relations";
import { labelOf, leftOutByDefault, selectTables } from "./selection";

type Started = ReturnType<EntityOf>;

/** Throws a readable error for a choice that cannot be met. A table that cannot be mapped is skipped. */
export function* draftSteps(schema: Schema, dialect: Dialect, choices: DraftChoices = {}): Steps<Drafts> {
  const database = liveDatabase(schema, dialect, "");
  const classNames = typeScope();
  const started = new Map<Table, Started>();
  for (const entity of choices.existing ?? []) {
    const table = database.table(entity.table.name, entity.table.schema);
    const className = classNames.claimSpelt(entity.className);
    if (table && !started.has(table)) started.set(table, startExisting(entity, className, table, database));
  }
  const existing = [...started.values()].map(({ draft }) => draft);
  const linked = new Set(choices.existingLinks?.map((ref) => database.table(ref.name, ref.schema)));
  const isNew = (table: Table): boolean => !started.has(table) && !linked.has(table);

  const selection = selectTables(schema, dialect, choices.tables);
  const chosen = selection.chosen.filter(isNew);
  const notes = leftOutNotes(selection.leftOut.filter(isNew), schema);
  const readable = new Set(chosen.filter((table) => whyUnreadable(table) === undefined));
  const reachable = new Set([...readable, ...started.keys()]);
  const outgoing = yield* mapInSteps(readable, (table) => referencesOf(table, reachable, database, notes));
  const references = [
    ...outgoing.flat(),
    ...existing.flatMap(({ table }) => referencesOf(table, readable, database, [])),
  ].filter(({ key, to }) => readable.has(to) || canBeReferredTo(started.get(to)!.draft, key, database));
  const links = findLinks(references).filter(({ table }) => readable.has(table));
  const linkTables = new Set(links.map(({ table }) => table));

  const mapped = new Set<Table>();
  const skipped: SkippedTable[] = [];
  for (const table of chosen.filter((table) => !linkTables.has(table))) {
    const reason = whyUnreadable(table) ?? whyUnidentified(table);
    if (reason === undefined) mapped.add(table);
    else skipped.push({ table: labelOf(table, schema), reason });
  }
  const relatable = references.filter((reference) => {
    if (![reference.from, reference.to].every((table) => mapped.has(table) || started.has(table))) return false;
    if (hasTargetsType(reference, database)) return true;
    notes.push(noRelation(reference, "its type differs from that of its target", database));
    return false;
  });

  const ownReferences = groupBy(relatable, ({ from }) => from);
  for (const [table, className] of nameClasses([...mapped], schema, classNames)) {
    started.set(table, startNew(className, table, ownReferences.get(table) ?? [], schema));
    yield;
  }
  const entities = [...mapped].map((table) => started.get(table)!.draft);
  addEnums(entities, schema, classNames);
  const relations = nameRelations(relatable, links, (table) => started.get(table)!);
  yield;
  const { associations, related } = addAssociations(relations, choices.associations ?? {}, database);
  for (const draft of entities)
    draft.plainKeys = draft.table.foreignKeys.flatMap((key) =>
      related.has(key) ? [] : plainKey(key, started, database),
    );
  // Named last, so that no other name depends on whether an ORM has a use for them.
  const linkNames = nameClasses([...linkTables], schema, classNames);
  const linkDrafts = links.map((link) => draftLink(link, linkNames.get(link.table)!, started, database));
  const bookkeeping = selection.leftOut.filter((table) => isNew(table) && leftOutByDefault(table) === "bookkeeping");
  return {
    dialect: dialect.id,
    live: schema,
    entities,
    existing,
    links: linkDrafts,
    bookkeeping,
    associations,
    skipped,
    notes,
  };
}

function draftLink(link: Link, className: string, started: Map<Table, Started>, database: LiveDatabase): EntityDraft {
  const references = [link.owner, link.inverse];
  const own = startNew(className, link.table, references, database.schema);
  const entityOf: EntityOf = (table) =>
    table === link.table ? own : { draft: started.get(table)!.draft, scope: propertyScope() };
  const oneWay = references.map((reference) => [idOf(reference, database), { keep: "one-way" }] as const);
  addAssociations(nameRelations(references, [], entityOf), Object.fromEntries(oneWay), database);
  if (own.draft.identity.length === 0) own.draft.identity = link.table.columns.map(({ name }) => name);
  return own.draft;
}

function emptyDraft(className: string, table: Table, schema: Schema): EntityDraft {
  const identity = identityOf(table)?.columns ?? [];
  return { className, table, label: labelOf(table, schema), identity, columns: [], relations: [], plainKeys: [] };
}

function startNew(className: string, table: Table, references: Reference[], schema: Schema): Started {
  const scope = propertyScope();
  const draft = emptyDraft(className, table, schema);
  draft.columns = draftColumns(table, references, scope);
  return { draft, scope };
}

function startExisting(existing: ExistingEntity, className: string, table: Table, database: LiveDatabase): Started {
  const columns = existing.columns.flatMap(({ name, property }) => {
    const column = database.column(table, name);
    return column ? [{ property, column }] : [];
  });
  const draft = { ...emptyDraft(className, table, database.schema), existing, columns };
  return { draft, scope: propertyScope(existing.members) };
}

/** A key names the properties that it refers to, and cannot name those of an embedded. A sole primary key needs no name. */
function canBeReferredTo({ table, columns }: EntityDraft, { target }: ForeignKey, database: LiveDatabase): boolean {
  const [key, second] = table.primaryKey?.columns ?? [];
  return target.columns.every((name) => {
    const referenced = database.column(table, name);
    const isSoleKey = referenced?.name === key && second === undefined && target.columns.length === 1;
    return isSoleKey || columns.some(({ column, property }) => column === referenced && !property.includes("."));
  });
}

function plainKey(key: ForeignKey, started: Map<Table, Started>, database: LiveDatabase): PlainKey {
  const table = database.table(key.target.name, key.target.schema);
  const target = table?.kind === "table" ? started.get(table)?.draft : undefined;
  const isWhole = target && key.target.columns.length === key.columns.length && canBeReferredTo(target, key, database);
  return { key, target: isWhole ? target.className : undefined };
}

function leftOutNotes(tables: Table[], schema: Schema): string[] {
  const bookkeeping = tables.filter((table) => leftOutByDefault(table) === "bookkeeping");
  const partitions = tables.flatMap(({ partitionOf }) => partitionOf ?? []);
  return [
    ...bookkeeping.map(
      (table) => `${labelOf(table, schema)} is left out as migration bookkeeping. Name it to include it.`,
    ),
    ...[...groupBy(partitions, (parent) => labelOf(parent, schema)).keys()].map(
      (parent) => `The partitions of ${parent} are left out. Name one to include it.`,
    ),
  ];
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
