/** Pairs keys, indexes and checks by what they say first, and by name second. */
import type { Maybe } from "../model/unknown";
import type { TablePair } from "./columns";
import type { ConstraintAspect } from "./difference";

interface Named {
  name?: Maybe<string>;
}

export interface Comparison<Wanted, Actual> {
  /** Whether enough is known of it to say that the database lacks it. */
  isKnown(wanted: Wanted): boolean;
  /** All but the name. */
  aspects(wanted: Wanted, actual: Actual): ConstraintAspect[];
  /** Whether no aspect means that the two surely say the same. By default it does. */
  isSure?(wanted: Wanted, actual: Actual): boolean;
  /** Whether two that differ in name and content are still about the same thing. */
  isAkin(wanted: Wanted, actual: Actual): boolean;
}

export interface Paired<Wanted, Actual> {
  wanted?: Wanted;
  actual?: Actual;
  aspects: ConstraintAspect[];
}

export function sameName(wanted: Named, actual: { name?: string }, { database }: TablePair): boolean {
  const fold = (name: string): string => database.dialect.foldName(name, "column", database.schema);
  return typeof wanted.name === "string" && actual.name !== undefined && fold(wanted.name) === fold(actual.name);
}

/** Gives only those that differ, or that one side lacks. */
export function pairUp<Wanted extends Named, Actual extends { name?: string }>(
  allWanted: Wanted[],
  allActual: Actual[],
  { isKnown, aspects, isSure, isAkin }: Comparison<Wanted, Actual>,
  scope: TablePair,
): Paired<Wanted, Actual>[] {
  if (allWanted.length === 0 && allActual.length === 0) return [];
  const [lacking, spare] = [new Set(allWanted), new Set(allActual)];
  const agree = (wanted: Wanted, actual: Actual): boolean => isKnown(wanted) && aspects(wanted, actual).length === 0;
  const passes: ((wanted: Wanted, actual: Actual) => boolean)[] = [
    (wanted, actual) => sameName(wanted, actual, scope) && agree(wanted, actual),
    (wanted, actual) => agree(wanted, actual) && (isSure?.(wanted, actual) ?? true),
    (wanted, actual) => sameName(wanted, actual, scope),
    agree,
    (wanted, actual) => isKnown(wanted) && isAkin(wanted, actual),
  ];
  const pairs: Paired<Wanted, Actual>[] = [];
  for (const matches of passes) {
    for (const wanted of lacking) {
      const actual = [...spare].find((each) => matches(wanted, each));
      if (!actual) continue;
      lacking.delete(wanted);
      spare.delete(actual);
      const isRenamed = typeof wanted.name === "string" && !sameName(wanted, actual, scope);
      const found = [...(isRenamed ? ["name" as const] : []), ...(isKnown(wanted) ? aspects(wanted, actual) : [])];
      if (found.length > 0) pairs.push({ wanted, actual, aspects: found });
    }
  }
  const missing = [...lacking].filter(isKnown);
  // One that is unknown may be any of those that are left.
  const undeclared = missing.length < lacking.size ? [] : [...spare];
  return [
    ...pairs,
    ...missing.map((wanted) => ({ wanted, aspects: [] })),
    ...undeclared.map((actual) => ({ actual, aspects: [] })),
  ];
}
