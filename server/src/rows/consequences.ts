import type { LiveDatabase } from "../diff/live";
import type { ReferentialAction, Table } from "../model/schema";

/** What the database does to other rows when one of this table's is deleted, a sentence each. */
export function consequencesOfDeleting(live: LiveDatabase, table: Table): string[] {
  const referrers = (to: Table, ...actions: ReferentialAction[]): Table[] =>
    live.schema.tables.filter(
      ({ foreignKeys, partitionOf }) =>
        !partitionOf &&
        foreignKeys.some(
          ({ target, onDelete }) => actions.includes(onDelete) && live.table(target.name, target.schema) === to,
        ),
    );
  const emptied = new Set(referrers(table, "CASCADE"));
  for (const each of emptied) for (const further of referrers(each, "CASCADE")) emptied.add(further);
  const cleared = new Set([table, ...emptied].flatMap((each) => referrers(each, "SET NULL", "SET DEFAULT")));
  const names = (tables: Set<Table>): string => [...tables].map(({ name }) => name).join(", ");
  return [
    ...(emptied.size > 0 ? [`The database also deletes the rows that depend on it in ${names(emptied)}.`] : []),
    ...(cleared.size > 0 ? [`The database clears the references that are left in ${names(cleared)}.`] : []),
  ];
}
