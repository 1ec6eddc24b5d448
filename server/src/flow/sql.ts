/** The names and parameters in a piece of SQL. Comments and quoted text hold neither. */
import { hole } from "./text";

/** Without its quotes, also in `start` and `end`. */
export interface Word {
  text: string;
  start: number;
  end: number;
  quoted: boolean;
}

/** Words joined by dots. */
export interface SqlName {
  words: Word[];
  start: number;
  end: number;
  /** Within a `SELECT` that the text itself holds or may hold, and which has tables of its own. */
  nested: boolean;
  /** A function, a type, a collation or a variable. */
  foreign: boolean;
}

/** `start` and `end` are those of the name, after the `:` or `:...`. */
export interface Placeholder {
  name: string;
  start: number;
  end: number;
  spread: boolean;
}

export interface Sql {
  names: SqlName[];
  placeholders: Placeholder[];
  /** Text in single quotes, with those. */
  strings: { start: number; end: number }[];
  comments: { start: number; end: number }[];
  /** Whether it smuggles a `FROM` or a join into the statement around it, as `LATERAL` has to be. */
  addsTables: boolean;
}

const word = String.raw`"[^"]*"|\x60[^\x60]*\x60|[\p{L}_${hole}][\p{L}\p{N}_$${hole}]*`;
const words = new RegExp(word, "gu");
const tokensWith = (string: string): RegExp =>
  new RegExp(
    [
      String.raw`(?<comment>--.*|#\s.*|/\*[^]*?(?:\*/|$))`,
      String.raw`(?<string>${string}|\$(?<tag>[A-Za-z_]*)\$[^]*?\$\k<tag>\$)`,
      String.raw`(?<![:\w'"\])${hole}]):(?<dots>\.\.\.)?(?<parameter>[A-Za-z_${hole}][\w.${hole}]*)`,
      String.raw`(?<name>(?:${word})(?:\.(?:${word}))*)`,
      String.raw`\d[\w.]*|[()]`,
    ].join("|"),
    "gu",
  );
const standard = tokensWith("'(?:[^']|'')*(?:'|$)");
const withBackslashes = tokensWith(String.raw`'\\'(?![\w'])|'(?:[^'\\]|''|\\[^])*(?:'|$)`);

export function readSql(text: string): Sql {
  const sql: Sql = { names: [], placeholders: [], strings: [], comments: [], addsTables: false };
  // A backslash escapes a quote in MySQL alone, and `ESCAPE '\'` is common elsewhere.
  const escapes = /[^']\\'/.test(text);
  const selecting = [false];
  for (const { 0: token, index: start, groups = {} } of text.matchAll(escapes ? withBackslashes : standard)) {
    const end = start + token.length;
    const { comment, string, parameter, dots, name } = groups;
    if (comment) sql.comments.push({ start, end });
    else if (string) sql.strings.push({ start, end });
    else if (parameter) {
      const isSlice = !dots && /[\w)\]]\[[^\]]*$/.test(text.slice(0, start).replace(/\barray\[/gi, "("));
      if (!isSlice) sql.placeholders.push({ name: parameter, start: end - parameter.length, end, spread: !!dots });
    } else if (token === "(") selecting.push(selecting.at(-1)!);
    else if (token === ")") selecting.length = Math.max(selecting.length - 1, 1);
    else if (name) {
      const lead = text.slice(Math.max(start - 20, 0), start);
      const maySelect = name === hole && /\(\s*$/.test(lead) && /\s/.test(text[end] ?? "");
      if (maySelect || /^(select|with)$/i.test(name)) selecting[selecting.length - 1] = true;
      sql.addsTables ||=
        !selecting.at(-1) &&
        (/^(join|lateral)$/i.test(name) || (selecting.length === 1 && /^(from|using)$/i.test(name)));
      const foreign = /(::\s*|[@.]|\b(as|collate)\s+|\boperator\s*\(\s*)$/i.test(lead) || text[end] === "(";
      sql.names.push({ words: wordsOf(name, start), start, end, nested: selecting.at(-1)!, foreign });
    }
  }
  return sql;
}

function wordsOf(name: string, offset: number): Word[] {
  return [...name.matchAll(words)].map(({ 0: written, index }) => {
    const quoted = /^["`]/.test(written);
    const text = quoted ? written.slice(1, -1) : written;
    const start = offset + index + Number(quoted);
    return { text, start, end: start + text.length, quoted };
  });
}

export function dotted(path: Word[]): string {
  return path.map(({ text }) => text).join(".");
}
