/** Compares two states of the mapped tables. Both come from one plan, so a constraint that stays is the same object. */
import type { ColumnChange, Parts, Stated, TableChange, Transition } from "../db/alter";
import { qualifiedKey } from "../model/names";
import { addedColumns, alteredColumns, differsIn, isRetyped, mentions, typeFields } from "../db/alter-changes";
import type { Dialect } from "../db/dialect";
import type { LiveDatabase } from "../diff/live";
import type { Step } from "../model/migration";
import type { Column, Key, Table } from "../model/schema";
import type { ColumnFate } from "./columns";
import { lossOf } from "./losses";
import { needsValue, obstaclesTo } from "./obstacles";

/** A mapped table before and after. */
export interface Passage {
  before?: Stated;
  after?: Stated;
  columns: ColumnFate[];
}

export interface Leg {
  changed: TableChange[];
  created: Stated[];
  /** `views` are those that exist meanwhile, or are about to. */
  steps(views: Table[], keepsForeignKeysOn?: boolean): Step[];
  /** What can stop it. */
  cautions: string[];
}

const columnFields = [
  ...typeFields,
  ...(["nullable", "default", "onUpdate", "generation", "computed", "charset", "collation", "comment"] as const),
];

function tableChange(before: Stated, after: Stated, fates: ColumnFate[], { alter }: Dialect): TableChange {
  const named = (table: Table, name: string): Column | undefined => table.columns.find((it) => it.name === name);
  const names = new Set([...before.columns, ...after.columns].map(({ name }) => name));
  const pairs = [...names].map((name): ColumnChange => ({ before: named(before, name), after: named(after, name) }));
  const retyped = pairs.filter(isRetyped).map((pair) => pair.after!.name);
  const columns = pairs.flatMap((pair): ColumnChange[] => {
    if (!pair.before || !pair.after) return [pair];
    if (alter.mustRecreate(pair.before, pair.after, retyped)) return [{ ...pair, recreated: true }];
    return differsIn(pair.before, pair.after, columnFields)
      ? [{ ...pair, renamedValue: valueRenameIn(pair, fates) }]
      : [];
  });
  const recreated = columns.filter((it) => it.recreated).map((it) => it.after!.name);
  const goesAlong = (part: Partial<Key> & { expression?: string; where?: string }): boolean =>
    !!part.columns?.some((name) => recreated.includes(name)) || mentions(part.expression ?? part.where, recreated);
  const only = (one: Table, other: Table): Parts => {
    const own = <Part extends object>(list: (table: Table) => Part[]): Part[] =>
      list(one).filter((part) => !list(other).includes(part) || goesAlong(part));
    return {
      primaryKeys: own(({ primaryKey }) => (primaryKey ? [primaryKey] : [])),
      uniques: own(({ uniques }) => uniques),
      indexes: own(({ indexes }) => indexes),
      foreignKeys: own(({ foreignKeys }) => foreignKeys),
      checks: own(({ checks }) => checks),
      exclusions: own(({ exclusions }) => exclusions),
    };
  };
  return { before, after, columns, dropped: only(before, after), added: only(after, before) };
}

/** In whichever direction the change goes. */
function valueRenameIn({ before, after }: ColumnChange, fates: ColumnFate[]): ColumnChange["renamedValue"] {
  const rename = fates.find(({ live }) => live?.name === before?.name)?.renamedValue;
  const [was, is] = [before?.enum?.values ?? [], after?.enum?.values ?? []];
  const directions = rename ? [rename, { from: rename.to, to: rename.from }] : [];
  return directions.find(({ from, to }) => was.includes(from) && !was.includes(to) && is.includes(to));
}

function isIdle({ before, after, columns, dropped, added }: TableChange): boolean {
  const parts = [dropped, added].flatMap((each) => Object.values(each).flat());
  return columns.length + parts.length === 0 && before.comment === after.comment;
}

/** Gives a table the text that it has once `live` has been changed into it. */
export function worded(live: Stated | undefined, table: Stated | undefined, dialect: Dialect): Stated | undefined {
  if (!table || !dialect.alter.reword) return table;
  const change = tableChange(live ?? table, table, [], dialect);
  if (live && isIdle(change)) return table;
  return { ...table, wording: dialect.alter.reword({ ...change, before: live }) };
}

/** `remarks` are further sentences on a table. */
export function legOf(passages: Passage[], database: LiveDatabase, remarks?: (table: Table) => string[]): Leg {
  const { dialect, schema } = database;
  const mapped = new Set(
    passages.flatMap(({ before, after }) => [before, after].flatMap((it) => (it ? qualifiedKey(it) : []))),
  );
  const rest = schema.tables.filter((table) => table.kind === "table" && !mapped.has(qualifiedKey(table)));
  const created = passages.flatMap(({ before, after }) => (after && !before ? [after] : []));
  const removed = passages.flatMap(({ before, after }) => (before && !after ? [before] : []));
  const changed = passages
    .flatMap(({ before, after, columns }) => (before && after ? [tableChange(before, after, columns, dialect)] : []))
    .filter((change) => !isIdle(change));
  const before = [...rest, ...passages.flatMap((it) => it.before ?? [])];
  const obstacles = obstaclesTo(changed, before, dialect);

  function notesOn(table: Table): Step[] {
    const change = changed.find(({ after }) => after === table);
    const sentences = [
      ...(removed.includes(table) ? [`Dropping \`${table.name}\` loses its rows.`] : []),
      ...(change?.columns.flatMap((column) => lossOf(table, column, dialect) ?? []) ?? []),
      ...(change ? cautionsOn(change) : []),
      ...(remarks?.(table) ?? []),
    ];
    return sentences.map((note) => ({ note }));
  }

  function steps(views: Table[], keepsForeignKeysOn?: boolean): Step[] {
    if (created.length + removed.length + changed.length === 0) return [];
    const transition: Transition = {
      live: schema,
      before: [...before, ...views],
      after: [...rest, ...passages.flatMap((it) => it.after ?? []), ...views],
      created,
      changed,
      removed,
      keepsForeignKeysOn,
      isMapped: (table) => mapped.has(qualifiedKey(table)),
      notesOn,
    };
    return dialect.alter.steps(transition, obstacles);
  }
  return { changed, created, steps, cautions: changed.flatMap(cautionsOn) };
}

/** No value is made up for a row: that is for the user to choose. */
function cautionsOn(change: TableChange): string[] {
  const table = change.after.name;
  return [
    ...addedColumns(change)
      .filter(needsValue)
      .map(
        ({ name }) =>
          `\`${table}.${name}\` is new, NOT NULL and without a default, so this stops if \`${table}\` has rows. Give it a default, or make it nullable until it is filled.`,
      ),
    ...alteredColumns(change)
      .filter(({ before, after }) => before.nullable && !after.nullable)
      .map(({ after }) => `\`${table}.${after.name}\` becomes NOT NULL, so this stops if a row holds NULL there.`),
  ];
}
