/** An entity before it has relations: its columns, keys, indexes and checks. */
import type { EntityDraft } from "../model/draft";
import type { Column, Table } from "../model/schema";
import { identityOf, type Reference } from "./keys";
import { propertyScope, type Scope } from "./names";
import { roleOf } from "./roles";
import { camelCase, sameWords, wordsOf, type Words } from "./words";

export interface EntityInProgress {
  draft: EntityDraft;
  scope: Scope;
  propertyOf(column: string): string;
}

/** `references` are the table's own keys that will be relations. */
export function startEntity(table: Table, className: string, references: Reference[]): EntityInProgress {
  const scope = propertyScope();
  const properties = nameColumns(table, references, scope);
  const propertyOf = (column: string): string => {
    const property = properties.get(column);
    if (property === undefined) throw new Error(`${table.name} has no column ${column}.`);
    return property;
  };
  const identity = identityOf(table);
  const keyColumns = identity?.columns ?? [];
  const columns = [
    ...keyColumns.flatMap((name) => table.columns.filter((column) => column.name === name)),
    ...table.columns.filter((column) => !keyColumns.includes(column.name)),
  ];
  const draft: EntityDraft = {
    className,
    kind: table.kind,
    table: table.name,
    definition: table.definition,
    withoutRowid: table.withoutRowid,
    columns: columns.map((column) => ({
      property: propertyOf(column.name),
      column: { ...column, nullable: isNullable(table, column) },
    })),
    primaryKey: identity && { name: identity.name, properties: keyColumns.map(propertyOf) },
    uniques: table.uniques.map((key) => ({ name: key.name, properties: key.columns.map(propertyOf) })),
    indexes: table.indexes.map(({ name, columns, hasExpressions, unique, where }) => ({
      name,
      properties: hasExpressions ? undefined : columns.map(propertyOf),
      unique,
      where,
    })),
    checks: table.checks,
    relations: [],
  };
  return { draft, scope, propertyOf };
}

/** SQLite lets a primary key hold nulls unless told otherwise, but no ORM can load such a row. */
export function isNullable(table: Table, column: Column): boolean {
  return column.nullable && !table.primaryKey?.columns.includes(column.name);
}

function nameColumns(table: Table, references: Reference[], scope: Scope): Map<string, string> {
  const wishes = table.columns.map((column) => ({ name: column.name, words: columnWords(column, references) }));
  // A column that is already spelt like a property keeps its name.
  const rank = ({ name, words }: (typeof wishes)[number]): number =>
    name === camelCase(words) ? 0 : sameWords(wordsOf(name), words) ? 1 : 2;
  return new Map(wishes.sort((a, b) => rank(a) - rank(b)).map(({ name, words }) => [name, scope.claim(words)]));
}

/** A key column named for its role, such as `owner`, leaves that name to the relation and becomes `ownerId`. */
export function columnWords(column: Column, references: Reference[]): Words {
  const words = wordsOf(column.name);
  for (const reference of references) {
    const pair = reference.pairs.find((pair) => pair.column === column);
    if (!pair || !sameWords(roleOf(reference), words)) continue;
    const suffix = wordsOf(pair.referenced.name).at(-1);
    return [...words, suffix === undefined || suffix === words.at(-1) ? "key" : suffix];
  }
  return words;
}
