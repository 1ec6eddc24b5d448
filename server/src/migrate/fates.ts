/** From the differences to what each mapped table is to be: in full, and as far as that loses nothing. */
import type { Stated } from "../db/alter";
import { qualifiedKey } from "../model/names";
import { mentions } from "../db/alter-changes";
import { enumCheckOf, enumValuesOf, isSkipped } from "../diff/columns";
import type { Difference, DifferenceOf } from "../diff/difference";
import { diffTable } from "../diff/differences";
import { liveDatabase, type LiveDatabase } from "../diff/live";
import type { Check, Column, ForeignKey, ImpliedTable, Index, Key, Table } from "../model/schema";
import { unknownsIn } from "../model/unknowns-in";
import type { Migrations } from "../orm/migrations";
import { changedColumn, type ColumnFate, droppedColumn } from "./columns";
import { changesType } from "./losses";
import { type Offer, sharersOf } from "./renames";

export interface TableFate {
  live?: Stated;
  safe?: Stated;
  full?: Stated;
  columns: ColumnFate[];
  /** Why things that were written by hand are kept. What would lose values is in `columns`. */
  reasons: string[];
}

/** A table under the names that the database has, and the part of it that is known. */
export interface Mapping {
  implied: ImpliedTable;
  known: Table;
}

export interface FateInputs {
  database: LiveDatabase;
  others: ImpliedTable[];
  offer: Offer;
  isMadeName: Migrations["isMadeName"];
}

type Part = Key | Index | ForeignKey | Check;
type PartDifference = DifferenceOf<"constraint-differs">;

interface Draft extends Mapping {
  live?: Stated;
  columns: ColumnFate[];
  differences: Difference[];
}

const lists = {
  unique: "uniques",
  index: "indexes",
  "foreign-key": "foreignKeys",
  check: "checks",
  exclusion: "exclusions",
} as const;

export function fatesOf(mappings: Mapping[], inputs: FateInputs): TableFate[] {
  const { database } = inputs;
  const widened = new Map<Table, Table>();
  for (const mapping of mappings) {
    const live = database.table(mapping.known.name, mapping.known.schema);
    if (live?.kind === "table") widened.set(live, withMissingColumns(mapping, live, database));
  }
  // With every column in place the differ pairs no renames, which are settled by now.
  const tables = database.schema.tables.map((table) => widened.get(table) ?? table);
  const filled = liveDatabase({ ...database.schema, tables }, database.dialect, database.label);
  const drafts = mappings.map((mapping) => draftOf(mapping, filled, inputs));
  const byKey = new Map(drafts.map((draft) => [qualifiedKey(draft.known), draft]));
  return drafts.map((draft) => fateOf(draft, byKey, inputs));
}

function withMissingColumns({ implied, known }: Mapping, live: Table, database: LiveDatabase): Table {
  const names = diffTable(implied, database).flatMap((it) =>
    it.kind === "column-missing" && !isSkipped(it.name, implied) ? [it.name] : [],
  );
  const columns = [...new Set(names)].flatMap((name) => known.columns.find((it) => it.name === name) ?? []);
  // A key that is put back must not lose the rules that this user cannot see.
  const foreignKeys = live.foreignKeys.map((key) => {
    const { onDelete, onUpdate } = known.foreignKeys.find(({ name }) => name === key.name) ?? key;
    return key.actionsHidden ? { ...key, onDelete, onUpdate } : key;
  });
  return { ...live, columns: [...live.columns, ...columns], foreignKeys };
}

function draftOf(mapping: Mapping, filled: LiveDatabase, { database, others, offer }: FateInputs): Draft {
  const { implied, known } = mapping;
  const table = filled.table(known.name, known.schema);
  if (table?.kind !== "table") return { ...mapping, columns: [], differences: [] };
  const found = database.table(known.name, known.schema)!;
  const differences = diffTable(implied, filled, sharersOf(implied, others, filled));
  const enumChecks: (Check | undefined)[] = [];
  const columns = table.columns.map((column): ColumnFate => {
    if (!found.columns.includes(column)) return { safe: column, full: column };
    const difference = differences.find((it) => "actual" in it && it.actual === column);
    if (difference?.kind === "column-unmapped") return droppedColumn(table, column, filled.dialect);
    const wanted = known.columns.find(({ name }) => name === column.name);
    if (difference?.kind !== "column-differs" || !wanted) return { live: column, safe: column, full: column };
    const check = wanted.enum && enumCheckOf(column, table, filled);
    const live = check ? { ...column, enum: { values: enumValuesOf(column, table, filled)! } } : column;
    enumChecks.push(check);
    return changedColumn(table, live, withoutGuesses(wanted, difference), difference.aspects, filled.dialect, offer);
  });
  const checks = table.checks.filter((check) => !enumChecks.includes(check));
  return {
    ...mapping,
    columns,
    differences,
    live: { ...table, checks, columns: columns.flatMap((it) => it.live ?? []) },
  };
}

/** What the code leaves unknown stays as the database has it. */
function withoutGuesses(wanted: Column, { column, actual }: DifferenceOf<"column-differs">): Column {
  const unknown = Object.entries(column).filter(([field, value]) => field !== "origin" && unknownsIn(value).length > 0);
  return { ...wanted, ...Object.fromEntries(unknown.map(([field]) => [field, actual[field as keyof Column]])) };
}

function partsOf(table: Table, of: PartDifference["of"]): Part[] {
  return of === "primary-key" ? (table.primaryKey ? [table.primaryKey] : []) : table[lists[of]];
}

function setParts(table: Table, of: PartDifference["of"], parts: Part[]): void {
  Object.assign(table, of === "primary-key" ? { primaryKey: parts[0] } : { [lists[of]]: parts });
}

function uses(part: Part, names: string[]): boolean {
  if ("expression" in part) return mentions(part.expression, names);
  const { where, include = [], hasExpressions } = part as Index;
  const isNamed = (each: string): boolean => names.includes(each) || (!!hasExpressions && mentions(each, names));
  return [...part.columns, ...include].some(isNamed) || mentions(where, names);
}

function fateOf(draft: Draft, byKey: Map<string, Draft>, { database, isMadeName }: FateInputs): TableFate {
  const { live, known, columns } = draft;
  const namesOf = (fates: ColumnFate[]): string[] => fates.map(({ safe }) => safe.name);
  const heldIn = (table: Draft | undefined): string[] =>
    namesOf(
      (table?.columns ?? []).filter(({ safe, full }) => full && safe.type !== full.type && changesType(safe, full)),
    );
  /** It may be valid only for a type that is withheld. */
  const waits = (part: Part): boolean =>
    "target" in part
      ? uses(part, heldIn(draft)) || uses(part.target, heldIn(byKey.get(qualifiedKey(part.target))))
      : "expression" in part && uses(part, heldIn(draft));
  const canRefer = ({ target }: ForeignKey): boolean =>
    byKey.has(qualifiedKey(target)) || !database.lacksTable(target.name, target.schema);

  if (!live) {
    const full = { ...known, foreignKeys: known.foreignKeys.filter(canRefer) };
    return {
      full,
      safe: { ...full, foreignKeys: full.foreignKeys.filter((key) => !waits(key)) },
      columns,
      reasons: [],
    };
  }
  const reasons = columns.flatMap(({ reason }) => reason ?? []);
  const gone = namesOf(columns.filter(({ full }) => !full));
  const isCommented = draft.differences.some((it) => it.kind === "table-differs" && it.aspects.includes("comment"));
  const comment = isCommented ? known.comment : live.comment;
  const safe: Stated = { ...live, comment, terse: known.terse, columns: columns.map((it) => it.safe) };
  const full: Stated = { ...live, comment, terse: known.terse, columns: columns.flatMap((it) => it.full ?? []) };

  for (const of of ["primary-key", ...Object.keys(lists)] as PartDifference["of"][]) {
    const [inSafe, inFull] = [new Set(partsOf(live, of)), new Set(partsOf(live, of).filter((it) => !uses(it, gone)))];
    for (const difference of draft.differences) {
      if (difference.kind !== "constraint-differs" || difference.of !== of) continue;
      const { actual, wanted } = difference;
      const next = wanted && replacementFor(difference, draft, full);
      if ((wanted && !next) || (next && "target" in next && !canRefer(next))) continue;
      if (actual) inFull.delete(actual);
      if (next) inFull.add(next);
      if (next ? waits(next) : uses(actual!, gone)) continue;
      if (!next && of !== "primary-key" && !isMadeName(actual!, live)) {
        reasons.push(
          `Dropping ${describe(of, actual!)} of \`${live.name}\` loses what the ORM did not make and no entity declares.`,
        );
        continue;
      }
      if (actual) inSafe.delete(actual);
      if (next) inSafe.add(next);
    }
    setParts(safe, of, [...inSafe]);
    setParts(full, of, [...inFull]);
  }
  // A withheld column that was the key must let the new one count, and must not stop inserts that it did not stop.
  safe.columns = safe.columns.map((column) =>
    gone.includes(column.name) && column.generation && safe.primaryKey !== live.primaryKey
      ? { ...column, generation: undefined, nullable: true }
      : column,
  );
  return { live, safe, full, columns, reasons };
}

/** Undefined where too little is known of it. */
function replacementFor(
  { of, wanted, actual, aspects }: PartDifference,
  { known }: Draft,
  table: Table,
): Part | undefined {
  if (unknownsIn(wanted).length > 0) return undefined;
  const part = wanted as Part;
  if (actual && aspects.length === 1 && aspects[0] === "name") return { ...actual, name: part.name! };
  const isKnown = partsOf(known, of).some(({ name, origin }) => name === part.name && origin === part.origin);
  const hasColumns = "expression" in part || part.columns.every((name) => table.columns.some((it) => it.name === name));
  return isKnown && hasColumns ? part : undefined;
}

function describe(of: PartDifference["of"], part: Part): string {
  const kind = of === "unique" ? "unique constraint" : of.replace("-", " ");
  const content = "expression" in part ? part.expression : part.columns.join(", ");
  return `the ${kind} ${part.name === undefined ? `(${content})` : `\`${part.name}\``}`;
}
