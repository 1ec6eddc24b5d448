/** Of entities, except that `skipped` counts tables. An unsynchronized one is also in one of the first three. */
export type Counts = Record<(typeof outcomes)[number], number>;

const outcomes = ["created", "updated", "unchanged", "skipped", "unsynchronized"] as const;

export function summaryOf(counts: Counts): string {
  return outcomes.map((outcome) => `${counts[outcome]} ${outcome}`).join(", ");
}
