/** SQLite alters little in place. For the rest a table is set aside, made anew and filled from its former self. */
import type { Column, Table } from "../../model/schema";
import type { Stated, TableChange } from "../alter";
import { alteredColumns, droppedColumns, mentions } from "../alter-changes";
import { ddl } from "./ddl";
import { foldName, quote } from "./names";

const { literal } = ddl;

const GUARD = quote("entity_lens_guard");

/** Outside a trigger SQL cannot raise an error, so each count goes into a column whose check says what is wrong. */
const conditions = {
  enforced: "foreign keys must be off, or a rebuild would delete the rows of children",
  unforeseen: "the table has a column, index or trigger that this migration does not know, and would lose",
  referred: "a table that this migration does not know refers to one that it rebuilds, and would lose rows",
  lost: "not every row was copied",
  broken: "rows refer to a row that does not exist",
};

export function requireNone(condition: keyof typeof conditions, count: string): string {
  return `INSERT INTO temp.${GUARD} (${condition}) ${count}`;
}

export function createGuard(without: keyof typeof conditions): string {
  const columns = Object.entries(conditions)
    .filter(([name]) => name !== without)
    .map(([name, message]) => `  ${name} CONSTRAINT ${quote(message)} CHECK (${name} = 0)`);
  return `CREATE TEMP TABLE IF NOT EXISTS ${GUARD} (\n${columns.join(",\n")}\n)`;
}

export const startGuard = [
  createGuard("referred"),
  requireNone("enforced", "SELECT foreign_keys FROM pragma_foreign_keys"),
];

/** Checks the references from and to the tables. */
export function endGuard(tables: Table[]): string[] {
  const names = tables.map(({ name }) => literal(name)).join(", ");
  const referring = `SELECT 1 FROM pragma_foreign_key_list(t.name) k WHERE k."table" COLLATE NOCASE IN (${names})`;
  const count = [
    "SELECT count(*)",
    `FROM (SELECT name FROM sqlite_master t WHERE type = 'table' AND (name IN (${names}) OR EXISTS (${referring})) LIMIT -1) t,`,
    `  pragma_foreign_key_check(t.name) c WHERE t.name IN (${names}) OR c.parent COLLATE NOCASE IN (${names})`,
  ];
  return [requireNone("broken", count.join("\n  ")), `DROP TABLE temp.${GUARD}`];
}

export function rebuild(change: TableChange, others: Stated[]): string[] {
  const { before, after } = change;
  const aside = `entity_lens_old_${before.name}`;
  const { columns, values } = copied(change);
  const rows = (name: string): string => `(SELECT count(*) FROM ${quote(name)})`;
  return [
    requireNone("unforeseen", unforeseen(before)),
    // In this mode a rename leaves the views, triggers and foreign keys that name the table as they are.
    "PRAGMA legacy_alter_table = ON",
    `ALTER TABLE ${quote(before.name)} RENAME TO ${quote(aside)}`,
    "PRAGMA legacy_alter_table = OFF",
    after.wording!.create!,
    ...(keepsCounter(change)
      ? [
          `INSERT INTO sqlite_sequence (name, seq) SELECT ${literal(after.name)}, seq FROM sqlite_sequence WHERE name = ${literal(aside)}`,
        ]
      : []),
    // OR ABORT overrides an ON CONFLICT clause, which would skip or replace rows.
    ...(columns.length > 0
      ? [
          `INSERT OR ABORT INTO ${quote(after.name)} (${columns.join(", ")})\n  SELECT ${values.join(", ")} FROM ${quote(aside)} AS old`,
        ]
      : []),
    requireNone("lost", `SELECT ${rows(aside)} - ${rows(after.name)}`),
    `DROP TABLE ${quote(aside)}`,
    ...after.wording!.attached.map(({ sql }) => sql),
    ...verifyReaders(change, others),
  ];
}

/** Whether the table has an AUTOINCREMENT column before and after, whose count must carry over. */
export function keepsCounter({ before, after }: TableChange): boolean {
  return [before, after].every(({ columns }) => columns.some(({ generation }) => generation === "increment"));
}

/** The columns that keep their values, and how to read each from the former table, which is called `old`. */
export function copied(change: TableChange): { columns: string[]; values: string[] } {
  const { before, after } = change;
  const kept = after.columns.filter(({ name, computed }) => !computed && before.columns.some((it) => it.name === name));
  const rowid = keepsRowids(change) ? ["rowid"] : [];
  return {
    columns: [...rowid, ...kept.map(({ name }) => quote(name))],
    values: [...rowid, ...kept.map((column) => valueOf(column, change))],
  };
}

/** With its table's name, since SQLite takes a quoted name that no column has for text. */
function valueOf({ name }: Column, change: TableChange): string {
  const value = `old.${quote(name)}`;
  const rename = alteredColumns(change).find(({ after }) => after.name === name)?.renamedValue;
  return rename ? `CASE ${value} WHEN ${literal(rename.from)} THEN ${literal(rename.to)} ELSE ${value} END` : value;
}

/** A full-text index may refer to rows by their rowid. An integer key is the rowid, and is copied as a column. */
function keepsRowids({ before, after }: TableChange): boolean {
  const [key, second] = after.primaryKey?.columns ?? [];
  const hasAlias = second === undefined && after.columns.some(({ name, type }) => name === key && type === "integer");
  const isCopied = hasAlias && before.columns.some(({ name }) => name === key);
  const isShadowed = [...before.columns, ...after.columns].some(({ name }) => foldName(name) === "rowid");
  return !before.withoutRowid && !isCopied && !isShadowed;
}

/** A migration also runs on databases other than the one that it was planned on. */
export function unforeseen({ name, columns, wording }: Stated): string {
  const outside = (known: { name: string }[]): string =>
    `name COLLATE NOCASE NOT IN (${known.map((it) => literal(it.name)).join(", ")})`;
  const attached = `tbl_name = ${literal(name)} COLLATE NOCASE AND type IN ('index', 'trigger') AND sql IS NOT NULL`;
  return [
    `SELECT (SELECT count(*) FROM pragma_table_xinfo(${literal(name)}) WHERE ${outside(columns)})`,
    `+ (SELECT count(*) FROM sqlite_master WHERE ${attached} AND ${outside(wording?.attached ?? [])})`,
  ].join("\n  ");
}

/** Renaming a column to itself makes SQLite read every view and trigger, and refuse one that needs a dropped column. */
export function verifyReaders(change: TableChange, tables: Stated[]): string[] {
  const names = droppedColumns(change).map(({ name }) => name);
  const texts = tables.flatMap(({ definition, wording }) => [
    definition,
    ...(wording?.attached ?? []).filter(({ kind }) => kind === "trigger").map(({ sql }) => sql),
  ]);
  if (!texts.some((text) => mentions(text, names))) return [];
  const column = quote(change.after.columns[0]!.name);
  return [`ALTER TABLE ${quote(change.after.name)} RENAME COLUMN ${column} TO ${column}`];
}
