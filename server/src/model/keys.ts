/**
 * Makes keys of two strings. Equal keys are the same string, which a map finds at once. A new one would be copied,
 * hashed and compared at each lookup.
 */
export function keysJoinedBy(separator: string): (first: string, second: string) => string {
  const joined = new Map<string, Map<string, string>>();
  return (first, second) => {
    let keys = joined.get(first);
    if (!keys) joined.set(first, (keys = new Map()));
    const known = keys.get(second);
    if (known !== undefined) return known;
    // Keys stay for ever, and a name that was cut from a file would keep the whole text of that version with it.
    const copy = structuredClone(second);
    const key = first + separator + copy;
    keys.set(copy, key);
    return key;
  };
}

export const joinedKey = keysJoinedBy("\0");

export function pairKey([first, second]: readonly [string, string]): string {
  return joinedKey(first, second);
}
