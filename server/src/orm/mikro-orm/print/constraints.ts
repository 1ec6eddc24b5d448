/** Indexes, unique keys and checks. What concerns one property is an option of it, and the rest goes on the class. */
import type { Deferrable, Index } from "../../../model/schema";
import { decorator, object, type Decorator } from "../../print/code";
import { unlessUsual } from "../../print/drafts";
import { oneLine } from "../../print/sql-text";
import { deferModeOf } from "./keys";
import { cover, namesOf, type Plan, type Slot } from "./plan";
import { usualName, type Target } from "./target";

/** A name, or true for the one that MikroORM gives. */
export type Keyed = Partial<Record<"index" | "unique", string | true>>;

export interface Constraints {
  decorators: Decorator[];
  options: Map<Slot, Keyed>;
  /** About what cannot be declared. */
  remarks: string[];
}

export function constraintsOf(plan: Plan, target: Target): Constraints {
  const { entity, reading } = plan;
  const { table } = entity;
  const slots = plan.slots.filter((slot) => !("key" in slot) || slot.persists);
  const options = new Map<Slot, Keyed>();
  const statement = (name: string, sql: string): Decorator => decorator("Index", object({ name, expression: sql }));

  function declare(index: Index, deferrable?: Deferrable): Decorator[] {
    const kind = index.unique ? "unique" : "index";
    const covering = table.kind === "table" && canDescribe(index, target) ? cover(index.columns, slots) : undefined;
    // MikroORM goes by the name of an index that has a statement of its own.
    if (!covering) return [statement(index.name, oneLine(reading.createIndex(index)))];
    const name = unlessUsual(index.name, usualName(target, table, index.columns, kind));
    const more = { type: index.method, where: index.where && oneLine(index.where), deferMode: deferModeOf(deferrable) };
    const [slot, second] = covering as [Slot, Slot?];
    const isSoleKey = plan.primary.length === 1 && plan.primary[0] === slot;
    // A relation's `deferMode` would apply to its unique key too.
    const isBound = index.unique && (isSoleKey || ("key" in slot && slot.key.deferrable !== undefined));
    // MikroORM loses the name that a property with several columns gives its index.
    if (!second && index.columns.length === 1 && !object(more) && !isBound && options.get(slot)?.[kind] === undefined) {
      options.set(slot, { ...options.get(slot), [kind]: name ?? true });
      return [];
    }
    const properties = covering.map(({ property }) => property);
    return [decorator(index.unique ? "Unique" : "Index", object({ name, properties, ...more }))];
  }

  const decorators = [
    ...reading.uniques.flatMap(({ name = "", columns, deferrable }) =>
      declare({ name, columns, unique: true }, deferrable),
    ),
    ...table.indexes.flatMap((index) => declare(index)),
    ...reading.statements.map(({ name, sql }) => statement(name, sql)),
    ...reading.checks
      .filter(({ name }) => !slots.some((slot) => bringsCheck(slot, plan, target) === name && name !== undefined))
      .map(({ name, expression }) => decorator("Check", object({ name, expression: oneLine(expression) }))),
  ];
  const remarks = [
    ...table.uniques
      .filter((key) => !reading.uniques.includes(key))
      .map(({ columns }) => `UNIQUE (${columns.join(", ")})`),
    ...reading.unseenChecks.map(({ expression }) => `CHECK (${oneLine(expression)})`),
  ];
  return { decorators, options, remarks: remarks.map((what) => `MikroORM does not see the table's ${what}.`) };
}

function canDescribe(index: Index, { isV7, platform }: Target): boolean {
  const { hasExpressions, descending, prefixLengths, include, nullsNotDistinct, method, where } = index;
  if (hasExpressions || descending || prefixLengths || include || nullsNotDistinct) return false;
  return (
    (where === undefined || isV7) && (method === undefined || (method === "fulltext" && platform.id !== "postgres"))
  );
}

/** The name of the check that a property brings if it is written as `@Enum`, which it is only where the table has that check. */
export function bringsCheck(slot: Slot, { entity, reading }: Plan, target: Target): string | undefined {
  const [column] = slot.columns;
  const seen = "draft" in slot ? reading.enums.get(column!.name) : undefined;
  if (!seen) return undefined;
  const usual = usualName(target, entity.table, namesOf(slot), "check");
  // Version 6 makes a text column of any enum, and does not look at the check's name.
  return (target.isV7 ? seen.check === usual : column!.type === "text") ? usual : undefined;
}
