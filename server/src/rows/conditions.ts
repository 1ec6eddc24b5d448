import type { Cell } from "../model/cells";
import type { RowCondition, RowFilter, RowValues } from "../protocol/rows";
import { fieldNamed, fieldWithRole, isEpoch, type Field, type Sheet } from "./sheet";
import { anyOf, bind, joined, sql, type Sql } from "./sql";
import { comparedValues } from "./values";

/** Gives a column as a statement names it. */
export type Namer = (column: string) => string;

const ORDERINGS = ["<", "<=", ">", ">="];

export function namer({ dialect }: Sheet, alias?: string): Namer {
  return (column) => (alias ? `${alias}.` : "") + dialect.quote(column);
}

export function readable({ dialect }: Sheet, field: Field, named: Namer): string {
  const { name, stored } = field;
  const { binaryJson, epochText } = dialect.rows;
  if (epochText && isEpoch(field)) return epochText(named(name));
  return binaryJson && stored?.holds === "binary-json" ? binaryJson.read(named(name)) : named(name);
}

export function comparable(sheet: Sheet, field: Field, named: Namer): string {
  return sheet.dialect.rows.comparable(field.column, readable(sheet, field, named));
}

export function comparand({ dialect }: Sheet, { column }: Field, value: Cell): Sql {
  return bind(value, (placeholder) => dialect.rows.comparand(column, placeholder));
}

export function matching(sheet: Sheet, values: RowValues, named: Namer): Sql[] {
  return values.map(([column, value]) => {
    const field = fieldNamed(sheet, column);
    const test = value === null ? "IS NULL" : sql`= ${comparand(sheet, field, value)}`;
    return sql`${comparable(sheet, field, named)} ${test}`;
  });
}

/** What the ORM adds to every query of the entity, and what the user asked for. */
export function testsOf(sheet: Sheet, filter: RowFilter, named: Namer): Sql[] {
  const { match, conditions = [], search = "", withDeleted } = filter;
  if (match?.length === 0) throw new Error("A row cannot be picked without a value.");
  if (match) return matching(sheet, match, named);
  const { storage, discriminator, fields, key } = sheet;
  const deletedAt = withDeleted ? undefined : fieldWithRole(sheet, "delete-date");
  const variants = storage?.discriminator?.filters ? storage.discriminator.variants : undefined;
  const values = variants?.map(({ value }) => bind(value));
  const searched = fields.filter((field) => field.kind === "text" || (key.includes(field) && field.kind !== "binary"));
  return [
    ...(values ? [sql`${named(discriminator!.name)} IN (${joined(values, ", ")})`] : []),
    ...(deletedAt ? [`${named(deletedAt.name)} IS NULL`] : []),
    ...conditions.map((condition) => testOf(sheet, condition, named)),
    ...searching(sheet, searched, search, named),
  ];
}

export function searching(sheet: Sheet, fields: Field[], search: string, named: Namer): Sql[] {
  const words = search.split(/\s+/).filter(Boolean);
  return words.map((word) => anyOf(fields.map((field) => like(sheet, field, `%${literally(word)}%`, named))));
}

function literally(text: string): string {
  return text.replace(/[!%_]/g, "!$&");
}

function like(sheet: Sheet, field: Field, pattern: string, named: Namer): Sql {
  return sql`${sheet.dialect.rows.like(readable(sheet, field, named))} ${bind(pattern)} ESCAPE '!'`;
}

function testOf(sheet: Sheet, { column, operator, value = "" }: RowCondition, named: Namer): Sql {
  const field = fieldNamed(sheet, column);
  if (operator === "null") return `${named(column)} IS NULL`;
  if (operator === "not-null") return `${named(column)} IS NOT NULL`;
  if (operator === "contains") return like(sheet, field, `%${literally(value)}%`, named);
  if (operator === "starts-with") return like(sheet, field, `${literally(value)}%`, named);
  const left = comparable(sheet, field, named);
  const values = comparedValues(sheet, field, value).map((each) => comparand(sheet, field, each));
  if (operator === "=") return anyOf(values.map((right) => sql`${left} = ${right}`));
  // To a person, a row without a value is not that value either.
  if (operator === "!=") return anyOf([sql`${left} NOT IN (${joined(values, ", ")})`, `${named(column)} IS NULL`]);
  if (!ORDERINGS.includes(operator)) throw new Error(`There is no operator ${operator}.`);
  return sql`${left} ${operator} ${values[0]!}`;
}
