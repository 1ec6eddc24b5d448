const token = /'(?:[^']|'')*'|"((?:[^"]|"")*)"|`((?:[^`]|``)*)`|([\p{L}_][\p{L}\d_$]*)/gu;

/** Every word and quoted name in a piece of SQL, in lower case: all that it can refer to, and some more. */
export function namesIn(sql: string): Set<string> {
  const names = [...sql.matchAll(token)].flatMap(
    ([, quoted, backticked, bare]) => quoted?.replaceAll('""', '"') ?? backticked?.replaceAll("``", "`") ?? bare ?? [],
  );
  return new Set(names.map((name) => name.toLowerCase()));
}
