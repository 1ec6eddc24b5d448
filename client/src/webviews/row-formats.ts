/** Rows as CSV, JSON and clipboard text. Pages and the extension both import this file. */
import type { Cell, ResultColumn } from "../../../server/src/protocol";
import { cellText, isBinary, isJson } from "./cells";

export type RowFormat = "csv" | "json";

/** A file is `start`, then `rows` of each batch in turn, then `end`. */
export interface RowWriter {
  start: string;
  rows(rows: Cell[][]): string;
  end: string;
}

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
/** Without it, Excel reads the file in the system's own encoding. */
const BYTE_ORDER_MARK = "\uFEFF";

export function rowWriter(format: RowFormat, columns: ResultColumn[]): RowWriter {
  return format === "csv" ? csvWriter(columns) : jsonWriter(columns);
}

export function formatRows(format: RowFormat, columns: ResultColumn[], rows: Cell[][]): string {
  const writer = rowWriter(format, columns);
  return writer.start + writer.rows(rows) + writer.end;
}

/** One cell is copied as it is. Several are on their way to a spreadsheet. */
export function clipboardText(columns: ResultColumn[], rows: Cell[][]): string {
  if (rows.length > 1 || columns.length > 1) return rows.map((row) => fields(columns, row).join("\t")).join("\n");
  const cell = rows[0]?.[0] ?? null;
  return cell === null ? "" : cellText(cell, columns[0]!.kind);
}

/** NULL is nothing, and empty text is `""`. An apostrophe keeps a spreadsheet from running text as a formula. */
function field(text: string): string {
  const inert = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /^$|[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function fields(columns: ResultColumn[], row: Cell[]): string[] {
  return row.map((cell, at) => (cell === null ? "" : field(cellText(cell, columns[at]!.kind))));
}

function csvWriter(columns: ResultColumn[]): RowWriter {
  const line = (parts: string[]): string => `${parts.join(",")}\r\n`;
  return {
    start: BYTE_ORDER_MARK + line(columns.map(({ name }) => field(name))),
    rows: (rows) => rows.map((row) => line(fields(columns, row))).join(""),
    end: "",
  };
}

function jsonWriter(columns: ResultColumn[]): RowWriter {
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  let written = 0;
  const object = (row: Cell[]): string =>
    `{${row.map((cell, at) => `${keys[at]}: ${jsonValue(cell, columns[at]!.kind)}`).join(", ")}}`;
  return {
    start: "[",
    rows: (rows) => rows.map((row) => `${written++ > 0 ? "," : ""}\n  ${object(row)}`).join(""),
    end: "\n]\n",
  };
}

/** Numbers and JSON are written in the database's own digits, never through a JavaScript number. */
function jsonValue(cell: Cell, kind: ResultColumn["kind"]): string {
  if (cell === null || isBinary(cell)) return JSON.stringify(cell);
  const text = cellText(cell, kind);
  const isBare =
    (kind === "boolean" && (text === "true" || text === "false")) ||
    (kind === "json" && isJson(text)) ||
    ((kind === "number" || typeof cell !== "string") && NUMBER.test(text));
  return isBare ? text : JSON.stringify(text);
}

/** A join may give two columns one name, and a reader would keep only the last. */
function distinctNames(columns: ResultColumn[]): string[] {
  const given = new Set(columns.map(({ name }) => name));
  const used = new Set<string>();
  return columns.map(({ name }) => {
    let free = name;
    for (let count = 2; used.has(free) || (free !== name && given.has(free)); count++) free = `${name}_${count}`;
    used.add(free);
    return free;
  });
}
