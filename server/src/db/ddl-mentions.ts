/** The names in a piece of SQL, found without parsing it. */
import type { Dialect } from "./dialect";

const NAME = /"((?:[^"]|"")*)"|`((?:[^`]|``)*)`|([\p{L}_][\p{L}\d_$]*)/u;

/** Comments and strings come first, since a quote in one would otherwise hide the names that follow it. */
function namesOutside(prose: RegExp): RegExp {
  return new RegExp(`${prose.source}|${NAME.source}`, "gsu");
}

const STANDARD = namesOutside(/--[^\n]*|\/\*.*?\*\/|'(?:[^']|'')*'/su);
const MYSQL = namesOutside(/(?:--(?!\S)|#)[^\n]*|\/\*(?!M?!).*?\*\/|'(?:[^'\\]|''|\\.)*'/su);

function nameOf(quoted?: string, backticked?: string, bare?: string): string | undefined {
  return quoted?.replaceAll('""', '"') ?? backticked?.replaceAll("``", "`") ?? bare;
}

/** Every word and quoted name in a piece of SQL, in lower case: all that it can refer to, and some more. */
export function namesIn(sql: string): Set<string> {
  const readings = /\\'|#|--\S|\/\*M?!/.test(sql) ? [STANDARD, MYSQL] : [STANDARD];
  const matches = readings.flatMap((pattern) => [...sql.matchAll(pattern)]);
  return new Set(matches.flatMap(([, quoted, ticked, bare]) => nameOf(quoted, ticked, bare)?.toLowerCase() ?? []));
}

/** Puts each value of `names` in the place of its key. */
export function withNames(sql: string, names: Map<string, string>, { quote, equivalence }: Dialect): string {
  const pattern = equivalence.hasMySqlStrings ? MYSQL : STANDARD;
  return sql.replace(pattern, (text, quoted?: string, ticked?: string, bare?: string, at: number = 0) => {
    const isFunctionOrType = /^\s*\(/.test(sql.slice(at + text.length)) || sql.slice(0, at).trimEnd().endsWith("::");
    if (bare !== undefined && isFunctionOrType) return text;
    const written = nameOf(quoted, ticked, bare);
    const found = [...names].find(([name]) => name === written || name.toLowerCase() === bare?.toLowerCase());
    return found ? quote(found[1]) : text;
  });
}
