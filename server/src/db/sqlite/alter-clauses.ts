/** A CREATE TABLE statement cut into the pieces that a change adds or takes out. */
import { keywordOf, splitAtCommas, textOf, type Token, tokenize } from "./tokens";

export interface Clause {
  /** Its first keyword: `PRIMARY`, `UNIQUE`, `CHECK`, `FOREIGN`, `NULL`, `DEFAULT`, `COLLATE` or `AS`. */
  kind: string;
  name?: string;
  text: string;
  /** The columns of a key. */
  columns: string[];
  /** What a check has in its brackets. */
  expression?: string;
}

/** A column, or one or more table constraints. */
export interface Item {
  /** The blanks and comments around it. */
  lead: string;
  trail: string;
  /** As written, for as long as nothing in it changes. */
  text?: string;
  column?: { name: string; written: string; type: string };
  clauses: Clause[];
}

export interface TableText {
  head: string;
  items: Item[];
  tail: string;
}

const KINDS = new Map([
  ...["PRIMARY", "UNIQUE", "CHECK", "FOREIGN", "NULL", "DEFAULT", "COLLATE", "AS"].map((it) => [it, it] as const),
  ["NOT", "NULL"],
  ["REFERENCES", "FOREIGN"],
  ["GENERATED", "AS"],
]);

export function cutTable(sql: string): TableText {
  const body = tokenize(sql).find(({ kind }) => kind === "group")!;
  const commas = (body.children ?? []).filter(({ kind, value }) => kind === "symbol" && value === ",");
  const items = splitAtCommas(body).map((tokens, index): Item => {
    const [start, end] = [commas[index - 1]?.end ?? body.start + 1, commas[index]?.start ?? body.end - 1];
    const around = {
      lead: sql.slice(start, tokens[0]!.start),
      trail: sql.slice(tokens.at(-1)!.end, end),
      text: textOf(tokens, sql),
    };
    const [first, ...rest] = tokens as [Token, ...Token[]];
    if (/^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/.test(keywordOf(first))) {
      return { ...around, clauses: runsOf(tokens).map((run) => clauseOf(run, undefined, sql)) };
    }
    const typeEnd = rest.findIndex((_, place) => opens(rest, place, ""));
    const type = typeEnd < 0 ? rest : rest.slice(0, typeEnd);
    const column = { name: first.value, written: textOf([first], sql), type: textOf(type, sql) };
    return {
      ...around,
      column,
      clauses: runsOf(rest.slice(type.length)).map((run) => clauseOf(run, column.name, sql)),
    };
  });
  return { head: sql.slice(0, body.start + 1), items, tail: sql.slice(body.end - 1) };
}

export function joinTable({ head, items, tail }: TableText): string {
  const texts = items.map(({ lead, trail, text, column, clauses }) => {
    const pieces = [column?.written, column?.type, ...clauses.map((clause) => clause.text)];
    return lead + (text ?? pieces.filter(Boolean).join(" ")) + trail;
  });
  return head + texts.join(",") + tail;
}

/** Whether a token starts a clause, rather than goes on with one of the kind `within`. */
function opens(tokens: Token[], index: number, within: string): boolean {
  const [previous, word, next] = [-1, 0, 1].map((offset) => keywordOf(tokens[index + offset]));
  if (word === "CONSTRAINT") return true;
  if (!KINDS.has(word!) || ["SET", "NOT", "DEFAULT", "ALWAYS", "COLLATE", "CONSTRAINT"].includes(previous!)) {
    // `ON DELETE SET DEFAULT NOT NULL`: that DEFAULT takes no value.
    return KINDS.has(word!) && previous === "DEFAULT" && keywordOf(tokens[index - 2]) === "SET";
  }
  if (word === "GENERATED") return next === "ALWAYS";
  return word === "NOT" ? next === "NULL" : !(word === "REFERENCES" && within === "FOREIGN");
}

function runsOf(tokens: Token[]): Token[][] {
  const runs: Token[][] = [];
  tokens.forEach((token, index) => {
    const run = runs.at(-1);
    const isNamed = keywordOf(run?.[0]) === "CONSTRAINT";
    const awaitsKind = isNamed && run!.length < 3;
    if (!run || (!awaitsKind && opens(tokens, index, keywordOf(run[isNamed ? 2 : 0])))) runs.push([token]);
    else run.push(token);
  });
  return runs;
}

function clauseOf(run: Token[], column: string | undefined, sql: string): Clause {
  const isNamed = keywordOf(run[0]) === "CONSTRAINT";
  const kind = KINDS.get(keywordOf(run[isNamed ? 2 : 0])) ?? "";
  const group = run.find((token) => token.kind === "group");
  return {
    kind,
    name: isNamed ? run[1]?.value : undefined,
    text: textOf(run, sql),
    columns: column === undefined ? splitAtCommas(group).map(([first]) => first?.value ?? "") : [column],
    expression: kind === "CHECK" ? textOf(group?.children, sql) : undefined,
  };
}
