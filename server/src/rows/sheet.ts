/** A live table, with what an entity says of it. Statements name only what is found here. */
import type { Dialect } from "../db/dialect";
import type { Entity } from "../model/entity";
import type { Column, Table } from "../model/schema";
import type { Storage, StoredColumn } from "../orm/persistence";
import type { UnitModel } from "../orm/unit-model";
import type { RelationInfo, ResultColumn } from "../protocol/rows";

export interface Mapping {
  unit: UnitModel;
  entity: Entity;
}

export interface Sheet {
  dialect: Dialect;
  table: Table;
  title: string;
  storage?: Storage;
  fields: Field[];
  /** Empty where a row cannot be identified. */
  key: Field[];
  discriminator?: Field;
  relations(): Relation[];
}

export interface Field extends ResultColumn {
  column: Column;
  stored?: StoredColumn;
}

export interface Relation extends Pick<RelationInfo, "id" | "label" | "description" | "kind" | "links" | "variants"> {
  /** One, or two through a link table. */
  hops: Hop[];
  targetTitle: string;
  target(): Sheet;
}

/** From some columns of the table before it to the rows of `table` whose columns equal them. */
export interface Hop {
  from: string[];
  table: Table;
  to: string[];
}

export function fieldNamed({ fields, title }: Sheet, name: string): Field {
  const field = fields.find((each) => each.name === name);
  if (!field) throw new Error(`${title} has no column named ${name}.`);
  return field;
}

export function fieldWithRole({ fields }: Sheet, role: StoredColumn["role"]): Field | undefined {
  return fields.find(({ stored }) => stored?.role === role);
}

export function relationWithId(sheet: Sheet, id: string): Relation {
  const relation = sheet.relations().find((each) => each.id === id);
  if (!relation) throw new Error(`${sheet.title} no longer has that relation.`);
  return relation;
}

export function isInteger({ column }: Field): boolean {
  return /^((tiny|small|medium|big|unsigned big )?int(eger|\d)?|year)$/.test(column.type);
}

export function isEpoch({ kind, stored }: Field): boolean {
  return kind === "temporal" && stored?.clock?.epoch === true;
}

export function isList({ column, stored }: Field): boolean {
  return !column.array && (stored?.holds === "list" || stored?.holds === "quoted-list");
}

export function kindOf(
  { rows }: Dialect,
  { type, array }: Column,
  stored: StoredColumn | undefined,
): ResultColumn["kind"] {
  if (array) return "text";
  if (stored?.holds === "boolean" || /^bool(ean)?$/.test(type)) return "boolean";
  if (stored?.holds?.endsWith("json") || /^jsonb?$/.test(type)) return "json";
  if (rows.binaryTypes.test(type)) return "binary";
  if (/^(date|datetime|time(stamp)?(tz| with(out)? time zone)?)$/.test(type)) return "temporal";
  const isNumber = /^((tiny|small|medium|big)?int(eger|\d)?|year|numeric|decimal|real|float|double( precision)?)$/;
  return isNumber.test(type) ? "number" : "text";
}
