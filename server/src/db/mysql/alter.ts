/** No transaction undoes DDL here. So rows are looked at before anything changes, and each table changes in one statement. */
import type { Step } from "../../model/migration";
import type { Check, Column, ForeignKey, Index, Schema, Table } from "../../model/schema";
import type { Alter, Obstacle, TableChange, Transition } from "../alter";
import {
  addedColumns,
  type AlteredColumn,
  alteredColumns,
  droppedColumns,
  foreignKeyChanges,
  isRetyped,
  keysInTheWay,
  mentions,
  type OwnedKey,
  startsWith,
} from "../alter-changes";
import type { Ddl } from "../ddl";
import { clausesWith, words } from "../ddl-clauses";
import { keepsValues } from "./alter-conversions";
import { quote } from "./names";

const clauses = clausesWith(quote);
const { qualified } = clauses;

/** Without it the server cuts a value short, or makes 0 of a NULL, and only warns. A key of 0 would be counted anew. */
const strictMode = [
  "SET @entity_lens_mode = @@SESSION.sql_mode",
  "SET SESSION sql_mode = CONCAT_WS(',', NULLIF(@@SESSION.sql_mode, ''), 'STRICT_ALL_TABLES', 'NO_AUTO_VALUE_ON_ZERO')",
];
const formerMode = "SET SESSION sql_mode = @entity_lens_mode";

export function alterWith(ddl: Ddl, { checksHoldColumns }: { checksHoldColumns: boolean }): Alter {
  return {
    steps: (transition, obstacles) => steps(ddl, transition, obstacles),
    sessionFor: () => ({ transactional: false }),
    keepsValues,
    mustRecreate: (before, after) => isVirtual(before) !== isVirtual(after),
    charsetStatement: "SET NAMES utf8mb4",
    viewsHoldColumns: false,
    viewsFollowRenames: false,
    renameColumn: (table, { name }, to) => [renameColumn(table, name, to, checksHoldColumns ? table.checks : [])],
    renameTable: (table, name) => [`RENAME TABLE ${qualified(table)} TO ${qualified({ schema: table.schema, name })}`],
    dropView: (view) => `DROP VIEW ${qualified(view)}`,
    restoreView: (view, live) => ddl.createView({ ...view, definition: withoutDatabase(view.definition ?? "", live) }),
  };
}

/**
 * MySQL refuses to rename a column that a check names, unless the check goes in the same statement. On the way down
 * the checks already have the name that is wanted. One over several columns is left, as another may be renamed too.
 */
function renameColumn(table: Table, from: string, to: string, checks: Check[]): string {
  const names = [from, to];
  const others = table.columns.map(({ name }) => name).filter((name) => !names.includes(name));
  const own = checks.filter(
    ({ name, expression }) =>
      name && !names.includes(name) && mentions(expression, names) && !mentions(expression, others),
  );
  const reworded = (sql: string): string =>
    sql.replace(/'(?:[^'\\]|\\.)*'|`(?:[^`]|``)*`/gs, (found) => (found === quote(from) ? quote(to) : found));
  const actions = [
    ...own.map(({ name = "" }) => `DROP CONSTRAINT ${quote(name)}`),
    `RENAME COLUMN ${quote(from)} TO ${quote(to)}`,
    ...own.map((check) => `ADD ${clauses.check({ ...check, expression: reworded(check.expression) })}`),
  ];
  return `ALTER TABLE ${qualified(table)} ${actions.join(", ")}`;
}

function isVirtual({ computed }: Column): boolean {
  return computed?.stored === false;
}

/** The server writes its database's name into a view, and a migration also runs on others. */
function withoutDatabase(sql: string, { defaultSchema = "" }: Schema): string {
  return sql.replace(/'(?:[^'\\]|\\.)*'|\.?`(?:[^`]|``)*`\.?/gs, (found) =>
    found === `${quote(defaultSchema)}.` ? "" : found,
  );
}

function steps(ddl: Ddl, transition: Transition, obstacles: Obstacle[]): Step[] {
  const { created, changed, removed, notesOn, isMapped } = transition;
  const keys = foreignKeyChanges(transition);
  const blocking = keysInTheWay(transition, blocksKey);
  const own = blocking.filter(({ table }) => isMapped(table));
  const foreign = keysInTheWay(transition, retypes).filter(({ table }) => !isMapped(table));
  const guards = [...obstacles, ...foreign.map((key) => keyObstacle(ddl, key))].map((each) => guard(ddl, each));
  const altersColumns = changed.some((change) => alteredColumns(change).length > 0);
  return [
    ...foreign.map(({ table, key }) => ({
      note: `The script stops while \`${table.name}\`, which it may not change, has the foreign key \`${key.name}\` to a column that changes its type.`,
    })),
    ...guards,
    ...(altersColumns ? strictMode : []),
    ...[...keys.dropped, ...own].map(
      ({ table, key }) => `ALTER TABLE ${qualified(table)} DROP FOREIGN KEY ${quote(key.name ?? "")}`,
    ),
    ...created.flatMap((table) => [...notesOn(table), ...ddl.createTable(table)]),
    ...changed.flatMap((change) => [...notesOn(change.after), ...alterTable(ddl, change)]),
    ...removed.flatMap((table) => [...notesOn(table), `DROP TABLE ${qualified(table)}`]),
    ...[...own, ...keys.added].map(({ table, key }) => ddl.addForeignKey!(table, key)),
    ...(altersColumns ? [formerMode] : []),
  ];
}

/** Plain SQL cannot raise an error. This one fails with "Variable 'sql_mode' can't be set to the value of" and the text. */
function guard(ddl: Ddl, { query, meaning }: Obstacle): string {
  const message = ddl.literal(`Stopped because ${meaning.replaceAll(",", "").replaceAll("`", "")}`);
  return `SET SESSION sql_mode = IF(EXISTS (${query}), ${message}, @@SESSION.sql_mode)`;
}

function keyObstacle(ddl: Ddl, { table, key }: OwnedKey): Obstacle {
  const where = `TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ${ddl.literal(table.name)} AND CONSTRAINT_NAME = ${ddl.literal(key.name ?? "")}`;
  return {
    query: `SELECT 1 FROM information_schema.TABLE_CONSTRAINTS WHERE ${where}`,
    meaning: `the foreign key ${key.name} of ${table.name} is in the way`,
  };
}

function retypes(columns: string[], change: TableChange): boolean {
  return change.columns.some((it) => isRetyped(it) && columns.includes(it.after!.name));
}

/** A key needs an index on each of its sides at all times. */
function blocksKey(columns: string[], change: TableChange): boolean {
  const { primaryKeys, uniques, indexes } = change.dropped;
  const isRecounted = alteredColumns(change).some(
    ({ before, after }) => before.generation !== after.generation && columns.includes(after.name),
  );
  const losesIndex = [...primaryKeys, ...uniques, ...indexes].some((key) => startsWith(key.columns, columns));
  return losesIndex || isRecounted || retypes(columns, change);
}

function alterTable(ddl: Ddl, change: TableChange): string[] {
  const { before, after, dropped, added } = change;
  const altered = alteredColumns(change);
  const definition = (column: Column): string => ddl.columnDefinition(column, after);
  // MariaDB names a check that is written on a column after it, and drops it when the column is restated without it.
  const isOnColumn = (name: string | undefined, columns: Column[]): boolean => columns.some((it) => it.name === name);
  const restated = [...altered.map((it) => it.after), ...droppedColumns(change)];
  const ownCheck = (column: Column): string | undefined => {
    const check = after.checks.find((it) => it.name === column.name && !added.checks.includes(it));
    return check && clauses.check({ expression: check.expression });
  };
  const indexNames = [...dropped.uniques, ...dropped.indexes].map(({ name }) => name ?? "");
  const actions = [
    ...dropped.checks
      .filter(({ name }) => !isOnColumn(name, restated))
      .map(({ name = "" }) => `DROP CONSTRAINT ${quote(name)}`),
    ...[...new Set([...indexNames, ...leftoverIndexes(change)])].map((name) => `DROP INDEX ${quote(name)}`),
    ...dropped.primaryKeys.map(() => "DROP PRIMARY KEY"),
    ...droppedColumns(change).map(({ name }) => `DROP COLUMN ${quote(name)}`),
    ...altered.map((it) => words("MODIFY COLUMN", definition(it.after), ownCheck(it.after))),
    ...addedColumns(change).map((column) => `ADD COLUMN ${definition(column)}`),
    ...added.primaryKeys.map(({ columns }) => `ADD ${clauses.primaryKey({ columns })}`),
    ...added.uniques.map((key) => `ADD ${clauses.unique(key)}`),
    ...added.indexes.map((index) => `ADD ${indexDefinition(ddl, after, index)}`),
    ...added.checks.map((check) => `ADD ${clauses.check(check)}`),
    ...(before.comment === after.comment ? [] : [`COMMENT = ${ddl.literal(after.comment ?? "")}`]),
  ];
  const start = `ALTER TABLE ${qualified(after)}`;
  const statement = actions.length === 1 ? `${start} ${actions[0]}` : `${start}\n  ${actions.join(",\n  ")}`;
  return [...altered.flatMap((it) => prepareValues(ddl, before, it)), ...(actions.length > 0 ? [statement] : [])];
}

function prepareValues(ddl: Ddl, table: Table, { before, after, renamedValue }: AlteredColumn): string[] {
  const restate = (column: Column): string =>
    `ALTER TABLE ${qualified(table)} MODIFY COLUMN ${ddl.columnDefinition(column, table)}`;
  const name = quote(before.name);
  if (renamedValue) {
    const [from, to] = [ddl.literal(renamedValue.from), ddl.literal(renamedValue.to)];
    // Setting a column to itself keeps ON UPDATE from stamping the row.
    const unstamped = table.columns
      .filter(({ onUpdate }) => onUpdate)
      .map((it) => `, ${quote(it.name)} = ${quote(it.name)}`);
    return [
      restate({ ...before, enum: { values: [...before.enum!.values, renamedValue.to] } }),
      `UPDATE ${qualified(table)} SET ${name} = ${to}${unstamped.join("")} WHERE ${name} = ${from}`,
    ];
  }
  // Between an enum and a number the server goes by a value's place in the list, and by way of text it goes by the value.
  const isNumber = ({ type }: Column): boolean => /int$|^(decimal|float|double)$/.test(type) && type !== "point";
  const text: Column = { name: before.name, type: "varchar", length: 255, nullable: before.nullable };
  return (before.enum && isNumber(after)) || (isNumber(before) && after.enum) ? [restate(text)] : [];
}

/** The server makes an index for a foreign key that has none, names it after the key, and keeps it when the key goes. */
function leftoverIndexes({ before, after, dropped }: TableChange): string[] {
  const keyNames = [...before.foreignKeys, ...after.foreignKeys].map(({ name }) => name);
  const declared = [before.primaryKey, ...before.indexes.filter(({ name }) => !keyNames.includes(name))];
  const hasOwn = ({ name, columns }: ForeignKey): boolean =>
    before.indexes.some((index) => index.name === name && !index.unique) ||
    !declared.some((key) => key && startsWith(key.columns, columns));
  const stays = (key: ForeignKey): boolean =>
    after.foreignKeys.some((other) => other.name === key.name && startsWith(other.columns, key.columns));
  return dropped.foreignKeys.filter((key) => hasOwn(key) && !stays(key)).map(({ name = "" }) => name);
}

/** Also one that was read from the database, which may have more to it than an ORM can declare. */
function indexDefinition(ddl: Ddl, table: Table, index: Index): string {
  const statement = ddl.createIndex(table, { ...clauses.withWrittenParts(index, table), statement: undefined });
  const name = `INDEX ${quote(index.name)}`;
  return statement.replace("CREATE ", "").replace(`${name} ON ${qualified(table)}`, () => name);
}
