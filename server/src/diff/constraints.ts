/** How a table's keys, indexes and checks differ from the live ones. */
import type { Check, Column, ForeignKey, Index, Key, ReferentialAction } from "../model/schema";
import { ifKnown, isUnknown, type Maybe, type Unknown } from "../model/unknown";
import { enumCheckOf, type TablePair } from "./columns";
import type { ConstraintAspect, ConstraintDifference } from "./difference";
import { impliedValueList, valueListOf } from "./enum-checks";
import { columnsIn, compareSql, type Likeness, type SqlScope } from "./expressions";
import { sameList, sameSet } from "../model/names";
import { pairUp, sameName, type Comparison, type Paired } from "./pairing";

export interface ConstraintScope extends TablePair {
  sql: SqlScope;
  /** The live column that a wanted name stands for, also where it was renamed. */
  columnFor(name: string): Column | undefined;
}

export function constraintDifferences(scope: ConstraintScope): ConstraintDifference[] {
  const { names = [], undeclared = [] } = scope.implied.leeway ?? {};
  return allDifferences(withUniqueIndexes(scope)).flatMap((difference): ConstraintDifference[] => {
    const { of, wanted, actual, aspects } = difference;
    if (!wanted) return undeclared.includes(of) ? [] : [difference];
    if (!actual || !names.includes(of)) return [difference];
    const others = aspects.filter((aspect) => aspect !== "name");
    return others.length > 0 ? [{ ...difference, aspects: others }] : [];
  });
}

/** Asks for a unique key as an index where that is how the database has it, and the ORM takes either. */
function withUniqueIndexes(scope: ConstraintScope): ConstraintScope {
  const { implied, live } = scope;
  if (!implied.leeway?.uniqueIndexes) return scope;
  const moved = implied.uniques.filter((key) => {
    const isIt = ({ columns }: Key): boolean => sameSet(liveNames(key.columns, scope), columns);
    return !key.deferrable && !live.uniques.some(isIt) && live.indexes.some((it) => it.unique && !it.where && isIt(it));
  });
  if (moved.length === 0) return scope;
  const uniques = implied.uniques.filter((key) => !moved.includes(key));
  const indexes = [...implied.indexes, ...moved.map((key) => ({ unique: true, ...key }) as Index<Unknown>)];
  return { ...scope, implied: { ...implied, uniques, indexes } };
}

function allDifferences(scope: ConstraintScope): ConstraintDifference[] {
  const { implied, live } = scope;
  const keys = keyComparison(scope);
  const checks = checkComparison(scope);
  const tagged = <Of, Pair>(of: Of, pairs: Pair[]): ({ of: Of } & Pair)[] => pairs.map((pair) => ({ of, ...pair }));
  const sole = <T>(key: T | undefined): T[] => (key ? [key] : []);
  // An index's own statement may make a constraint instead.
  const unclaimed = <T extends { name?: string }>(all: T[]): T[] =>
    all.filter((actual) => !implied.indexes.some((index) => index.statement && sameName(index, actual, scope)));
  const primary = { ...keys, isAkin: () => true };
  return [
    ...tagged("primary-key" as const, pairUp(sole(implied.primaryKey), sole(live.primaryKey), primary, scope)),
    ...tagged("unique" as const, pairUp(implied.uniques, unclaimed(live.uniques), keys, scope)),
    ...tagged("index" as const, indexPairs(scope)),
    ...tagged(
      "foreign-key" as const,
      pairUp(implied.foreignKeys, live.foreignKeys, foreignKeyComparison(scope), scope),
    ),
    ...tagged("check" as const, pairUp(implied.checks, unclaimed(declarableChecks(scope)), checks, scope)),
    ...tagged("exclusion" as const, pairUp(implied.exclusions, unclaimed(live.exclusions), checks, scope)),
  ];
}

function those(found: Partial<Record<ConstraintAspect, boolean>>): ConstraintAspect[] {
  return (Object.keys(found) as ConstraintAspect[]).filter((aspect) => found[aspect]);
}

function differs<T>(wanted: Maybe<T>, actual: T): boolean {
  return !isUnknown(wanted) && wanted !== actual;
}

function liveNames(columns: Maybe<string[]>, { columnFor }: ConstraintScope): string[] {
  return (ifKnown(columns) ?? []).map((name) => columnFor(name)?.name ?? name);
}

function keyComparison(scope: ConstraintScope): Comparison<Key<Unknown>, Key> {
  const isAkin = (wanted: Key<Unknown>, actual: Key): boolean =>
    sameSet(liveNames(wanted.columns, scope), actual.columns);
  return {
    isKnown: ({ columns }) => !isUnknown(columns),
    aspects: (wanted, actual) =>
      those({ columns: !isAkin(wanted, actual), deferrable: differs(wanted.deferrable, actual.deferrable) }),
    isAkin,
  };
}

function indexPairs(scope: ConstraintScope): Paired<Index<Unknown>, Index>[] {
  const { implied, live, database, sql } = scope;
  const { isIndexOfKey, chosenMethods } = database.dialect.equivalence;
  const isLeftAlone = ({ managed }: Index<Unknown>): boolean => managed !== undefined && managed !== true;
  const keys = [
    ...live.foreignKeys,
    ...implied.foreignKeys.map(({ name, columns }) => ({ name: ifKnown(name), columns: liveNames(columns, scope) })),
  ];
  const actuals = live.indexes.filter((actual) => {
    const namesake = implied.indexes.find((wanted) => sameName(wanted, actual, scope));
    if (namesake) return !isLeftAlone(namesake);
    // The index that a key brought along is the one that the ORM wants for the relation, under another name.
    const isWanted = implied.indexes.some(
      (wanted) =>
        /^(join|link)-column$/.test(wanted.origin?.role ?? "") &&
        wanted.unique === false &&
        sameList(liveNames(wanted.columns, scope), actual.columns) &&
        !live.indexes.some((other) => sameName(wanted, other, scope)),
    );
    return isWanted || !keys.some((key) => isIndexOfKey?.(actual, key));
  });
  const methodOf = ({ method }: Index): string | undefined =>
    !chosenMethods || chosenMethods.includes(method ?? "") ? method : undefined;
  const conditions = ({ where }: Index<Unknown>, actual: Index): Likeness => {
    if (isUnknown(where)) return "unsure";
    if (where !== undefined && actual.where !== undefined) return compareSql(where, actual.where, sql);
    return where === actual.where ? "same" : "differs";
  };
  const comparison: Comparison<Index<Unknown>, Index> = {
    isKnown: (wanted) => !isUnknown(wanted.columns) && !isLeftAlone(wanted),
    aspects: (wanted, actual) =>
      those({
        columns: !sameList(liveNames(wanted.columns, scope), actual.columns),
        unique: differs(wanted.unique, actual.unique),
        where: conditions(wanted, actual) === "differs",
        method: differs(wanted.method, methodOf(actual)),
      }),
    isSure: (wanted, actual) => conditions(wanted, actual) === "same",
    isAkin: (wanted, actual) => sameSet(liveNames(wanted.columns, scope), actual.columns),
  };
  const wanted = implied.indexes.filter((index) => !isLeftAlone(index) || isUnknown(index.name));
  return pairUp(wanted, actuals, comparison, scope);
}

function foreignKeyComparison(scope: ConstraintScope): Comparison<ForeignKey<Unknown>, ForeignKey> {
  const { database } = scope;
  const { dialect, schema } = database;
  const keys = keyComparison(scope);
  const foldColumn = (name: string): string => dialect.foldName(name, "column", schema);
  const place = (target: ForeignKey["target"]): unknown =>
    database.table(target.name, target.schema) ??
    dialect.foldName(`${target.schema ?? schema.defaultSchema}.${target.name}`, "table", schema);

  function targetDiffers({ columns, target }: ForeignKey<Unknown>, actual: ForeignKey): boolean {
    if (isUnknown(target)) return false;
    if (place(target) !== place(actual.target)) return true;
    const own = liveNames(columns, scope);
    const [ours, theirs] = [target.columns.map(foldColumn), actual.target.columns.map(foldColumn)];
    if (!sameSet(own, actual.columns)) return !sameSet(ours, theirs);
    return own.some((name, at) => ours[at] !== theirs[actual.columns.indexOf(name)]);
  }
  function actionDiffers(event: "onDelete" | "onUpdate", wanted: ForeignKey<Unknown>, actual: ForeignKey): boolean {
    const action = wanted[event];
    if (isUnknown(action) || actual.actionsHidden) return false;
    const { actionOf } = dialect.equivalence;
    return actionOf(action.toUpperCase() as ReferentialAction) !== actionOf(actual[event]);
  }
  return {
    ...keys,
    aspects: (wanted, actual) => [
      ...keys.aspects(wanted, actual),
      ...those({
        target: targetDiffers(wanted, actual),
        onDelete: actionDiffers("onDelete", wanted, actual),
        onUpdate: actionDiffers("onUpdate", wanted, actual),
      }),
    ],
  };
}

function checkComparison({ sql }: ConstraintScope): Comparison<Check<Unknown>, Check> {
  function likeness(wanted: Check<Unknown>, actual: Check): Likeness {
    const ours = impliedValueList(wanted, sql.equivalence);
    const theirs = ours && valueListOf(actual.expression, sql.equivalence);
    if (ours && theirs)
      return sql.columns.get(ours.column) === theirs.column && sameList(ours.values, theirs.values)
        ? "same"
        : "differs";
    return isUnknown(wanted.expression) ? "unsure" : compareSql(wanted.expression, actual.expression, sql);
  }
  return {
    isKnown: ({ expression }) => !isUnknown(expression),
    aspects: (wanted, actual) =>
      those({
        expression: likeness(wanted, actual) === "differs",
        deferrable: differs(wanted.deferrable, actual.deferrable),
      }),
    isSure: (wanted, actual) => likeness(wanted, actual) === "same",
    isAkin: (wanted, actual) =>
      sameList(columnsIn(ifKnown(wanted.expression) ?? "", sql), columnsIn(actual.expression, sql)),
  };
}

/** Without those that are part of a column's type. */
function declarableChecks(scope: ConstraintScope): Check[] {
  const { implied, live, database, columnFor } = scope;
  const enumChecks = implied.columns.map((column) => {
    const actual = column.enum && typeof column.name === "string" ? columnFor(column.name) : undefined;
    return actual && enumCheckOf(actual, live, database);
  });
  const isDeclared = (check: Check): boolean => implied.checks.some((wanted) => sameName(wanted, check, scope));
  return live.checks.filter((check) => !enumChecks.includes(check) || isDeclared(check));
}
