/**
 * Makes keys of two strings. Equal keys are the same string, which a map finds at once. A new one would be copied,
 * hashed and compared at each lookup.
 */
export function keysJoinedBy(separator: string): (first: string, second: string) => string {
  const joined = new Map<string, Map<string, string>>();
  return (first, second) => {
    let keys = joined.get(first);
    if (!keys) joined.set(first, (keys = new Map()));
    let key = keys.get(second);
    if (key === undefined) keys.set(second, (key = first + separator + second));
    return key;
  };
}

export const joinedKey = keysJoinedBy("\0");

export function pairKey([first, second]: readonly [string, string]): string {
  return joinedKey(first, second);
}
