/** From what a person typed to what is bound, and from a cell to its text. */
import type { Cell } from "../model/cells";
import type { StoredColumn } from "../orm/persistence";
import { labelOf } from "./labels";
import { epochOf, momentText, parseMoment } from "./moments";
import { isEpoch, isInteger, isList, type Field, type Sheet } from "./sheet";

const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

/** Its message is a sentence to show beside the field. */
export class InvalidValue extends Error {}

function refuse(message: string): never {
  throw new InvalidValue(message);
}

export function textOf(cell: Cell): string {
  return cell === null ? "" : typeof cell === "string" ? cell : "hex" in cell ? cell.hex : cell.number;
}

/** As the ORM would write it. `before` is what the column holds now. */
export function writtenValue(sheet: Sheet, field: Field, value: Cell, before?: Cell): Cell {
  if (value === null) return null;
  if (typeof value !== "string") return "hex" in value ? bytes(value.hex) : value;
  const { rows } = sheet.dialect;
  const { kind, column, stored } = field;
  if (isList(field)) return list(value, stored!.holds === "quoted-list");
  if (kind === "json") return compactJson(value, stored?.holds);
  if (kind === "temporal") return stored ? temporal(field, value.trim(), !rows.checksValues) : value;
  if (kind === "boolean" || kind === "number") return scalar(sheet, field, value.trim());
  // Some servers cut what is too long without a word.
  if (
    rows.checksValues &&
    /char/.test(column.type) &&
    !column.array &&
    [...value].length > (column.length ?? Infinity)
  ) {
    refuse(`At most ${column.length} characters fit.`);
  }
  return rows.isTypeless(column) && typeof before !== "string" && PLAIN_NUMBER.test(value) ? { number: value } : value;
}

/** Every value that the text may stand for in a filter, the likeliest first. */
export function comparedValues(sheet: Sheet, field: Field, text: string): Cell[] {
  const { kind, column, stored, name } = field;
  try {
    if (kind === "binary") return [bytes(text)];
    if (kind === "boolean" || kind === "number") return [scalar(sheet, field, text.trim())];
    if (kind === "temporal" && stored?.clock) {
      const moment = parseMoment(text.trim());
      // Where a moment is text, the database stamps it without a fraction and the ORM writes it with one.
      if (moment) return [{ zone: stored.clock.zone }, stored.clock].map((clock) => momentText(moment, clock));
    }
    return sheet.dialect.rows.isTypeless(column) && PLAIN_NUMBER.test(text) ? [{ number: text }, text] : [text];
  } catch (error) {
    throw new Error(`${stored ? labelOf(stored.path.at(-1)!) : name}: ${(error as Error).message}`, { cause: error });
  }
}

function scalar({ dialect: { rows } }: Sheet, field: Field, text: string): Cell {
  if (field.kind === "boolean") {
    if (!/^(true|false|[tf10])$/i.test(text)) refuse("Choose true or false.");
    return rows.boolean(/^[t1]/i.test(text));
  }
  if (isInteger(field)) return INTEGER.test(text) ? text : refuse("Enter a whole number.");
  const isSpecial = rows.checksValues && /^(NaN|-?Infinity)$/.test(text);
  return NUMBER.test(text) || isSpecial ? text : refuse("Enter a number, as in 12.5.");
}

function bytes(text: string): Cell {
  const hex = text.replace(/\s/g, "").replace(/^(0x|\\x)/i, "");
  const isHex = hex.length % 2 === 0 && !/[^\da-f]/i.test(hex);
  return isHex ? { hex: hex.toLowerCase() } : refuse("Enter two hexadecimal digits for each byte.");
}

/** Where the ORM `quotes`, it writes an item that would be misread as a JSON string. */
function list(text: string, quotes: boolean): string {
  if (!quotes && text.includes(",")) refuse("An item cannot hold a comma, since it would load as two.");
  return text
    .replace(/\r?\n$/, "")
    .split(/\r?\n/)
    .map((item) => (quotes && /[,"\\]/.test(item) ? JSON.stringify(item) : item))
    .join(",");
}

/** Works on the text, since parsing would round long numbers. */
function compactJson(text: string, holds: StoredColumn["holds"]): string {
  try {
    JSON.parse(text);
  } catch (error) {
    refuse(`This is not JSON. ${(error as Error).message}.`);
  }
  const start = text.trimStart()[0];
  if (holds === "object-json" && start !== "{") refuse("Enter a JSON object, as in {}.");
  if (holds === "array-json" && start !== "[") refuse("Enter a JSON array, as in [].");
  return text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, "$1");
}

function temporal(field: Field, text: string, mustCheck: boolean): Cell {
  const { column, stored } = field;
  const moment = parseMoment(text);
  if (isEpoch(field) && moment) return { number: String(epochOf(moment)) };
  if (stored?.clock && moment) return momentText(moment, stored.clock);
  if (!mustCheck) return text;
  if (stored?.clock) refuse("Enter a date and time, as in 2026-03-31 14:30:00.");
  if (column.type === "date" && moment?.date !== text) refuse("Enter a date, as in 2026-03-31.");
  if (column.type === "time" && !parseMoment(`2000-01-01 ${text}`)) refuse("Enter a time, as in 14:30:00.");
  return text;
}
