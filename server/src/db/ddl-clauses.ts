/** The parts of DDL that all databases spell alike. */
import type { Check, Column, ForeignKey, Index, Key, Table } from "../model/schema";
import type { QualifiedName } from "./ddl";

export interface Clauses {
  qualified(name: QualifiedName): string;
  columnList(columns: string[]): string;
  indexParts(index: Index): string;
  /** For an index that was read from the database, whose parts may be a mix of names and expressions. */
  withWrittenParts(index: Index, table: Table): Index;
  /** `CONSTRAINT name definition`, or the definition alone. */
  constraint(of: Pick<Check, "name" | "deferrable" | "leniency">, definition: string): string;
  primaryKey(key: Key): string;
  unique(key: Key): string;
  check(check: Check): string;
  exclusion(exclusion: Check): string;
  foreignKey(key: ForeignKey): string;
  tableWith(table: Table, definitions: string[]): string;
  addConstraint(table: Table, constraint: string): string;
}

export function clausesWith(quote: (name: string) => string): Clauses {
  const qualified: Clauses["qualified"] = ({ schema, name }) =>
    schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
  const columnList: Clauses["columnList"] = (columns) => `(${columns.map(quote).join(", ")})`;
  const constraint: Clauses["constraint"] = ({ name, deferrable, leniency }, definition) =>
    words(name && `CONSTRAINT ${quote(name)}`, definition, deferrable && `DEFERRABLE ${deferrable}`, leniency);
  const keyColumns = ({ columns, temporal, include }: Key): string =>
    words(
      `(${columns.map(quote).join(", ")}${temporal ? " WITHOUT OVERLAPS" : ""})`,
      include && `INCLUDE ${columnList(include)}`,
    );

  function references({ columns, target, temporal, matchFull, onDelete, resetColumns, onUpdate }: ForeignKey): string {
    const side = (names: string[]): string =>
      `(${names.map((name, at) => words(temporal && at === names.length - 1 && "PERIOD", quote(name))).join(", ")})`;
    return words(
      `FOREIGN KEY ${side(columns)} REFERENCES ${qualified(target)} ${side(target.columns)}`,
      matchFull && "MATCH FULL",
      `ON DELETE ${onDelete}`,
      resetColumns && columnList(resetColumns),
      `ON UPDATE ${onUpdate}`,
    );
  }

  return {
    qualified,
    columnList,
    constraint,
    indexParts({ columns, hasExpressions, prefixLengths, descending }) {
      const part = (name: string, place: number): string =>
        words(quote(name) + sizeOf({ length: prefixLengths?.[place] }), descending?.[place] && "DESC");
      return `(${(hasExpressions ? columns : columns.map(part)).join(", ")})`;
    },
    withWrittenParts(index, table) {
      const columns = index.columns.map((part, place) => {
        const isColumn = !index.hasExpressions || table.columns.some(({ name }) => name === part);
        const written = isColumn ? quote(part) + sizeOf({ length: index.prefixLengths?.[place] }) : `(${part})`;
        return words(written, index.descending?.[place] && "DESC");
      });
      return { ...index, columns, hasExpressions: true };
    },
    primaryKey: (key) => constraint(key, `PRIMARY KEY ${keyColumns(key)}`),
    unique: (key) => constraint(key, words("UNIQUE", key.nullsNotDistinct && "NULLS NOT DISTINCT", keyColumns(key))),
    check: (check) => constraint(check, `CHECK (${embedded(check.expression)})`),
    exclusion: (exclusion) => constraint(exclusion, `EXCLUDE ${embedded(exclusion.expression)}`),
    foreignKey: (key) => constraint(key, references(key)),
    tableWith: (table, definitions) => `CREATE TABLE ${qualified(table)} (\n  ${definitions.join(",\n  ")}\n)`,
    addConstraint: (table, definition) => `ALTER TABLE ${qualified(table)} ADD ${definition}`,
  };
}

/** Joins the parts that are there. */
export function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

export function standardLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** `(255)`, `(10,2)` or nothing. */
export function sizeOf({ length, precision, scale }: Pick<Column, "length" | "precision" | "scale">): string {
  if (length !== undefined) return `(${length})`;
  if (precision === undefined) return "";
  return scale === undefined ? `(${precision})` : `(${precision},${scale})`;
}

export function computedAs({ expression, stored }: NonNullable<Column["computed"]>): string {
  return `AS (${embedded(expression)}) ${stored ? "STORED" : "VIRTUAL"}`;
}

/** The user's own SQL, made safe to write more after: it may end in a semicolon or a line comment. */
export function embedded(sql: string): string {
  const text = sql.trim().replace(/\s*;$/, "");
  return /--.*$/.test(text) ? `${text}\n` : text;
}

/** An unmanaged index is known by name only, unless it comes with its statement. */
export function isDefined({ managed, statement }: Index<unknown>): boolean {
  return managed !== false || statement !== undefined;
}

export function definedIndexes(table: Table): Index[] {
  return table.indexes.filter(isDefined);
}
