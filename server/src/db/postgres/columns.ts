import type { Column, Domain } from "../../model/schema";
import type { ColumnRow, RelationRow, TypeRow } from "./catalogue-queries";

/** Enums and domains, by their own id and by that of their array type. */
export type UserTypes = Map<number, TypeRow>;

type Shape = Pick<Column, "type" | "length" | "precision" | "scale" | "array" | "enum" | "spatial" | "domain">;

const IDENTITIES = { "": undefined, a: "identity-always", d: "identity-by-default" } as const;

export function buildColumn(row: ColumnRow, types: UserTypes, ownsSequence: boolean, comment?: string): Column {
  const expression = row.expression ?? undefined;
  const isSerial = ownsSequence && /^nextval\('.*'::regclass\)$/s.test(expression ?? "");
  const isDefault = !isSerial && !row.generated && !/^NULL(::[^']*)?$/.test(expression ?? "");
  return {
    name: row.name,
    nullable: !row.notNull && !refusesNull(row.typeId, types),
    default: isDefault ? expression : undefined,
    generation: isSerial ? "increment" : IDENTITIES[row.identity],
    computed: row.generated ? { expression: expression ?? "", stored: row.generated === "s" } : undefined,
    collation: row.collation ?? undefined,
    comment,
    ...shapeOf(row.typeId, row.type, types),
  };
}

export function withReportedDefault(column: Column, { reported }: ColumnRow, { schema, name }: RelationRow): Column {
  if (reported === null || reported === column.default) return column;
  const isUsual = (prefix: string): boolean =>
    reported.replaceAll('"', "") === `nextval('${prefix}${name}_${column.name}_seq'::regclass)`;
  return isUsual("") || isUsual(`${schema}.`) ? column : { ...column, reportedDefault: reported };
}

export function buildDomain(row: TypeRow): Domain {
  const { schema, name, base, notNull, checks } = row;
  return { schema, name, base, nullable: !notNull, default: row.default ?? undefined, checks: checks ?? [] };
}

function refusesNull(id: number, types: UserTypes): boolean {
  const type = types.get(id);
  return type?.id === id && (type.notNull || refusesNull(type.baseId, types));
}

/** A column of a domain has the type that the domain is built on, which is what a driver returns. */
function shapeOf(id: number, formatted: string, types: UserTypes): Shape {
  const type = types.get(id);
  if (!type) return parseType(formatted);
  const { schema, name } = type;
  const shape: Shape =
    type.kind === "e"
      ? { type: "enum", enum: { values: type.labels, name, schema } }
      : { ...shapeOf(type.baseId, type.base, types), domain: { schema, name } };
  if (id === type.arrayId) shape.array = true;
  return shape;
}

/** Reads what `format_type` gives, such as `timestamp(3) with time zone[]` or `public.geometry(Point,4326)`. */
function parseType(formatted: string): Shape {
  const [, name = "", modifiers, suffix = "", brackets] =
    /^(?:(?:"(?:[^"]|"")*"|[^".(]+)\.)?("(?:[^"]|"")*"|[^([]*)(?:\((.*)\))?([^[]*)(\[\])?$/s.exec(formatted) ?? [];
  const shape: Shape = { type: name + suffix, array: brackets ? true : undefined };
  if (modifiers === undefined) return shape;
  const [first, second] = modifiers.split(",");
  const secondNumber = second === undefined ? undefined : Number(second);
  if (name === "geometry" || name === "geography") {
    shape.spatial = { feature: first, srid: secondNumber };
  } else if (/^(numeric|time|interval)/.test(name)) {
    shape.precision = Number(first);
    shape.scale = secondNumber;
  } else if (/^\d+$/.test(modifiers)) {
    shape.length = Number(modifiers);
  }
  return shape;
}
