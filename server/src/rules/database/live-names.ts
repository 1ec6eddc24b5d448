/** What the database rules share: where a difference comes from, and what the live schema suggests instead. */
import { diffTable, liveTableOf, type Difference, type DifferenceOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import type { Entity } from "../../model/entity";
import type { ImpliedTable, Origin, Table } from "../../model/schema";
import type { Renaming } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { isCertain, targetEntity } from "../entities";

export function differencesOf<Kind extends Difference["kind"]>(
  kind: Kind,
  entity: Entity,
  unit: UnitModel,
  database: LiveDatabase,
): DifferenceOf<Kind>[] {
  if (entity.decorator.condition) return [];
  return unit
    .tablesOf(entity)
    .filter(({ origin }) => isSure(origin, unit))
    .flatMap((table) => diffTable(table, database))
    .filter((difference): difference is DifferenceOf<Kind> => difference.kind === kind);
}

/** Whether an element is surely implied. What hangs on a broken relation is that relation's mistake. */
export function isSure(origin: Origin | undefined, unit: UnitModel): boolean {
  if (!origin?.property) return true;
  const { property, entity } = origin;
  return isCertain(property, entity) && (property.kind === "column" || targetEntity(property, unit) !== undefined);
}

export function mainTable(entity: Entity | undefined, unit: UnitModel): ImpliedTable | undefined {
  return entity && unit.tablesOf(unit.rootOf(entity))[0];
}

/** The table that a join or link column refers to. */
export function referencedTable(
  { role, entity, property }: Origin,
  side: "owner" | "inverse",
  unit: UnitModel,
): ImpliedTable | undefined {
  if (property?.kind !== "relation") return undefined;
  return mainTable(role !== "join-column" && side === "owner" ? entity : targetEntity(property, unit), unit);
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

export function renaming(
  from: string,
  to: string,
  of: "table" | "column",
  { dialect, schema }: LiveDatabase,
): Renaming {
  return { from, to, sameName: (a, b) => dialect.foldName(a, of, schema) === dialect.foldName(b, of, schema) };
}
