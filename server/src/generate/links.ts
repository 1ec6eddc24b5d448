/** Finds the tables that do nothing but pair the rows of two others. */
import { groupBy } from "../model/groups";
import { sameSet } from "../model/names";
import type { Table } from "../model/schema";
import { columnNames, identityOf, uniqueColumnSets, type Reference } from "./keys";

export interface Link {
  table: Table;
  owner: Reference;
  inverse: Reference;
}

/** `references` are those among the chosen tables, so a link with one end left out is not found. */
export function findLinks(references: Reference[]): Link[] {
  const referenced = new Set(references.map((reference) => reference.to));
  return [...groupBy(references, ({ from }) => from)].flatMap(([table, [owner, inverse]]) => {
    if (!owner || !inverse || referenced.has(table)) return [];
    const link = { table, owner, inverse };
    return isPure(link) && identityOf(owner.to) && identityOf(inverse.to) ? [link] : [];
  });
}

/** Whether a many-to-many can say all that the table does. */
function isPure({ table, owner, inverse }: Link): boolean {
  const columns = table.columns.map((column) => column.name);
  const ends = [...columnNames(owner), ...columnNames(inverse)];
  return (
    table.foreignKeys.length === 2 &&
    table.checks.length + table.exclusions.length === 0 &&
    // No column serves both ends.
    ends.length === columns.length &&
    sameSet(columns, ends) &&
    uniqueColumnSets(table).every((unique) => sameSet(unique, columns))
  );
}
