/** Which mappings of a unit arrive at one table. */
import { dialectById } from "../../db/dialects";
import type { Entity } from "../../model/entity";
import { refKey, type DeclarationRef } from "../../model/facts";
import { groupBy } from "../../model/groups";
import type { ImpliedTable } from "../../model/schema";
import { allKnown, ifKnown, isUnknown } from "../../model/unknown";
import type { UnitModel } from "../../orm/unit-model";
import type { RuleContext } from "../rule";

interface Claim {
  key: string;
  ref: DeclarationRef;
  /** Its place among the entity's tables. */
  index: number;
}

export interface Mapper {
  entity: Entity;
  table: ImpliedTable;
}

export function foldName(name: string, of: "table" | "column", { info }: UnitModel): string {
  return (info.dialect && dialectById(info.dialect)?.foldName(name, of, { tables: [] })) ?? name;
}

/** Undefined for a table that the ORM does not surely create. */
function keyOf({ kind, schema, name, managed }: ImpliedTable, unit: UnitModel): string | undefined {
  if (kind !== "table" || managed !== true || isUnknown(schema) || isUnknown(name)) return undefined;
  return `${schema ?? ""}\0${foldName(name, "table", unit)}`;
}

function claimsOf(entity: Entity, { unit }: RuleContext): Claim[] {
  if (entity.decorator.condition) return [];
  return unit.tablesOf(entity).flatMap((table, index) => {
    const key = keyOf(table, unit);
    return key === undefined ? [] : [{ key, ref: entity.ref, index }];
  });
}

function contested({ survey }: RuleContext): Map<string, Claim[]> {
  const byTable = groupBy(survey(claimsOf), ({ key }) => key);
  return new Map([...byTable].filter(([, claims]) => claims.length > 1));
}

/** The entities whose own table this is, in the unit's order. Empty when it has a single mapping of any kind. */
export function entitiesMapping(table: ImpliedTable, { unit, sharedEntry }: RuleContext): Mapper[] {
  const key = keyOf(table, unit);
  const claims = (key === undefined ? undefined : sharedEntry(contested, key)) ?? [];
  const own = new Map(claims.filter(({ index }) => index === 0).map(({ ref }) => [refKey(ref), unit.entity(ref)!]));
  return [...own.values()].map((entity) => ({ entity, table: unit.tablesOf(entity)[0]! }));
}

/** The columns of `table` that `other` surely lacks. */
export function columnsBeyond(table: ImpliedTable, other: ImpliedTable): string[] {
  const others = allKnown(other.columns.map(({ name }) => name));
  if (isUnknown(others) || other.gaps?.length) return [];
  return table.columns.flatMap(({ name }) => ifKnown(name) ?? []).filter((name) => !others.includes(name));
}
