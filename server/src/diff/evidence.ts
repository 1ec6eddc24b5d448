/** Whether a thing that the code wants may be one that the database has under another name. */
export type Evidence<Wanted, Actual> = (wanted: Wanted, actual: Actual, found: ReadonlyMap<Wanted, Actual>) => boolean;

/** A wrong guess moves data, so two are paired only where the same evidence gives neither of them another match. */
export function pairByEvidence<Wanted, Actual>(
  allWanted: Wanted[],
  allActual: Actual[],
  strongestFirst: Evidence<Wanted, Actual>[],
): Map<Wanted, Actual> {
  const found = new Map<Wanted, Actual>();
  for (const evidence of strongestFirst) {
    const taken = new Set(found.values());
    const free = allActual.filter((actual) => !taken.has(actual));
    const pairs = allWanted
      .filter((wanted) => !found.has(wanted))
      .flatMap((wanted) =>
        free.filter((actual) => evidence(wanted, actual, found)).map((actual) => ({ wanted, actual })),
      );
    for (const { wanted, actual } of pairs) {
      if (pairs.filter((it) => it.wanted === wanted || it.actual === actual).length === 1) found.set(wanted, actual);
    }
  }
  return found;
}
