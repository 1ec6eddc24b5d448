/** The columns behind the names in a FROM clause. */
import type { LiveDatabase } from "../diff/live";
import { isName, namedIn, type Node, type Source, sourcesIn } from "./scope";

export interface Relation {
  /** What the statement calls it. */
  name: string;
  columns: { name: string; type?: string }[];
}

export interface Names {
  /** What a word or a quoted name stands for. */
  of(node: Node): string;
  same(a: string, b: string): boolean;
  /** With quotes where it needs them. */
  written(name: string): string;
  relationOf(source: Source, named: Source[]): Relation;
}

const AFTER_SELECT_LIST = /^(FROM|WHERE|UNION|INTERSECT|EXCEPT)$/;

export function namesIn(text: string, live: LiveDatabase): Names {
  const { syntax, quote, foldName } = live.dialect;
  const same = (a: string, b: string): boolean =>
    foldName(a, "table", live.schema) === foldName(b, "table", live.schema);

  function of({ kind, start, end }: Node): string {
    if (kind !== "name") return syntax.bareName(text.slice(start, end));
    const closer = text[start] === "[" ? "]" : text[start]!;
    const isClosed = end - start > 1 && text[end - 1] === closer;
    return text.slice(start + 1, isClosed ? end - 1 : end).replaceAll(closer + closer, closer);
  }

  function written(name: string): string {
    const isPlain = /^[a-z_]\w*$/i.test(name) && syntax.bareName(name) === name;
    return isPlain && !syntax.reserved.has(name.toUpperCase()) ? name : quote(name);
  }

  function relationOf(source: Source, named: Source[]): Relation {
    const [table, schema] = source.path.map(of).reverse();
    const name = source.alias ? of(source.alias) : (table ?? "");
    const listed = source.columns?.filter(({ key }) => key !== ",").map((column) => ({ name: of(column) }));
    if (table === undefined) return { name, columns: listed ?? selectedBy(source.query ?? [], named) };
    const defined = schema === undefined ? named.find(({ alias }) => same(of(alias!), table)) : undefined;
    // Without itself, so that a recursive one comes to an end.
    const others = named.filter((other) => other !== defined);
    return { name, columns: (defined ? relationOf(defined, others) : live.table(table, schema))?.columns ?? [] };
  }

  function selectedBy(query: Node[], outer: Source[]): Relation["columns"] {
    const named = [...namedIn(query), ...outer];
    const rest = query.slice(query.findIndex(({ key }) => key === "SELECT") + 1);
    const length = rest.findIndex(({ key }) => AFTER_SELECT_LIST.test(key));
    const list = length < 0 ? rest : rest.slice(0, length);
    return list.flatMap((last, index) => {
      if ((list[index + 1]?.key ?? ",") !== ",") return [];
      if (last.key !== "*") return isName(last, syntax.reserved) ? [{ name: of(last) }] : [];
      const owner = list[index - 1]?.key === "." ? list[index - 2] : undefined;
      return sourcesIn(query, syntax.reserved)
        .map((source) => relationOf(source, named))
        .flatMap(({ name, columns }) => (!owner || same(name, of(owner)) ? columns : []));
    });
  }

  return { of, same, written, relationOf };
}
