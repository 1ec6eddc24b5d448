import type { Cell } from "../model/cells";
import type { ChoiceRequest, ListedCell, PageRequest, RowChoices, RowPage } from "../protocol/rows";
import { matching, namer, readable, searching } from "./conditions";
import { namingFields } from "./labels";
import { selectCount, selectionOf, selectRows, type Selection } from "./select";
import { fieldNamed, relationWithId, type Field, type Relation, type Sheet } from "./sheet";
import { anyOf, joined, sql, type Sql } from "./sql";
import { textOf } from "./values";

export type Read = (statement: Sql) => Promise<Cell[][]>;

const MOST_ROWS = 500;
const MOST_CHOICES = 50;
/** In characters or bytes. */
const LONGEST_LISTED = 1000;
const LONGEST_NAME = 100;

export async function countRows(read: Read, selection: Selection): Promise<number> {
  const [row] = await read(selectCount(selection));
  return Number(textOf(row![0]!));
}

export async function readPage(
  read: Read,
  selection: Selection,
  { order, offset, limit, fromEnd, whole }: PageRequest,
): Promise<Omit<RowPage, "layout">> {
  if (limit > MOST_ROWS) throw new Error(`A page holds at most ${MOST_ROWS} rows.`);
  const { sheet } = selection;
  const references = sheet.relations().filter(({ kind }) => kind === "reference");
  const needed = [...sheet.key.map(({ name }) => name), ...sheet.relations().flatMap(({ hops }) => hops[0]!.from)];
  // Without a key, the rest of a value could not be fetched later.
  const cuts = sheet.fields.map(
    (field) => !whole && sheet.key.length > 0 && mayBeLong(field) && !needed.includes(field.name),
  );
  const expressions = sheet.fields.map((field, at) => expressionOf(sheet, field, cuts[at] && LONGEST_LISTED + 1));
  const found = await read(selectRows(selection, expressions, { order, offset, limit: limit + 1, reversed: fromEnd }));
  const rows = fromEnd ? found.slice(0, limit).reverse() : found.slice(0, limit);
  const names: RowPage["names"] = [];
  for (const relation of references) {
    // The user may be allowed to read this table and not that one.
    const known = await targetNames(read, sheet, relation, rows).catch(() => rows.map(() => null));
    names.push({ relation: relation.id, names: known });
  }
  return {
    rows: rows.map((row) => row.map((cell, at) => (cuts[at] ? listed(cell) : cell))),
    names,
    more: fromEnd ? Boolean(offset) : found.length > limit,
  };
}

function mayBeLong({ kind, column: { type, length, array } }: Field): boolean {
  const grows = kind === "json" || kind === "binary" || /text$|^xml$|^(varchar|character varying)$|^$/.test(type);
  return Boolean(array) || (grows && (length ?? Infinity) > LONGEST_LISTED);
}

function expressionOf(sheet: Sheet, field: Field, longest?: number | false): string {
  const name = readable(sheet, field, namer(sheet, "t"));
  return longest ? sheet.dialect.rows.start(field.column, name, longest) : name;
}

function listed(cell: Cell): ListedCell {
  const length = textOf(cell).length / (typeof cell === "string" ? 1 : 2);
  return cell !== null && length > LONGEST_LISTED ? { start: cell } : cell;
}

/** The columns that a reference points to, and what their row is called. */
function targetOf(relation: Relation): {
  sheet: Sheet;
  keys: Field[];
  naming: Field[];
  expressions: string[];
  split(row: Cell[]): RowChoices["choices"][0];
} {
  const sheet = relation.target();
  const keys = relation.hops[0]!.to.map((name) => fieldNamed(sheet, name));
  const naming = namingFields(sheet).filter((field) => !keys.includes(field));
  return {
    sheet,
    keys,
    naming,
    expressions: [
      ...keys.map((field) => expressionOf(sheet, field)),
      ...naming.map((field) => expressionOf(sheet, field, LONGEST_NAME)),
    ],
    split: (row) => ({
      values: row.slice(0, keys.length),
      name: row.slice(keys.length).map(textOf).join(" ").trim() || null,
    }),
  };
}

async function targetNames(read: Read, from: Sheet, relation: Relation, rows: Cell[][]): Promise<(string | null)[]> {
  const { sheet, keys, naming, expressions, split } = targetOf(relation);
  const places = relation.hops[0]!.from.map((name) => from.fields.indexOf(fieldNamed(from, name)));
  const held = rows.map((row): Cell[] => places.map((at) => row[at]!));
  const idOf = (values: Cell[]): string => JSON.stringify(values.map(textOf));
  const wanted = new Map(held.filter((values) => !values.includes(null)).map((values) => [idOf(values), values]));
  if (naming.length === 0 || wanted.size === 0) return rows.map(() => null);
  const tests = [...wanted.values()].map((values) => {
    const pairs = keys.map(({ name }, at): [string, Cell] => [name, values[at]!]);
    return sql`(${joined(matching(sheet, pairs, namer(sheet, "t")), " AND ")})`;
  });
  const found = await read(selectRows({ sheet, tests: [anyOf(tests)] }, expressions, { limit: wanted.size }));
  const names = new Map(found.map(split).map(({ values, name }) => [idOf(values), name]));
  return held.map((values) => (values.includes(null) ? null : (names.get(idOf(values)) ?? null)));
}

export async function readChoices(read: Read, from: Sheet, request: ChoiceRequest): Promise<RowChoices> {
  const relation = relationWithId(from, request.relation);
  if (relation.kind !== "reference") throw new Error(`${relation.label} is not held in a row of ${from.title}.`);
  const { sheet, keys, naming, expressions, split } = targetOf(relation);
  const named = namer(sheet, "t");
  const tests = [
    ...selectionOf(sheet).tests,
    ...keys.map(({ name }) => `${named(name)} IS NOT NULL`),
    ...matching(sheet, request.match ?? [], named),
    ...searching(sheet, [...naming, ...keys], request.search ?? "", named),
  ];
  const order = naming.map(({ name }) => ({ column: name }));
  const found = await read(selectRows({ sheet, tests }, expressions, { order, limit: MOST_CHOICES + 1 }));
  return { choices: found.slice(0, MOST_CHOICES).map(split), more: found.length > MOST_CHOICES };
}
