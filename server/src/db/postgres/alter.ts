import { isDeepStrictEqual } from "node:util";
import type { Step } from "../../model/migration";
import type { Check, Column, Index, Key, Table } from "../../model/schema";
import type { Alter, Parts, Stated, TableChange, Transition } from "../alter";
import {
  addedColumns,
  alteredColumns,
  droppedColumns,
  foreignKeyChanges,
  isRetyped,
  keysInTheWay,
  mentions,
  type OwnedKey,
} from "../alter-changes";
import { clausesWith, embedded, words } from "../ddl-clauses";
import { alterColumn, commentOnColumn, declaredType, sequenceOf } from "./alter-columns";
import { keepsValues } from "./alter-conversions";
import { type EnumSteps, enumSteps } from "./alter-enums";
import { ddl } from "./ddl";
import { quote } from "./names";

const clauses = clausesWith(quote);
const { literal, qualified } = ddl;

export const alter: Alter = {
  steps,
  sessionFor: () => ({ transactional: true }),
  keepsValues,
  mustRecreate: (before, after, retyped) =>
    after.computed
      ? !isDeepStrictEqual(before.computed, after.computed) || mentions(after.computed.expression, retyped)
      : // DROP EXPRESSION is refused for a virtual column.
        before.computed?.stored === false,
  viewsHoldColumns: true,
  viewsFollowRenames: true,
  renameColumn: (table, column, to) => [
    `ALTER TABLE ${qualified(table)} RENAME COLUMN ${quote(column.name)} TO ${quote(to)}`,
    ...renameSequence(table, column, table.name, to),
  ],
  renameTable: (table, to) => [
    `ALTER TABLE ${qualified(table)} RENAME TO ${quote(to)}`,
    ...table.columns.flatMap((column) => renameSequence(table, column, to, column.name)),
  ],
  dropView: (view) => words("DROP", view.materialized && "MATERIALIZED", `VIEW ${qualified(view)}`),
  restoreView,
};

function steps(transition: Transition): Step[] {
  const { created, removed, notesOn } = transition;
  const enums = enumSteps(transition);
  const renames = transition.changed.map((change) => withoutRenames(withRestated(change, enums)));
  const changed = renames.map(({ rest }) => rest);
  const rest = { ...transition, changed };
  const keys = foreignKeyChanges(rest);
  // The key of a table that no entity maps stays, and the database refuses a change that it cannot follow.
  const blocking = keysInTheWay(rest, blocksKey).filter(({ table }) => transition.isMapped(table));
  const dropKey = ({ table, key }: OwnedKey): string => dropConstraint(table, key);
  return [
    ...keys.dropped.map(dropKey),
    ...renames.flatMap(({ statements }) => statements),
    ...blocking.map(dropKey),
    ...changed.flatMap(dropParts),
    ...enums.first,
    ...created.flatMap((table) => [...notesOn(table), ...ddl.createTable(table)]),
    ...changed.flatMap((change) => [...notesOn(change.after), ...changeColumns(change, enums), ...addParts(change)]),
    ...removed.flatMap((table) => [...notesOn(table), `DROP TABLE ${qualified(table)}`]),
    ...[...blocking, ...keys.added].map(({ table, key }) => ddl.addForeignKey!(table, key)),
    ...enums.last,
  ];
}

/** A key rests on a unique index of its target. It follows a new type only while both of its sides can be compared. */
function blocksKey(columns: string[], change: TableChange, side: "own" | "target"): boolean {
  const { primaryKeys, uniques, indexes } = change.dropped;
  const isSame = (key: Key): boolean =>
    key.columns.length === columns.length && key.columns.every((name) => columns.includes(name));
  if (side === "target" && [...primaryKeys, ...uniques, ...indexes.filter((it) => it.unique)].some(isSame)) return true;
  return alteredColumns(change).some(
    (it) => columns.includes(it.after.name) && isRetyped(it) && (it.before.type !== it.after.type || !!it.after.enum),
  );
}

/** A check or a predicate holds constants of the old enum type, and has to be read again for the new one. */
function withRestated(change: TableChange, enums: EnumSteps): TableChange {
  const names = alteredColumns(change)
    .filter((it) => it.before.enum && it.after.enum && isRetyped(it) && !enums.follows(it.before, it.after))
    .map(({ after }) => after.name);
  const { before, after, dropped, added } = change;
  const checks = before.checks.filter((it) => after.checks.includes(it) && mentions(it.expression, names));
  const indexes = before.indexes.filter((it) => after.indexes.includes(it) && mentions(it.where, names));
  const more = (parts: Parts): Parts => ({
    ...parts,
    checks: [...parts.checks, ...checks],
    indexes: [...parts.indexes, ...indexes],
  });
  return { ...change, dropped: more(dropped), added: more(added) };
}

/** A new name alone needs no new index, and leaves the foreign keys that rest on the old one in place. */
function withoutRenames(change: TableChange): { statements: string[]; rest: TableChange } {
  const [dropped, added] = [{ ...change.dropped }, { ...change.added }];
  const statements: string[] = [];
  const isTouched = droppedColumns(change).length > 0 || change.columns.some(isRetyped);
  const taken = new Set(Object.values(dropped).flatMap((parts: (Key | Check)[]) => parts.map(({ name }) => name)));
  for (const kind of ["primaryKeys", "uniques", "indexes", "foreignKeys", "checks", "exclusions"] as const) {
    if (isTouched && kind !== "primaryKeys" && kind !== "uniques") continue;
    for (const old of dropped[kind] as (Key | Check)[]) {
      const twin = (added[kind] as (Key | Check)[]).find(
        (it) => it.name !== undefined && !taken.has(it.name) && isDeepStrictEqual({ ...old, name: it.name }, it),
      );
      if (!twin || ("columns" in old && droppedColumns(change).some(({ name }) => old.columns.includes(name))))
        continue;
      statements.push(
        kind === "indexes"
          ? `ALTER INDEX ${qualified({ schema: change.before.schema, name: old.name! })} RENAME TO ${quote(twin.name!)}`
          : `ALTER TABLE ${qualified(change.before)} RENAME CONSTRAINT ${quote(old.name!)} TO ${quote(twin.name!)}`,
      );
      Object.assign(dropped, { [kind]: dropped[kind].filter((it) => it !== old) });
      Object.assign(added, { [kind]: added[kind].filter((it) => it !== twin) });
    }
  }
  return { statements, rest: { ...change, dropped, added } };
}

function dropConstraint(table: Table, { name }: Pick<Key, "name">): string {
  return `ALTER TABLE ${qualified(table)} DROP CONSTRAINT ${quote(name ?? `${table.name}_pkey`)}`;
}

function dropParts({ before, dropped }: TableChange): string[] {
  const { indexes, primaryKeys, uniques, checks, exclusions } = dropped;
  return [
    ...indexes.map(({ name }) => `DROP INDEX ${qualified({ schema: before.schema, name })}`),
    ...[...checks, ...exclusions, ...uniques, ...primaryKeys].map((part) => dropConstraint(before, part)),
  ];
}

function changeColumns(change: TableChange, enums: EnumSteps): string[] {
  const table = change.after;
  const start = `ALTER TABLE ${qualified(table)}`;
  const computedLast = (a: Column, b: Column): number => Number(!!a.computed) - Number(!!b.computed);
  const definition = (column: Column): string =>
    ddl.columnDefinition(
      column.domain
        ? { name: column.name, type: declaredType(column), nullable: column.nullable, default: column.default }
        : column,
      table,
    );
  return [
    ...droppedColumns(change)
      .sort((a, b) => computedLast(b, a))
      .map(({ name }) => `${start} DROP COLUMN ${quote(name)}`),
    ...alteredColumns(change).flatMap((it) => alterColumn(table, it, enums.follows(it.before, it.after))),
    ...addedColumns(change)
      .sort(computedLast)
      .flatMap((column) => [
        `${start} ADD COLUMN ${definition(column)}`,
        ...(column.comment ? [commentOnColumn(table, column)] : []),
      ]),
  ];
}

function addParts({ before, after, added }: TableChange): string[] {
  const constraints = [
    ...added.primaryKeys.map(clauses.primaryKey),
    ...added.uniques.map(clauses.unique),
    ...added.checks.map(clauses.check),
    ...added.exclusions.map(clauses.exclusion),
  ];
  const comment = `COMMENT ON TABLE ${qualified(after)} IS ${after.comment ? literal(after.comment) : "NULL"}`;
  return [
    ...constraints.map((constraint) => clauses.addConstraint(after, constraint)),
    ...added.indexes.map((index) => createIndex(after, index)),
    ...(before.comment === after.comment ? [] : [comment]),
  ];
}

/** Also one that was read from the database, which may have more to it than an ORM can declare. */
function createIndex(table: Table, index: Index): string {
  if (index.statement) return ddl.createIndex(table, index);
  return words(
    ddl.createIndex(table, { ...clauses.withWrittenParts(index, table), where: undefined }),
    index.nullsNotDistinct && "NULLS NOT DISTINCT",
    index.where && `WHERE ${embedded(index.where)}`,
  );
}

function renameSequence(table: Table, column: Column, tableName: string, columnName: string): string[] {
  const [from, to] = [sequenceOf(table, column.name), sequenceOf({ name: tableName }, columnName)];
  if (column.generation !== "increment" || from.name === to.name) return [];
  return [`ALTER SEQUENCE IF EXISTS ${qualified(from)} RENAME TO ${quote(to.name)}`];
}

function restoreView(view: Stated): string[] {
  const kind = words(view.materialized && "MATERIALIZED", "VIEW");
  return [
    ...ddl.createView({ ...view, indexes: [] }),
    ...view.indexes.map((index) => createIndex(view, index)),
    ...(view.comment ? [`COMMENT ON ${kind} ${qualified(view)} IS ${literal(view.comment)}`] : []),
    ...view.columns.filter(({ comment }) => comment).map((column) => commentOnColumn(view, column)),
    ...(view.wording?.attached ?? []).map(({ sql }) => sql),
  ];
}
