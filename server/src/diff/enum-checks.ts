/** An ORM may keep a text column to an enum's values with a check of the table. What differs then is the values. */
import type { Equivalence } from "../db/equivalence";
import type { Check, ImpliedColumn, ImpliedTable, Table } from "../model/schema";
import { ifKnown, type Unknown } from "../model/unknown";
import type { Difference } from "./difference";
import type { LiveDatabase } from "./live";
import { termsOf } from "./terms";

export interface ValueList {
  /** In lower case. */
  column: string;
  values: string[];
}

/** For `size IN (…)`, also as PostgreSQL rewrites it, and for the items of an array. */
export function valueListOf(sql: string, equivalence: Equivalence): ValueList | undefined {
  const [subject, ...rest] = termsOf(sql, equivalence);
  const shape = rest.map(({ kind, value }) => (kind === "text" ? "'" : value)).join(" ");
  if (subject?.kind !== "name" || !/^(in|=|= any array|< @ array) '( , ')*$/.test(shape)) return undefined;
  return { column: subject.value, values: rest.filter(({ kind }) => kind === "text").map(({ value }) => value) };
}

/** One that the ORM makes for a column, rather than one that is declared. */
export function impliedValueList(
  { origin, expression }: Check<Unknown>,
  equivalence: Equivalence,
): ValueList | undefined {
  const isImplied = origin !== undefined && origin.role !== "constraint" && typeof expression === "string";
  return isImplied ? valueListOf(expression, equivalence) : undefined;
}

function listFor(name: unknown, lists: (ValueList | undefined)[]): string[] | undefined {
  return lists.find((list) => list?.column === String(name).toLowerCase())?.values;
}

/** The values of a column's enum, whether its type or a check has them. */
export function impliedValues(
  column: ImpliedColumn,
  table: ImpliedTable,
  { dialect }: LiveDatabase,
): string[] | undefined {
  const lists = table.checks.map((check) => impliedValueList(check, dialect.equivalence));
  return ifKnown(column.enum)?.values ?? listFor(column.name, lists);
}

export function checkedValues(name: string, live: Table, { dialect }: LiveDatabase): string[] | undefined {
  return listFor(
    name,
    live.checks.map(({ expression }) => valueListOf(expression, dialect.equivalence)),
  );
}

/** Says of the column what the differ says of such a check. A migration has no use for that, since it changes the check. */
export function asColumnDifference(difference: Difference, database: LiveDatabase): Difference {
  if (difference.kind !== "constraint-differs" || difference.of !== "check" || !difference.wanted) return difference;
  const { implied, live, wanted, actual: check, aspects } = difference;
  const { equivalence } = database.dialect;
  const ours = impliedValueList(wanted, equivalence);
  const theirs = check && valueListOf(check.expression, equivalence);
  if (!ours || (check && (!theirs || !aspects.includes("expression")))) return difference;
  const column = implied.columns.find(({ name }) => ifKnown(name)?.toLowerCase() === ours.column);
  const actual = column && database.column(live, column.name as string);
  // Where the type differs too, that is the mistake.
  if (!column || !actual || actual.enum || equivalence.familyOf(actual.type) !== "text") return difference;
  return {
    kind: "column-differs",
    implied,
    live,
    column: { ...column, enum: { values: ours.values } },
    actual: { ...actual, enum: theirs && { values: theirs.values } },
    aspects: ["enumValues"],
  };
}
