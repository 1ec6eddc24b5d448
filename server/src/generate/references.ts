/** Sorts foreign keys into those that can be relations and those that stay plain columns. */
import type { LiveDatabase } from "../diff/live";
import type { Table } from "../model/schema";
import { resolveKey, type Reference } from "./keys";
import { labelOf } from "./selection";

/** The table's keys to `targets`, in column order and without repeats. One that leads nowhere, as SQLite allows, gives a note. */
export function referencesOf(
  from: Table,
  targets: ReadonlySet<Table>,
  database: LiveDatabase,
  notes: string[],
): Reference[] {
  const { dialect, schema } = database;
  const references = new Map<string, Reference>();
  for (const key of from.foreignKeys) {
    const to = database.table(key.target.name, key.target.schema);
    const reference = resolveKey(key, from, to, (name, of) => dialect.foldName(name, of, schema));
    if (typeof reference === "string") notes.push(noRelation({ from, key }, reference, database));
    else if (targets.has(reference.to)) {
      const id = idOf(reference, database);
      if (!references.has(id)) references.set(id, reference);
    }
  }
  const position = ({ pairs }: Reference): number =>
    Math.max(...pairs.map(({ column }) => from.columns.indexOf(column)));
  return [...references.values()].sort((a, b) => position(a) - position(b));
}

/** Says where the key leads from and to, whatever it is called. */
export function idOf({ from, to, pairs }: Reference, { schema }: LiveDatabase): string {
  const sorted = pairs.toSorted((a, b) => (a.column.name < b.column.name ? -1 : 1));
  const columns = sorted.map(({ column }) => column.name).join(",");
  const referenced = sorted.map((pair) => pair.referenced.name).join(",");
  return `${labelOf(from, schema)}(${columns})>${labelOf(to, schema)}(${referenced})`;
}

/** An ORM gives a relation's column the type of its target, and would change a column that has another. */
export function hasTargetsType({ pairs }: Reference, { dialect: { equivalence } }: LiveDatabase): boolean {
  return pairs.every(({ column, referenced }) => {
    const [own, target] = [equivalence.shapeOf(column), equivalence.shapeOf(referenced)];
    return own.type === target.type || equivalence.standsFor(own, target);
  });
}

export function noRelation(
  { from, key }: Pick<Reference, "from" | "key">,
  reason: string,
  { schema }: LiveDatabase,
): string {
  return `The key from ${labelOf(from, schema)} (${key.columns.join(", ")}) is not a relation, because ${reason}.`;
}
