/** Of entities, except that `skipped` counts tables. An unsynchronized one is also in one of the first three. */
export type Counts = Record<(typeof outcomes)[number], number>;

const outcomes = ["created", "updated", "unchanged", "skipped", "unsynchronized"] as const;

export function summaryOf(counts: Counts, named: readonly (keyof Counts)[] = outcomes): string {
  return named.map((outcome) => `${counts[outcome]} ${outcome}`).join(", ");
}

/** Without what did not happen, for a place as narrow as a notification. */
export function briefSummaryOf(counts: Counts): string {
  return summaryOf(
    counts,
    outcomes.filter((outcome) => counts[outcome] > 0 || outcome === "created"),
  );
}
