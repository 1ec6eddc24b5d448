/** Decides which property stands for each column, and why no entity can leave the diff empty if that is so. */
import type { ColumnDraft, EntityDraft, KeyRelationDraft, PlainKey } from "../../../model/draft";
import type { Column, ForeignKey } from "../../../model/schema";
import { keyRelationsOf } from "../../print/drafts";
import { firstObstacle } from "../../print/notes";
import { sameList } from "../../../model/names";
import { keyOrderOf } from "./keys";
import { refersToKey } from "./limits";
import { readingOf } from "./reading/readers";
import type { Reading } from "./reading/reading";
import type { PrintContext } from "./target";

/** A property that has columns. In MikroORM a relation is its columns, and they need no properties beside it. */
export type Slot = Scalar | Join;

export interface Scalar {
  property: string;
  columns: [Column];
  draft: ColumnDraft;
}

export interface Join {
  property: string;
  /** In the order of the target's key. */
  columns: Column[];
  key: ForeignKey;
  other: EntityDraft;
  /** Without one, the property holds the column's value, and is a relation only so that the key is declared. */
  relation?: KeyRelationDraft;
  /** False where another property writes the column. MikroORM then declares no key. */
  persists: boolean;
}

export interface Plan {
  entity: EntityDraft;
  reading: Reading;
  /** The primary key's columns, in MikroORM's order. */
  key: string[];
  primary: Slot[];
  /** The primary ones first. */
  slots: Slot[];
  /** Why the table belongs in `skipTables`, as a clause that can follow "because". */
  unsynchronized?: string;
}

export function namesOf({ columns }: Slot): string[] {
  return columns.map(({ name }) => name);
}

export function planOf(entity: EntityDraft, context: PrintContext): Plan {
  const { table } = entity;
  const { target } = context;
  const reading = readingOf(table, target);
  const scalars = entity.columns.map((draft): Scalar => ({ property: draft.property, columns: [draft.column], draft }));
  if (table.kind === "view") return { entity, reading, key: [], primary: [], slots: scalars };

  const obstacles = [
    ...(table.primaryKey
      ? []
      : [`it has no primary key, and MikroORM would make one of ${entity.identity.join(", ")}`]),
    ...table.columns
      .filter(({ name }) => name in Object.prototype)
      .map(({ name }) => `MikroORM takes a column named ${name} for an enum`),
    ...reading.obstacles,
  ];
  const joins = joinsOf(entity, context, obstacles);
  const written = joins.filter(({ persists }) => persists);
  const key = keyOrderOf(entity, target);
  const primary = cover(key, [...written, ...scalars]) ?? [];
  // Of the properties that share a column, the first decides whether it is nullable, and the last all else.
  const isNeeded = ({ columns: [column] }: Scalar): boolean => {
    const sharing = written.filter(({ columns }) => columns.includes(column));
    return !sharing.some(({ columns }) => columns.every(({ nullable }) => nullable === column.nullable));
  };
  const rest = [...scalars.filter(isNeeded), ...joins].filter((slot) => !primary.includes(slot));
  const rank = (slot: Slot): number =>
    "key" in slot && slot.relation
      ? table.columns.length + Math.min(slot.columns.length, 2)
      : table.columns.indexOf(slot.columns[0]!);
  const slots = [...primary, ...rest.sort((a, b) => rank(a) - rank(b))];
  const unsynchronized = obstacles.length > 0 ? firstObstacle([...new Set(obstacles)]) : undefined;
  return { entity, reading, key, primary, slots, unsynchronized };
}

/** The fewest properties whose columns, one after the other, are just these. */
export function cover(names: string[], slots: Slot[]): Slot[] | undefined {
  if (names.length === 0) return [];
  const fitting = slots.filter((slot) => sameList(namesOf(slot), names.slice(0, slot.columns.length)));
  for (const slot of fitting.sort((a, b) => b.columns.length - a.columns.length)) {
    const rest = cover(names.slice(slot.columns.length), slots);
    if (rest) return [slot, ...rest];
  }
  return undefined;
}

function joinsOf(entity: EntityDraft, context: PrintContext, obstacles: string[]): Join[] {
  const { table, existing } = entity;
  const fold = (name: string): string => context.target.dialect.foldName(name, "column", context.target.live);
  const columnOf = (name: string): Column => table.columns.find((column) => fold(column.name) === fold(name))!;
  const taken = new Set(existing ? entity.columns.map(({ column }) => column) : []);
  const drop = ({ target }: ForeignKey, why: string): [] => {
    obstacles.push(`MikroORM would drop its key to ${target.name}, ${why}`);
    return [];
  };

  function relate(relation: KeyRelationDraft): Join {
    const { key, property } = relation;
    const other = context.entity(relation.target);
    const order = refersToKey(key, other) ? keyOrderOf(other, context.target) : key.target.columns;
    const columns = order.map((name) => columnOf(key.columns[key.target.columns.indexOf(name)]!));
    if (!sameList(order, key.target.columns)) drop(key, "whose columns are not in the order of that table's key");
    if (
      columns.length > 1 &&
      columns.some((column) => (column.default ?? column.comment ?? column.generation) !== undefined)
    )
      obstacles.push(`MikroORM cannot describe the columns of its key to ${key.target.name} one by one`);
    // A key that is made of itself would have no type.
    const isCircular = other === entity && columns.some(({ name }) => entity.identity.includes(name));
    const persists = columns.length > 1 || !(taken.has(columns[0]!) || isCircular);
    if (!persists) drop(key, "whose column belongs to another property");
    if (columns.length === 1) taken.add(columns[0]!);
    return { property, columns, key, other, relation, persists };
  }

  function declare({ key, target }: PlainKey): Join[] {
    if (target === undefined) return drop(key, "which has no entity");
    const [other, column] = [context.entity(target), columnOf(key.columns[0]!)];
    if (key.columns.length > 1 || other.identity.length > 1) return drop(key, "which is no relation");
    if (taken.has(column) || (other === entity && entity.identity.includes(column.name)))
      return drop(key, "whose column belongs to another property");
    taken.add(column);
    const { property } = entity.columns.find((draft) => draft.column === column)!;
    return [{ property, columns: [column], key, other, persists: true }];
  }

  return [...keyRelationsOf(entity).map(relate), ...(existing ? [] : entity.plainKeys.flatMap(declare))];
}
