import type { LiveDatabase } from "../diff/live";
import type { Table } from "../model/schema";
import type { SqlCompletion, SqlCompletions } from "../protocol";
import { type Names, namesIn, type Relation } from "./relations";
import { expectsTable, isName, nest, type Node, type Scope, scopeAt } from "./scope";
import { split } from "./statements";
import { type Token, tokenize } from "./tokens";

const MOST_ITEMS = 300;
/** A statement's FROM comes after the cursor, but not this far. */
const LOOK_AHEAD = 20_000;

const KEYWORDS =
  `SELECT,FROM,WHERE,JOIN,LEFT JOIN,ON,AND,OR,NOT,AS,IN,IS,NULL,LIKE,BETWEEN,EXISTS,DISTINCT,GROUP BY,HAVING,
  ORDER BY,ASC,DESC,LIMIT,OFFSET,UNION,ALL,CASE,WHEN,THEN,ELSE,END,WITH,INSERT INTO,VALUES,UPDATE,SET,DELETE FROM,
  CREATE,ALTER,DROP,TABLE,EXPLAIN,BEGIN,COMMIT,ROLLBACK`
    .split(/,\s*/)
    .map((label): SqlCompletion => ({ kind: "keyword", label, text: label }));

export function completeSql(whole: string, offset: number, live: LiveDatabase): SqlCompletions {
  const { syntax } = live.dialect;
  const text = whole.slice(0, offset + LOOK_AHEAD);
  const tokens = tokenize(text, syntax);
  const current = tokens.find(({ start, end }) => start < offset && offset <= end);
  const typed = current?.kind === "word" || current?.kind === "name" ? current : undefined;
  const start = typed?.start ?? offset;
  // A quote that is not closed yet runs on into other lines.
  const end = typed && !text.slice(offset, typed.end).includes("\n") ? typed.end : offset;
  const isProse = current?.kind === "comment" || current?.kind === "string" || /^\d/.test(typed?.key ?? "");
  if (isProse) return { start, end, items: [], incomplete: false };

  const statement: Token[] = split(tokens, syntax).find(({ after }) => start < after)?.tokens ?? [];
  const names = namesIn(text, live);
  const scope = scopeAt(statement[0] && statement[0].start <= start ? nest(statement) : [], start, syntax.reserved);
  const prefix = typed ? names.of({ ...typed, end: offset }).toLowerCase() : "";
  const found = ranked(candidates(scope, names, live), prefix);
  const isQuoted = typed?.kind === "name";
  const items = found.filter(({ kind }) => !isQuoted || kind !== "keyword").slice(0, MOST_ITEMS);
  return { start, end, items, incomplete: found.length > MOST_ITEMS };
}

function candidates(scope: Scope, names: Names, live: LiveDatabase): SqlCompletion[] {
  const { before, outside, named } = scope;
  const { reserved } = live.dialect.syntax;
  const path: Node[] = [];
  let count = before.length;
  for (; before[count - 1]?.key === "." && count > 1; count -= 2) path.unshift(before[count - 2]!);
  const [owner] = path.map(names.of).reverse();
  const wantsTable = expectsTable(before, count);
  const item = (kind: SqlCompletion["kind"], label: string, detail?: string): SqlCompletion => {
    return { kind, label, text: names.written(label), detail };
  };
  const tableItem = ({ kind, name, schema }: Table): SqlCompletion => item(kind, name, schema);
  const columnItems = ({ name: table, columns }: Relation): SqlCompletion[] =>
    columns.map(({ name, type }) => item("column", name, [type, table].filter(Boolean).join(" · ")));
  const levels = scope.levels.map((sources) => sources.map((source) => names.relationOf(source, named)));

  if (owner !== undefined) {
    const inScope = path.length === 1 ? levels.flat().find(({ name }) => names.same(name, owner)) : undefined;
    const columns = wantsTable ? [] : columnItems(inScope ?? names.relationOf({ path }, named));
    if (columns.length > 0) return columns;
    // Where a database has no schemas, any name would give every table.
    return wantsTable || live.schema.defaultSchema !== undefined ? live.tablesIn(owner).map(tableItem) : [];
  }
  if (wantsTable) {
    const visible = new Set(live.tablesIn().filter((table) => live.table(table.name) === table));
    const elsewhere = live.schema.tables.filter((table) => !visible.has(table));
    return [
      ...named.map(({ alias }) => item("alias", names.of(alias!))),
      ...[...visible].map(tableItem),
      ...[...new Set(live.schema.tables.flatMap(({ schema }) => schema ?? []))].map((name) => item("schema", name)),
      ...elsewhere.map((table) => qualified(tableItem(table), table.schema!)),
    ];
  }

  function qualified(plain: SqlCompletion, by: string): SqlCompletion {
    return { ...plain, label: `${by}.${plain.label}`, text: `${names.written(by)}.${plain.text}` };
  }

  // After a name or a value comes an alias, an operator or the next clause.
  const last = before.at(-1);
  const endsValue = last?.children || last?.kind === "string" || (isName(last, reserved) && last.key !== "BY");
  if (endsValue || last?.key === "AS") return KEYWORDS;
  const isInsertList =
    outside.some(({ key }) => key === "INTO") && outside.every(({ key }) => !/^(VALUES|SELECT)$/.test(key));
  if (isInsertList && !before.some(({ key }) => key === "SELECT"))
    return (levels[1] ?? []).slice(0, 1).flatMap(columnItems);
  const relations = levels.find((level) => level.length > 0) ?? [];
  const columns = relations.flatMap((relation) =>
    columnItems(relation).map((column) => {
      const isAmbiguous = relations.some(
        (other) => other !== relation && other.columns.some(({ name }) => name === column.label),
      );
      return isAmbiguous && relation.name ? qualified(column, relation.name) : column;
    }),
  );
  const aliases = levels.flat().flatMap(({ name }) => (name ? [item("alias", name)] : []));
  return [...columns, ...aliases, ...KEYWORDS];
}

/** Names that start with what was typed, then those that hold it, then those that have its letters in order. */
function ranked(items: SqlCompletion[], prefix: string): SqlCompletion[] {
  const ranks: SqlCompletion[][] = [[], [], []];
  for (const item of items) {
    const label = item.label.toLowerCase();
    let next = 0;
    if (!prefix.split("").every((letter) => (next = label.indexOf(letter, next) + 1) > 0)) continue;
    ranks[`.${label}`.includes(`.${prefix}`) ? 0 : label.includes(prefix) ? 1 : 2]!.push(item);
  }
  return ranks.flat();
}
