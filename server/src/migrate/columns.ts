/** What becomes of each column of a table that exists. */
import type { ColumnChange } from "../db/alter";
import { typeFields } from "../db/alter-changes";
import type { Dialect } from "../db/dialect";
import type { Column, ColumnAspect, Table } from "../model/schema";
import { changesType, lossOf, lostValues } from "./losses";
import type { Offer } from "./renames";

/** `safe` is as near to `full` as loses nothing. Without `live` it is added, and without `full` it is dropped. */
export interface ColumnFate {
  live?: Column;
  safe: Column;
  full?: Column;
  loss?: string;
  /** Why something other than its values is kept in `safe`. */
  reason?: string;
  renamedValue?: ColumnChange["renamedValue"];
}

const fieldsOf: Partial<Record<ColumnAspect, readonly (keyof Column)[]>> = {
  type: [...typeFields, "default"],
  length: ["length", "domain"],
  precision: ["precision", "scale", "domain"],
  unsigned: ["unsigned", "zerofill"],
  generation: ["generation", "default"],
  computed: ["computed", "default"],
  charset: ["charset", "collation"],
  collation: ["charset", "collation"],
  enumValues: [],
  enumName: [],
};

function withFields(column: Column, from: Column, fields: readonly (keyof Column)[]): Column {
  return { ...column, ...Object.fromEntries(fields.map((field) => [field, from[field]])) };
}

/** Only what differs is taken from the code, so the column keeps whatever else the database says of it. */
export function changedColumn(
  table: Table,
  live: Column,
  wanted: Column,
  aspects: ColumnAspect[],
  dialect: Dialect,
  offer: Offer,
): ColumnFate {
  const fields = aspects.flatMap((aspect) => fieldsOf[aspect] ?? [aspect as keyof Column]);
  if (aspects.includes("type") && !/char|text/.test(wanted.type)) fields.push("charset", "collation");
  const full = withFields(live, wanted, fields);
  if (wanted.enum && (aspects.includes("enumValues") || aspects.includes("enumName"))) {
    const { values } = aspects.includes("enumValues") ? wanted.enum : (live.enum ?? wanted.enum);
    full.enum = { ...(aspects.includes("enumName") ? wanted.enum : live.enum), values };
  }
  const renamedValue = likelyValueRename(table, live, full, offer);
  const change = { before: live, after: full, renamedValue };
  const loss = lossOf(table, change, dialect);
  if (loss !== undefined) return { live, full, loss, renamedValue, safe: harmlessPart(change) };
  if (!live.collation || full.collation || !/char|text/.test(full.type))
    return { live, full, renamedValue, safe: full };
  const reason = `Dropping the collation of \`${table.name}.${live.name}\` loses what no entity declares.`;
  return { live, full, renamedValue, reason, safe: withFields(full, live, ["charset", "collation"]) };
}

function harmlessPart(change: ColumnChange & { before: Column; after: Column }): Column {
  const { before, after } = change;
  const gone = lostValues(change);
  if (gone.length > 0 && !changesType(before, after) && !after.computed) {
    const added = after.enum!.values.filter((value) => !before.enum!.values.includes(value));
    const isAsItWas = added.length === 0 && after.enum!.name === before.enum!.name;
    return { ...after, enum: isAsItWas ? before.enum : { ...after.enum, values: [...before.enum!.values, ...added] } };
  }
  // A default, a counter or a collation may suit only the new type.
  const isOtherKind =
    before.type !== after.type || !before.array !== !after.array || !!(before.computed ?? after.computed);
  const bound = isOtherKind ? (["default", "generation", "onUpdate", "computed"] as const) : [];
  return withFields(after, before, [...typeFields, "charset", "collation", ...bound]);
}

/** One value in the place of another. */
function likelyValueRename(table: Table, live: Column, full: Column, offer: Offer): ColumnChange["renamedValue"] {
  const [was, is] = [live.enum?.values ?? [], full.enum?.values ?? []];
  const [from, otherFrom] = was.filter((value) => !is.includes(value));
  const [to, otherTo] = is.filter((value) => !was.includes(value));
  if (from === undefined || to === undefined || (otherFrom ?? otherTo) !== undefined) return undefined;
  if (was.indexOf(from) !== is.indexOf(to) || changesType(live, full) || live.type === "set") return undefined;
  // Where the enum is a type, all of its columns go together.
  const owner =
    live.enum?.name === undefined ? [table.schema, table.name, live.name] : [live.enum.schema, live.enum.name];
  return offer("value", owner, from, to) ? { from, to } : undefined;
}

export function droppedColumn(table: Table, live: Column, dialect: Dialect): ColumnFate {
  return { live, safe: live, loss: lossOf(table, { before: live }, dialect) };
}
