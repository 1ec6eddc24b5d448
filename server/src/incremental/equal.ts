/** Equality of plain data: primitives, arrays, maps, sets and objects, without cycles. Order counts in maps and sets. */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => deepEqual(item, b[index]));
  }
  if (a.constructor !== b.constructor) return false;
  if (a instanceof Map || a instanceof Set) return deepEqual([...a], [...(b as Iterable<unknown>)]);
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  let surplus = 0;
  for (const key in left) {
    if (!deepEqual(left[key], right[key])) return false;
    if (left[key] !== undefined) surplus--;
  }
  for (const key in right) if (right[key] !== undefined) surplus++;
  return surplus === 0;
}
