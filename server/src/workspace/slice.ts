/**
 * Gives a test of whether the slice is over, to be asked before each piece of work. A slice first passes all that is
 * done already. In a very large project that alone outlasts it, so it then works for twice as long as that took.
 */
export function startSlice(usualMs: number, now = (): number => performance.now()): () => boolean {
  const start = now();
  let end: number | undefined;
  return () => {
    const time = now();
    end ??= start + Math.max(usualMs, 3 * (time - start));
    return time > end;
  };
}
