import fc from "fast-check";

/** Multiplies the cases of the tests that draw from `chance`, for a long search: `MORE_CASES=50 npx vitest run …`. */
export const moreCases = Number(process.env.MORE_CASES ?? 1);

/** Choices that are the same on every run. */
export function chance(seed: number) {
  let drawn: number[] = [];
  let batch = 0;
  function below(limit: number) {
    if (drawn.length === 0) drawn = fc.sample(fc.noBias(fc.nat()), { seed: seed * 10_000 + batch++, numRuns: 200 });
    return drawn.pop()! % Math.max(limit, 1);
  }
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)]! };
}

export type Chance = ReturnType<typeof chance>;

const fragments = [
  ..."(){}[]<>,.:;?!=@|&*#\\'\"`\n\0",
  ...["=>", "...", "${", "/*", "//", '""', "[]", "{}", "()", "() => {}", "null", "undefined", "0", "-1", "1n", "true"],
  ...["this", "super", "class", "extends", "await", "new", "static", "constructor", "__proto__", "toString", "😀"],
];

/** A text after a slip of the hand, and the offset at which it happened. Many of the results still parse. */
export function mangled(text: string, { below, pick }: Chance): { text: string; at: number } {
  const spansOf = (pattern) => [...text.matchAll(pattern)].map((found) => [found.index, found.index + found[0].length]);
  const spanOf = (pattern) => pick(spansOf(pattern)) ?? [0, 0];
  const textOf = (pattern) => text.slice(...spanOf(pattern));
  const replace = ([start, end], by) => ({ text: text.slice(0, start) + by + text.slice(end), at: start + by.length });
  const [word, line] = [/[\w$]+/g, /.+\n/g];
  const value = /"[^"\n]*"|\{[^{}]*\}|\[[^[\]]*\]|(?<=\()[^()]*(?=\))|(?<=: )[\w.]+|(?<==> )[\w.]+/g;
  const at = below(text.length);
  return pick([
    () => replace([at, text.length], ""),
    () => replace([at, at + 1 + below(30)], ""),
    () => replace([at, at], pick(fragments)),
    () => replace(spanOf(word), pick(fragments)),
    () => replace(spanOf(word), textOf(word)),
    () => replace(spanOf(/\b[A-Z]\w+/g), textOf(/\b[A-Z]\w+/g)),
    () => replace(spanOf(value), ""),
    () => replace(spanOf(value), pick(fragments)),
    () => replace(spanOf(value), textOf(value)),
    () => replace(spanOf(line), ""),
    () => replace(spanOf(/^/gm), textOf(line)),
  ])();
}
