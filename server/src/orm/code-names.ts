/** Names for what is written into code. */

/** `HTTPLog` gives `httpLog`. */
export function lowerFirst(name: string): string {
  return name.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (start) => start.toLowerCase());
}

export function upperFirst(name: string): string {
  return name.replace(/^./u, (letter) => letter.toUpperCase());
}

/** The wanted name, or the first of `name2`, `name3` and so on that is free. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = `${wanted}${count}`;
  return name;
}
