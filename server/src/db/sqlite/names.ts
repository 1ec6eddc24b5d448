export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** SQLite ignores the case of ASCII letters only: `É` and `é` are different names. */
export function foldName(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => foldName(name) === foldName(b[index] ?? ""));
}
