/** Whether two pieces of SQL say the same, where one of them may have been rewritten by the server. */
import type { Equivalence } from "../db/equivalence";
import { isNumeric, plainNumber, termsOf, type Term } from "./terms";

export type Likeness = "same" | "unsure" | "differs";

/** What no server rewrites. */
const PLAIN_SYMBOLS = new Set("= <> < <= > >= + - * / || and or is null".split(" "));
const COMPARISONS = new Set("= <> < <= > >=".split(" "));

export interface SqlScope {
  equivalence: Equivalence;
  /** The columns that the SQL may name, in lower case, each with the name that it has in the database. */
  columns: ReadonlyMap<string, string>;
}

/** `renames` lead from wanted names to live ones. */
export function scopeOf(equivalence: Equivalence, names: string[], renames: [string, string][] = []): SqlScope {
  const pairs = [...names.map((name) => [name, name] as const), ...renames];
  return { equivalence, columns: new Map(pairs.map(([from, to]) => [from.toLowerCase(), to.toLowerCase()])) };
}

export function compareSql(wanted: string, actual: string, scope: SqlScope): Likeness {
  if (wanted === actual) return "same";
  const [ours, theirs] = [comparable(wanted, scope), comparable(actual, scope)];
  if (textOf(ours) === textOf(theirs)) return "same";
  if (scope.equivalence.keepsSqlText) return "differs";
  if (scope.equivalence.hasMySqlLogic && ours.some(isLogical)) {
    const stays = (terms: Term[]): Term[] => terms.filter(({ kind, value }) => kind !== "number" || value !== "0");
    return mayBeRewriting(stays(ours), stays(theirs), scope) ? "unsure" : "differs";
  }
  if (isPlain(ours, scope) && isPlain(theirs, scope)) return "differs";
  return mayBeRewriting(ours, theirs, scope) ? "unsure" : "differs";
}

function mayBeRewriting(ours: Term[], theirs: Term[], scope: SqlScope): boolean {
  return String(columnsNamed(ours, scope)) === String(columnsNamed(theirs, scope)) && mayShareLiterals(ours, theirs);
}

function isLogical({ kind, value }: Term): boolean {
  return kind !== "text" && /^(and|or|xor|not|!|&|\|\|)$/.test(value);
}

/** Servers spell out all that a query leaves implicit, so only the values that it compares with are sure to stay. */
export function compareQueries(wanted: string, actual: string, equivalence: Equivalence): Likeness {
  const scope = scopeOf(equivalence, []);
  if (equivalence.keepsSqlText) return compareSql(wanted, actual, scope);
  const [ours, theirs] = [comparable(wanted, scope), comparable(actual, scope)];
  const compared = (terms: Term[]): Term[] =>
    terms.filter((term, at) => term.kind !== "name" && COMPARISONS.has(terms[at - 1]?.value ?? ""));
  if ([...ours, ...theirs].some(isRewritable)) return "unsure";
  const isLost = (term: Term): boolean => term.kind !== "symbol" && !hasLiteral(theirs, term);
  return compared(ours).some(isLost) ? "differs" : "unsure";
}

/** In lower case and sorted. */
export function columnsIn(sql: string, scope: SqlScope): string[] {
  return columnsNamed(comparable(sql, scope), scope);
}

/** The values of a check that says no more than `column IN (…)`. */
export function listedValues(sql: string, column: string, equivalence: Equivalence): string[] | undefined {
  const [subject, operator, ...list] = termsOf(sql, equivalence);
  if (subject?.value !== column.toLowerCase() || operator?.value !== "in") return undefined;
  const values = list.filter(({ kind, value }) => kind !== "symbol" || value !== ",");
  return values.every(({ kind }) => kind === "text" || kind === "number")
    ? values.map(({ value }) => value)
    : undefined;
}

/** PostgreSQL puts a negative or large number in quotes. */
function comparable(sql: string, { equivalence, columns }: SqlScope): Term[] {
  return termsOf(sql, equivalence).flatMap((term): Term | Term[] => {
    if (term.kind === "name") return { kind: "name", value: columns.get(term.value) ?? term.value };
    if (term.kind !== "text" || !isNumeric(term.value)) return term;
    const number: Term = { kind: "number", value: plainNumber(term.value.replace(/^-/, "")) };
    return term.value.startsWith("-") ? [{ kind: "symbol", value: "-" }, number] : number;
  });
}

function textOf(terms: Term[]): string {
  return terms.map(({ kind, value }) => (kind === "text" ? `'${value}` : value)).join("\0");
}

function columnsNamed(terms: Term[], { columns }: SqlScope): string[] {
  // A type's name before a literal or after AS is gone once the server has written the cast its own way.
  const isType = (at: number): boolean => terms[at + 1]?.kind === "text" || terms[at - 1]?.value === "as";
  const named = terms.filter(({ kind, value }, at) => kind === "name" && columns.has(value) && !isType(at));
  return [...new Set(named.map(({ value }) => value))].sort();
}

function isPlain(terms: Term[], { columns }: SqlScope): boolean {
  return terms.every((term, at) => {
    if (term.kind === "text" || term.kind === "number") return !isRewritable(term);
    const isNotNull = term.value === "not" && terms[at - 1]?.value === "is";
    return isNotNull || PLAIN_SYMBOLS.has(term.value) || columns.has(term.value);
  });
}

/** Dates, intervals, arrays and booleans come back in the server's own spelling, and casts hold numbers. */
function isRewritable({ kind, value }: Term): boolean {
  if (kind === "name") return /^(cast|convert|interval|escape|0x.*)$/.test(value);
  return kind === "text" && /[\d{\\]|^(t|f|y|n|true|false|yes|no|on|off|now|today|epoch|-?infinity)$/i.test(value);
}

function hasLiteral(terms: Term[], { value }: Term): boolean {
  return terms.some((other) => other.value === (other.kind === "name" ? value.toLowerCase() : value));
}

function mayShareLiterals(ours: Term[], theirs: Term[]): boolean {
  if ([...ours, ...theirs].some(isRewritable)) return true;
  const within = (terms: Term[], others: Term[]): boolean =>
    terms.every((term) => (term.kind !== "text" && term.kind !== "number") || hasLiteral(others, term));
  return within(ours, theirs) && within(theirs, ours);
}
