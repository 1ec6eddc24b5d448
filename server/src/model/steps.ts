/** Long work that pauses wherever its caller may do something else. */
export type Steps<Result> = Generator<void, Result, void>;

const SLICE_MS = 50;

export function finish<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Awaits `pause` after each slice of the work. It may throw to end it. */
export async function pace<Result>(steps: Steps<Result>, pause: () => Promise<void>): Promise<Result> {
  let start = Date.now();
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (Date.now() - start < SLICE_MS) continue;
    await pause();
    start = Date.now();
  }
}

/** With a step for each item. */
export function* mapInSteps<Item, Result>(items: Iterable<Item>, change: (item: Item) => Result): Steps<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(change(item));
    yield;
  }
  return results;
}
