/** What an implied and a live table give to a diagram alike. */
import { sqlType } from "../../assist/column-text";
import type { BoxColumn, Link } from "../../diagram/diagram";
import type { TableRef } from "../../model/draft";
import type { DialectId, ForeignKey, ImpliedColumn, ImpliedTable } from "../../model/schema";
import { ifKnown, isUnknown, type Unknown } from "../../model/unknown";

export function tableRefOf({ schema, name }: Pick<ImpliedTable, "schema" | "name">): TableRef | undefined {
  return isUnknown(name) || isUnknown(schema) ? undefined : { schema, name };
}

export function whyUnknown(what: string, value: unknown): string[] {
  return isUnknown(value) ? [`${what} is unknown, because ${value.reason}.`] : [];
}

/** Its name, or else what the code calls it. Both columns of a link table come from the same property. */
export function labelOf({ name, origin }: ImpliedColumn): string | undefined {
  const path = origin?.property?.path;
  return ifKnown(name) ?? (path && origin.role === "link-column" && origin.join ? `${path}_${origin.join.side}` : path);
}

export function boxColumn(column: ImpliedColumn, table: ImpliedTable, dialect: DialectId | undefined): BoxColumn {
  const name = ifKnown(column.name);
  const isIn = (columns: string[] | Unknown | undefined): boolean => ifKnown(columns)?.includes(name!) ?? false;
  const { property, role } = column.origin ?? {};
  const isPrimary = isIn(table.primaryKey?.columns) || (property?.kind === "column" && property.primary === true);
  const isForeign =
    role === "join-column" || role === "link-column" || table.foreignKeys.some((key) => isIn(key.columns));
  const isUnique = !isPrimary && uniqueSets(table).some((columns) => columns.length === 1 && isIn(columns));
  return {
    name,
    standIn: name === undefined ? labelOf(column) : undefined,
    type: typeOf(column, dialect),
    nullable: table.kind === "view" ? undefined : ifKnown(column.nullable),
    keys: (["PK", "FK", "UK"] as const).filter((_, place) => [isPrimary, isForeign, isUnique][place]),
    property: property?.path,
    notes: [...whyUnknown("Its name", column.name), ...whyUnknown("Its type", dialect && column.type)],
  };
}

function typeOf(column: ImpliedColumn, dialect: DialectId | undefined): string | undefined {
  if (column.type === "") return "";
  if (dialect) {
    const named = ifKnown(column.enum)?.name ?? column.domain?.name;
    return named ? named + (column.array === true ? "[]" : "") : (sqlType(column, dialect) ?? ifKnown(column.type));
  }
  // Without a dialect only what is written out says anything.
  const property = column.origin?.property;
  if (property?.kind !== "column") return "";
  return property.columnType ? ifKnown(property.columnType.value) : (property.member.annotation?.text ?? "");
}

function uniqueSets({ primaryKey, uniques, indexes }: ImpliedTable): string[][] {
  const whole = indexes.filter(({ unique, where }) => unique === true && where === undefined);
  return [primaryKey, ...uniques, ...whole]
    .map((key) => ifKnown(key?.columns) ?? [])
    .filter(({ length }) => length > 0);
}

/** A reference that some columns of a table hold, with or without a foreign key. */
export function referenceOf(
  table: ImpliedTable,
  columns: string[],
  key?: ForeignKey<Unknown>,
): Omit<Link, "from" | "to"> {
  const isRequired = (name: string): boolean =>
    table.columns.find((each) => labelOf(each) === name)?.nullable === false;
  return {
    kind: key ? "key" : "unconstrained",
    columns,
    referenced: ifKnown(key?.target)?.columns ?? [],
    optional: columns.length === 0 || !columns.every(isRequired),
    single: uniqueSets(table).some((unique) => unique.every((name) => columns.includes(name))),
    onDelete: key?.actionsHidden ? undefined : ifKnown(key?.onDelete),
  };
}

const NAME = /"(?:[^"]|"")+"|`[^`]+`|\[[^\]]+\]|[\p{L}\p{N}_$]+/u.source;
const SOURCE = new RegExp(`'(?:[^']|'')*'|\\b(?:from|join)[\\s(]+(?!select\\b)(?:(${NAME})\\.)?(${NAME})`, "giu");

/** The names that follow FROM and JOIN in a view's query, and those that it declares. Some may be no table's. */
export function sourcesOf({ definition, dependsOn = [] }: ImpliedTable): TableRef[] {
  const bare = (name: string): string => (/^["`[]/.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name);
  const named = [...(ifKnown(definition) ?? "").matchAll(SOURCE)].flatMap(([, schema, name]) =>
    name === undefined ? [] : [{ schema: schema && bare(schema), name: bare(name) }],
  );
  return [...dependsOn.map((name) => ({ name })), ...named];
}

export function plainLinks(kind: "inherits" | "reads", from: string, targets: (string | undefined)[]): Link[] {
  return [...new Set(targets)].flatMap((to) =>
    to === undefined || to === from ? [] : [{ kind, from, to, columns: [], referenced: [] }],
  );
}
