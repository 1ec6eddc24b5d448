/** What the database rules share: where a difference comes from, and what the live schema suggests instead. */
import { liveTableOf, type Difference, type DifferenceOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import type { Entity } from "../../model/entity";
import type { ImpliedTable, Origin, Table } from "../../model/schema";
import { isUnknown } from "../../model/unknown";
import type { Renaming } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { isCertain, mainTable, targetEntity } from "../../orm/entities";
import { nearest } from "../nearest";
import type { RuleContext } from "../rule";

export function differencesOf<Kind extends Difference["kind"]>(
  kind: Kind,
  entity: Entity,
  context: RuleContext,
): DifferenceOf<Kind>[] {
  if (!context.database || entity.decorator.condition) return [];
  return context
    .differencesOf(entity)
    .filter((each): each is DifferenceOf<Kind> => each.kind === kind && isSure(each.implied.origin, context.unit));
}

/** Whether an element is surely implied. What hangs on a broken relation is that relation's mistake. */
export function isSure(origin: Origin | undefined, unit: UnitModel): boolean {
  if (!origin?.property) return true;
  const { property, entity } = origin;
  return isCertain(property, entity) && (property.kind === "column" || targetEntity(property, unit) !== undefined);
}

/** The entity that a join or link column refers to. */
export function referencedEntity(
  { role, entity, property }: Origin,
  side: "owner" | "inverse",
  unit: UnitModel,
): Entity | undefined {
  if (property?.kind !== "relation") return undefined;
  return role !== "join-column" && side === "owner" ? entity : targetEntity(property, unit);
}

export function referencedTable(origin: Origin, side: "owner" | "inverse", unit: UnitModel): ImpliedTable | undefined {
  return mainTable(referencedEntity(origin, side, unit), unit);
}

/** The columns of a live table that have a foreign key of their own to an implied one. */
export function columnsReferring(live: Table, to: ImpliedTable | undefined, database: LiveDatabase): string[] {
  const wanted = to && liveTableOf(to, database);
  return live.foreignKeys
    .filter(
      ({ columns, target }) => wanted && columns.length === 1 && database.table(target.name, target.schema) === wanted,
    )
    .flatMap(({ columns }) => columns);
}

/** The live columns that a missing one may be a slip for, the likeliest first. */
export function meantColumns(missing: DifferenceOf<"column-missing">, { unit, database }: RuleContext): string[] {
  const {
    implied,
    live,
    name,
    column: { origin },
    renamedFrom,
  } = missing;
  if (!origin || !database) return [];
  // A column and a join column may share a name, but two of a kind may not.
  const rivals = implied.columns.filter((column) => column.origin?.role === origin.role);
  const taken = new Set(
    rivals.map((column) => (isUnknown(column.name) ? undefined : database.column(live, column.name)?.name)),
  );
  const free = (names: string[]): string[] => names.filter((name) => !taken.has(name));
  const { join, property } = origin;
  const soleKey = property?.kind === "column" && property.primary === true && live.primaryKey?.columns.length === 1;
  const keys = free(
    join
      ? columnsReferring(live, referencedTable(origin, join.side, unit), database)
      : soleKey
        ? live.primaryKey!.columns
        : [],
  );
  const near = nearest(name, free(live.columns.map((column) => column.name)), (name) => name);
  return [
    ...new Set([
      ...(renamedFrom ? [renamedFrom.name] : []),
      ...near.filter((name) => keys.includes(name)),
      ...keys,
      ...near,
    ]),
  ].slice(0, 3);
}

export function renaming(
  from: string,
  to: string,
  of: "table" | "column",
  { dialect, schema }: LiveDatabase,
): Renaming {
  return { from, to, sameName: (a, b) => dialect.foldName(a, of, schema) === dialect.foldName(b, of, schema) };
}
