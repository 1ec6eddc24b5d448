import { knownPartOf } from "../db/ddl-known";
import { createScript } from "../db/ddl-script";
import { dialectById, dialects } from "../db/dialects";
import { qualifiedKey } from "../model/names";
import type { ImpliedTable, Omission } from "../model/schema";
import { isUnknown } from "../model/unknown";
import { allEntities } from "../orm/entities";
import type { UnitModel } from "../orm/unit-model";

export interface UnitDdl {
  /** In the order to run them, without closing semicolons. */
  statements: string[];
  omissions: Omission[];
}

/** The SQL that creates a unit's implied schema in an empty database. Throws a readable error without a dialect. */
export function ddlOf(unit: UnitModel): UnitDdl {
  const { name, dialect } = unit.info;
  const ddl = dialect && dialectById(dialect)?.ddl;
  if (!ddl) {
    const choices = dialects.map(({ id }) => id).join(", ");
    throw new Error(`The unit "${name}" has no dialect. Name one with --dialect or in entity-lens.json: ${choices}.`);
  }
  const known = knownPartOf(oneOfEachName(allTables(unit)));
  const { extensions, tables, rows, omissions } = unit.supportFor(known.tables, ddl);
  return {
    statements: [...createScript(ddl, { tables: [...known.tables, ...tables], extensions }), ...rows],
    omissions: [...known.omissions, ...omissions],
  };
}

export function allTables(unit: UnitModel): ImpliedTable[] {
  return allEntities(unit).flatMap((entity) => unit.tablesOf(entity));
}

/** Several mappings may share a table, as when an entity maps a link table. It then holds what each of them needs. */
export function oneOfEachName(tables: ImpliedTable[]): ImpliedTable[] {
  const byName = new Map<unknown, ImpliedTable>();
  for (const table of tables.filter(({ managed }) => managed !== false)) {
    const key = isUnknown(table.name) || isUnknown(table.schema) ? table : qualifiedKey(table);
    const first = byName.get(key);
    // An entity's own declarations come before those that the ORM makes up for a relation.
    const leads = table.origin?.role === "entity" && first?.origin?.role !== "entity";
    byName.set(key, !first ? table : leads ? merged(table, first) : merged(first, table));
  }
  return [...byName.values()];
}

function merged(first: ImpliedTable, second: ImpliedTable): ImpliedTable {
  if (first.kind !== "table" || second.kind !== "table") return first;
  const union = <Part extends { name?: unknown }>(own: Part[], more: Part[]): Part[] => [
    ...own,
    ...more.filter((part) => !own.some(({ name }) => name === part.name)),
  ];
  return {
    ...first,
    columns: union(first.columns, second.columns),
    uniques: union(first.uniques, second.uniques),
    indexes: union(first.indexes, second.indexes),
    foreignKeys: union(first.foreignKeys, second.foreignKeys),
    checks: union(first.checks, second.checks),
    exclusions: union(first.exclusions, second.exclusions),
    gaps: [...new Set([...(first.gaps ?? []), ...(second.gaps ?? [])])],
  };
}
