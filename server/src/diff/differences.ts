/** The one differ. Findings, migrations and fixes all read what it gives. */
import type { ImpliedColumn, ImpliedTable, Table } from "../model/schema";
import { isUnknown } from "../model/unknown";
import type { LiveDatabase } from "./live";

/** `name` is the missing element's, which is always known: nothing unknown makes a difference. */
export type Difference =
  | { kind: "table-missing"; implied: ImpliedTable; name: string; schema?: string }
  | { kind: "column-missing"; implied: ImpliedTable; live: Table; column: ImpliedColumn; name: string };

export type DifferenceOf<Kind extends Difference["kind"]> = Extract<Difference, { kind: Kind }>;

type Comparison = (implied: ImpliedTable, live: Table, database: LiveDatabase) => Difference[];

/** What is compared once a table has been found. */
const comparisons: Comparison[] = [missingColumns];

export function diffTable(implied: ImpliedTable, database: LiveDatabase): Difference[] {
  const { name, schema } = implied;
  if (isUnknown(name) || isUnknown(schema)) return [];
  const live = database.table(name, schema);
  if (!live) return database.lacksTable(name, schema) ? [{ kind: "table-missing", implied, name, schema }] : [];
  return live.unreadable === undefined ? comparisons.flatMap((compare) => compare(implied, live, database)) : [];
}

export function liveTableOf({ name, schema }: ImpliedTable, database: LiveDatabase): Table | undefined {
  return isUnknown(name) || isUnknown(schema) ? undefined : database.table(name, schema);
}

function missingColumns(implied: ImpliedTable, live: Table, database: LiveDatabase): Difference[] {
  return implied.columns.flatMap((column): Difference[] => {
    const { name } = column;
    if (isUnknown(name) || column.origin?.property?.doubt || !database.lacksColumn(live, name)) return [];
    return [{ kind: "column-missing", implied, live, column, name }];
  });
}
