/** A table's columns as properties. */
import type { ColumnDraft } from "../model/draft";
import type { Column, Table } from "../model/schema";
import { identityOf, type Reference } from "./keys";
import type { Scope } from "./names";
import { roleOf } from "./roles";
import { camelCase, sameWords, wordsOf, type Words } from "./words";

/** `references` are the table's own keys that can be relations. */
export function draftColumns(table: Table, references: Reference[], scope: Scope): ColumnDraft[] {
  const properties = nameColumns(table, references, scope);
  const identity = identityOf(table)?.columns ?? [];
  return [
    ...identity.flatMap((name) => table.columns.filter((column) => column.name === name)),
    ...table.columns.filter((column) => !identity.includes(column.name)),
  ].map((column) => ({ property: properties.get(column.name)!, column }));
}

/** SQLite lets a primary key hold nulls unless told otherwise, but no ORM can load such a row. */
export function isNullable(table: Table, column: Column): boolean {
  return column.nullable && !table.primaryKey?.columns.includes(column.name);
}

function nameColumns(table: Table, references: Reference[], scope: Scope): Map<string, string> {
  const wishes = table.columns.map((column) => ({ name: column.name, words: columnWords(column, references) }));
  // A column that is already spelt like a property keeps its name.
  const ranked = wishes.map(({ name, words }) => ({
    name,
    words,
    rank: name === camelCase(words) ? 0 : sameWords(wordsOf(name), words) ? 1 : 2,
  }));
  return new Map(ranked.sort((a, b) => a.rank - b.rank).map(({ name, words }) => [name, scope.claim(words)]));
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
